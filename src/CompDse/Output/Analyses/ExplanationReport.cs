using System.Text.Json;

namespace CompDse;

internal static class ExplanationReport
{
    private const int MostRows = 15;

    private static readonly string[] Names = ["computing", "waiting for a core", "network", "timers", "environment"];
    private static readonly string[] Keys = ["computing", "waiting", "network", "timers", "environment"];

    public static string Name(Cause cause) => Names[(int)cause];

    public static string Text(Explanation explanation) =>
        string.Join(
            Environment.NewLine,
            Verdict(explanation) + Environment.NewLine,
            Table("host", explanation.By(part => part.Host.Name), explanation.Makespan),
            Table("process", explanation.By(part => part.Process.Name), explanation.Makespan)
        );

    /// <summary>The one sentence that says what a faster clock can still do.</summary>
    public static string Verdict(Explanation explanation)
    {
        var fixedCauses = new[] { Cause.Network, Cause.Timers, Cause.Environment }
            .Where(cause => explanation.TimeOf(cause) > Duration.Zero)
            .ToList();
        var parts = fixedCauses
            .OrderByDescending(explanation.TimeOf)
            .Select(cause => $"{Name(cause)} {Share(explanation.TimeOf(cause))}");
        var onCores = explanation.TimeOf(Cause.Computing) + explanation.TimeOf(Cause.WaitingForCore);
        var mode =
            explanation.Design.Workload.Modes.Count > 1
                ? $" in mode '{Problem.Printable(explanation.Design.Mode.Name)}'"
                : "";
        return $"Of {TextTable.Figure(explanation.Makespan)} on the critical path{mode}, {Share(onCores)} is computing or waiting for a core."
            + (fixedCauses.Count == 0 ? "" : $" No faster clock shortens the rest: {string.Join(", ", parts)}.");

        string Share(Duration time) =>
            TextTable.Figure(new Ratio(time == Duration.Zero ? 0 : time / explanation.Makespan));
    }

    /// <summary>Adds a column for each cause. One unit for all lets the eye compare them.</summary>
    public static TextTable Causes(TextTable table, List<Duration[]> rows)
    {
        var largest = rows.SelectMany(row => row).DefaultIfEmpty().Max();
        return Enum.GetValues<Cause>()
            .Aggregate(table, (next, cause) =>
                next.Durations(Name(cause), rows.ConvertAll(row => row[(int)cause]), largest)
            );
    }

    public static Duration[] Totals(Explanation explanation) =>
        Array.ConvertAll(Enum.GetValues<Cause>(), explanation.TimeOf);

    /// <summary>The first rows, and one for all the others.</summary>
    public static List<(string Name, Duration[] Times)> Shortened(
        List<(string Name, Duration[] Times)> rows,
        int most
    ) =>
        rows.Count <= most + 1
            ? rows
            :
            [
                .. rows[..most],
                (
                    $"{rows.Count - most} others",
                    [.. Keys.Select((_, at) => Sum(rows.Skip(most).Select(row => row.Times[at])))]
                ),
            ];

    public static void Write(Utf8JsonWriter json, Explanation explanation)
    {
        json.WriteStartObject("critical_path");
        WriteTimes(json, Totals(explanation));
        foreach (
            var (key, rows) in new[]
            {
                ("hosts", explanation.By(part => part.Host.Name)),
                ("processes", explanation.By(part => part.Process.Name)),
            }
        )
        {
            json.WriteObjects(key, rows, row =>
            {
                json.WriteString("name", row.Name);
                WriteTimes(json, row.Times);
            });
        }

        json.WriteEndObject();
    }

    private static void WriteTimes(Utf8JsonWriter json, Duration[] times)
    {
        foreach (var (key, time) in Keys.Zip(times))
            json.WriteQuantity(key, time);
    }

    private static TextTable Table(string header, List<(string Name, Duration[] Times)> all, Duration makespan)
    {
        var rows = Shortened(all, MostRows);
        return Causes(new TextTable().Text(header, rows.Select(row => row.Name)), rows.ConvertAll(row => row.Times))
            .Ratios("share", rows.Select(row => new Ratio(Sum(row.Times) / makespan)));
    }

    private static Duration Sum(IEnumerable<Duration> times) => new(times.Sum(time => time.TotalPicoseconds));
}
