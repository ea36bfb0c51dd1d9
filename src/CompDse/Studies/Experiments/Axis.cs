using System.Collections.Immutable;

namespace CompDse;

/// <summary>One dimension of an experiment. A point has one choice, the index of a value, on each.</summary>
internal sealed record Axis(string Name, ImmutableArray<string> Labels, Func<Design, int, Design> Apply)
{
    /// <summary>The process whose host it chooses, if it does. The labels are then the hosts' names.</summary>
    public Process? Places { get; init; }

    /// <summary>Whether its name and labels say all that it does, which they do not for a user's function.</summary>
    public bool IsBuiltIn { get; init; }

    /// <summary>Whether it sets a parameter or a variable, so that applying it twice is the same as once.</summary>
    public bool IsParameter { get; init; }

    /// <summary>Whether it can replace what an axis of another name has set.</summary>
    public bool MayOverride { get; init; } = true;

    /// <summary>A label that stands for different values, if there is one.</summary>
    public string? AmbiguousLabel { get; private init; }

    /// <summary>Its choices from the least value to the greatest, or null if they have no order.</summary>
    public int[]? Ranking { get; init; }

    public static Axis Of<T>(string name, List<T> values, Func<Design, T, Design> apply)
    {
        ImmutableArray<string> labels = [.. values.Select(Label)];
        var ambiguous = Enumerable
            .Range(0, values.Count)
            .GroupBy(at => labels[at], at => values[at])
            .FirstOrDefault(same => same.Distinct().Count() > 1);
        return new(name, labels, (design, at) => apply(design, values[at]))
        {
            Ranking = Rank(values),
            AmbiguousLabel = ambiguous?.Key,
        };
    }

    private static string Label<T>(T value) =>
        value is ReadOrder or bool ? $"{value}".ToLowerInvariant() : FormattableString.Invariant($"{value}");

    private static int[]? Rank<T>(List<T> values) =>
        values switch
        {
            List<Clock> clocks =>
            [
                .. Enumerable.Range(0, values.Count).OrderBy(at => (clocks[at].Absolute, clocks[at].Relative)),
            ],
            _ when typeof(T).IsValueType
                    && !typeof(T).IsEnum
                    && values[0] is IComparable and not System.Runtime.CompilerServices.ITuple =>
            [
                .. Enumerable.Range(0, values.Count).OrderBy(at => values[at]),
            ],
            _ => null,
        };
}
