using System.Globalization;

namespace CompDse;

/// <summary>
/// Writes what <see cref="SamplerReader"/> reads, and sets long lists aside for the <see cref="ListsFile"/>.
/// </summary>
internal sealed class SamplerWriter
{
    public const decimal MillionthsInAShape = 1_000_000;

    /// <summary>A list with more values than this goes to the file of lists.</summary>
    private const int MostValuesInALine = 8;

    private readonly Dictionary<string, int> _listCountByOwner = [];

    public List<(string Name, IEnumerable<string> Values)> Lists { get; } = [];

    /// <param name="numbers">The cycles, or the numbers of messages.</param>
    /// <param name="owner">The task after which a long list is named.</param>
    public string FormatNumbers(Sampler numbers, string owner) =>
        Format(numbers, owner, value => value.ToString(CultureInfo.InvariantCulture));

    /// <param name="times">The times.</param>
    /// <param name="owner">The task or topic after which a long list is named.</param>
    public string FormatTimes(Sampler times, string owner) =>
        Format(times, owner, value => UnitScale.Time.Format(value));

    private static string NameOf(SamplerKind kind) =>
        kind switch
        {
            SamplerKind.Uniform => "uniform",
            SamplerKind.Normal => "normal",
            SamplerKind.Beta => "beta",
            SamplerKind.Exponential => "exponential",
            SamplerKind.Pareto => "pareto",
            SamplerKind.Samples => "sampled",
            SamplerKind.Sequence => "traced",
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "The kind has no name in a stored model."),
        };

    private string Format(Sampler sampler, string owner, Func<long, string> formatValue)
    {
        var arguments = sampler.Arguments;
        if (sampler.Kind == SamplerKind.Constant)
            return formatValue(arguments[0]);

        var name = NameOf(sampler.Kind);
        if (sampler.Kind == SamplerKind.Pareto)
        {
            return FormattableString.Invariant(
                $"{name}({formatValue(arguments[0])},{arguments[1] / MillionthsInAShape})"
            );
        }

        var values = arguments.Select(formatValue);
        if (arguments.Length <= MostValuesInALine)
            return $"{name}({string.Join(',', values)})";

        return $"{name}(@{AddList(owner, values)})";
    }

    /// <summary>Lists are numbered for each owner, so that a new list renames no list of another task.</summary>
    private string AddList(string owner, IEnumerable<string> values)
    {
        var number = _listCountByOwner.GetValueOrDefault(owner) + 1;
        _listCountByOwner[owner] = number;

        var stem = Identifier.OfFile(owner);
        var name = number == 1 ? stem : $"{stem}.{number}";
        Lists.Add((name, values));
        return name;
    }
}
