namespace CompDse.Benchmarks;

/// <summary>Prints the results as the rows of a Markdown table.</summary>
internal static class BenchmarkTable
{
    public static void WriteHeader() => Console.WriteLine("| what | target | measured | from |\n|---|--:|--:|---|");

    /// <param name="what">The name of the figure.</param>
    /// <param name="target">The value that the figure should reach.</param>
    /// <param name="measured">The figure.</param>
    /// <param name="from">The measurements that the figure was computed from.</param>
    public static void WriteRow(string what, string target, string measured, string from = "") =>
        Console.WriteLine($"| {what} | {target} | {measured} | {from} |");

    /// <summary>Writes a row whose figure is the ratio of two times.</summary>
    public static void WriteRatio(string what, string target, double seconds, double referenceSeconds)
    {
        var ratio = seconds / referenceSeconds;
        WriteRow(what, target, $"{ratio:0.0#}", $"{FormatTime(seconds)} / {FormatTime(referenceSeconds)}");
    }

    public static void WriteSkipped(string what, string missing) => WriteRow(what, "", "skipped", $"needs {missing}");

    private static string FormatTime(double seconds) => seconds < 1 ? $"{seconds * 1000:F0} ms" : $"{seconds:F2} s";
}
