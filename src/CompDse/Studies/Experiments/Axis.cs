using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// One dimension of an experiment. A point has one choice on each axis, which is the index of a value.
/// </summary>
/// <param name="Name">The name of the axis's column.</param>
/// <param name="Labels">Each value as text.</param>
/// <param name="Apply">Gives a design with the value of an index.</param>
internal sealed record Axis(string Name, ImmutableArray<string> Labels, Func<Design, int, Design> Apply)
{
    /// <summary>The process whose host the axis chooses, if it does. The labels are then the names of hosts.</summary>
    public Process? Places { get; init; }

    /// <summary>
    /// Whether the name and the labels say all that the axis does. For a user's function they do not.
    /// </summary>
    public bool IsBuiltIn { get; init; }

    /// <summary>
    /// Whether the axis sets a parameter or a variable, so that applying it twice is the same as once.
    /// </summary>
    public bool IsParameter { get; init; }

    /// <summary>Whether the axis can replace what an axis of another name has set.</summary>
    public bool MayOverride { get; init; } = true;

    /// <summary>A label that stands for different values, if there is one.</summary>
    public string? AmbiguousLabel { get; private init; }

    /// <summary>The choices from the least value to the greatest, or null if the values have no order.</summary>
    public int[]? Ranking { get; init; }

    public static Axis Of<T>(string name, List<T> values, Func<Design, T, Design> apply)
    {
        ImmutableArray<string> labels = [.. values.Select(Label)];
        var valuesByLabel = Enumerable.Range(0, values.Count).GroupBy(index => labels[index], index => values[index]);
        var ambiguous = valuesByLabel.FirstOrDefault(group => group.Distinct().Count() > 1);
        return new(name, labels, (design, index) => apply(design, values[index]))
        {
            Ranking = Rank(values),
            AmbiguousLabel = ambiguous?.Key,
        };
    }

    private static string Label<T>(T value) =>
        value switch
        {
            ReadOrder or bool => $"{value}".ToLowerInvariant(),
            IReadOnlyList<Node> route => string.Join(" -> ", route),
            _ => FormattableString.Invariant($"{value}"),
        };

    private static int[]? Rank<T>(List<T> values)
    {
        var indices = Enumerable.Range(0, values.Count);
        if (values is List<Clock> clocks)
            return [.. indices.OrderBy(index => (clocks[index].Absolute, clocks[index].Relative))];

        // Strings, enums and tuples can be compared too, but a curve along them would mean nothing.
        var isQuantity = typeof(T).IsValueType && !typeof(T).IsEnum && values[0] is IComparable and not ITuple;
        return isQuantity ? [.. indices.OrderBy(index => values[index])] : null;
    }
}
