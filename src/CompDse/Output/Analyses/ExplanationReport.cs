using System.Text.Json;

namespace CompDse;

/// <summary>
/// Formats an <see cref="Explanation"/> as text tables or as JSON. A row has a host's or process's name, and its time
/// for each <see cref="Cause"/>.
/// </summary>
internal static class ExplanationReport
{
    private const int MaxRows = 15;

    // Both arrays are in the order of Cause.
    private static readonly string[] CauseNames =
    [
        "computing",
        "waiting for a core",
        "network",
        "timers",
        "environment",
    ];
    private static readonly string[] CauseJsonKeys = ["computing", "waiting", "network", "timers", "environment"];

    private static readonly Cause[] CausesIndependentOfClock = [Cause.Network, Cause.Timers, Cause.Environment];

    public static string Name(Cause cause) => CauseNames[(int)cause];

    public static string Text(Explanation explanation) =>
        string.Join(
            Environment.NewLine,
            Verdict(explanation) + Environment.NewLine,
            Table("host", explanation.TimesBy(part => part.Host.Name), explanation.Makespan),
            Table("process", explanation.TimesBy(part => part.Process.Name), explanation.Makespan)
        );

    /// <summary>A summary that says how much of the critical path a faster clock can shorten.</summary>
    public static string Verdict(Explanation explanation)
    {
        var design = explanation.Design;
        var makespan = TextTable.Figure(explanation.Makespan);
        var inMode = design.Workload.Modes.Count > 1 ? $" in mode '{Problem.Printable(design.Mode.Name)}'" : "";
        var onCores = explanation.TimeOf(Cause.Computing) + explanation.TimeOf(Cause.WaitingForCore);
        var verdict =
            $"Of {makespan} on the critical path{inMode}, {FormatShare(onCores)} is computing or waiting for a core.";

        var otherCauses = CausesIndependentOfClock
            .Where(cause => explanation.TimeOf(cause) > Duration.Zero)
            .OrderByDescending(explanation.TimeOf)
            .Select(cause => $"{Name(cause)} {FormatShare(explanation.TimeOf(cause))}")
            .ToList();
        if (otherCauses.Count == 0)
            return verdict;

        return $"{verdict} No faster clock shortens the rest: {string.Join(", ", otherCauses)}.";

        string FormatShare(Duration time)
        {
            var share = time == Duration.Zero ? 0 : time / explanation.Makespan;
            return TextTable.Figure(new Ratio(share));
        }
    }

    /// <summary>Adds a column for each cause. The columns share one unit, so that they are easy to compare.</summary>
    public static TextTable AddCauseColumns(TextTable table, List<Duration[]> rows)
    {
        var largest = rows.SelectMany(row => row).DefaultIfEmpty().Max();
        foreach (var cause in Enum.GetValues<Cause>())
            table = table.Durations(Name(cause), rows.ConvertAll(row => row[(int)cause]), largest);
        return table;
    }

    /// <summary>The whole critical path's time for each cause.</summary>
    public static Duration[] Totals(Explanation explanation) =>
        Array.ConvertAll(Enum.GetValues<Cause>(), explanation.TimeOf);

    /// <summary>
    /// Keeps the first <paramref name="most"/> rows, and sums the others into one row if there are several.
    /// </summary>
    public static List<(string Name, Duration[] Times)> Shortened(List<(string Name, Duration[] Times)> rows, int most)
    {
        if (rows.Count <= most + 1)
            return rows;

        var others = rows[most..];
        var sums = Array.ConvertAll(Enum.GetValues<Cause>(), cause => Sum(others.Select(row => row.Times[(int)cause])));
        return [.. rows[..most], ($"{others.Count} others", sums)];
    }

    public static void Write(Utf8JsonWriter json, Explanation explanation)
    {
        json.WriteStartObject("critical_path");
        WriteTimes(json, Totals(explanation));
        WriteRows(json, "hosts", explanation.TimesBy(part => part.Host.Name));
        WriteRows(json, "processes", explanation.TimesBy(part => part.Process.Name));
        json.WriteEndObject();
    }

    private static void WriteRows(Utf8JsonWriter json, string key, List<(string Name, Duration[] Times)> rows) =>
        json.WriteObjects(key, rows, row =>
        {
            json.WriteString("name", row.Name);
            WriteTimes(json, row.Times);
        });

    private static void WriteTimes(Utf8JsonWriter json, Duration[] times)
    {
        foreach (var (key, time) in CauseJsonKeys.Zip(times))
            json.WriteQuantity(key, time);
    }

    private static TextTable Table(string header, List<(string Name, Duration[] Times)> allRows, Duration makespan)
    {
        var rows = Shortened(allRows, MaxRows);
        var table = new TextTable().Text(header, rows.Select(row => row.Name));
        table = AddCauseColumns(table, rows.ConvertAll(row => row.Times));
        return table.Ratios("share", rows.Select(row => new Ratio(Sum(row.Times) / makespan)));
    }

    private static Duration Sum(IEnumerable<Duration> times) => new(times.Sum(time => time.TotalPicoseconds));
}
