namespace CompDse.Accuracy;

/// <summary>The statistic and the notation that the tables of all suites share.</summary>
internal static class Figures
{
    /// <summary>The middle value. Every suite makes an odd number of measurements.</summary>
    public static T Median<T>(IEnumerable<T> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    /// <summary>Writes a share as a percentage with its sign, so 0.031 becomes <c>+3.1%</c>.</summary>
    public static string Percent(double share) => $"{SignedPercentage(share)}%";

    /// <summary>Writes the same number without the percent sign.</summary>
    public static string SignedPercentage(double share) => $"{100 * share:+0.0;-0.0;0.0}";

    public static string Row(params IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
}
