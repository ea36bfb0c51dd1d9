using System.Text.Json;

namespace CompDse;

/// <summary>Worst cases as text, JSON and CSV.</summary>
internal static class WorstCaseReport
{
    public const string Caveat = "An observed latency is no guarantee: the worst case lies between it and the bound.";

    private const int MostRows = 20;

    private static readonly string[] Verdicts = ["no deadline", "proven met", "undecided", "seen missed"];
    private static readonly decimal[] Shares = [0.5m, 0.9m, 0.99m, 0.999m, 0.9999m, 0.99999m, 0.999999m];

    public static string Name(DeadlineVerdict verdict) => Verdicts[(int)verdict];

    /// <summary>Missed deadlines first, then undecided ones, each by the share of its deadline that was seen.</summary>
    public static IEnumerable<ReceptionResult> MostCritical(WorstCases cases) =>
        cases
            .Receptions.OrderByDescending(result => result.Verdict)
            .ThenByDescending(result => result.Observed / (result.Reception.Deadline ?? 1.Seconds));

    public static string Headline(WorstCases cases)
    {
        var plan = cases.Plan;
        var bounded = cases.Receptions.Where(result => result.Bound is not null).ToList();
        var how = FormattableString.Invariant(
            $"{WorstCasePlan.MethodNames[(int)plan.Method]} method, seed {plan.Seed}{(cases.Islands > 1 ? $", {cases.Islands} islands" : "")}"
        );
        var share =
            bounded.Sum(result => result.Observed.TotalSeconds)
            / bounded.Sum(result => result.Bound!.Value.TotalSeconds);
        var of =
            bounded.Count == cases.Receptions.Count
                ? "the sum of the bounds"
                : $"the bounds of the {Wording.Number(bounded.Count)} that have one";
        return $"{Wording.Count(cases.Receptions.Count, "reception")} after {Wording.Count(cases.Runs, "run")}"
            + $"{(cases.IsReplay ? " of stored conditions" : $" ({how})")}. "
            + $"The AMTT is {TextTable.Figure(cases.Amtt)}{(bounded is [] ? "" : $"; what was seen is {TextTable.Figure(new Ratio(share))} of {of}")}.";
    }

    public static IEnumerable<string> Notes(WorstCases cases) =>
        [
            "Deadlines: "
                + string.Join(
                    ", ",
                    cases
                        .Receptions.CountBy(result => result.Verdict)
                        .OrderBy(count => count.Key)
                        .Select(count =>
                            $"{Wording.Number(count.Value)} {(count.Key == DeadlineVerdict.None ? "without one" : Name(count.Key))}"
                        )
                )
                + ".",
            .. cases
                .Receptions.Select(result => result.WhyNoBound)
                .OfType<string>()
                .CountBy(why => why)
                .Select(why => $"No bound for {Wording.Count(why.Value, "reception")}: {why.Key}."),
            Caveat,
        ];

    /// <param name="cases">The results.</param>
    /// <param name="chosen">The receptions to list; by default the most critical.</param>
    public static string Text(WorstCases cases, List<ReceptionResult> chosen)
    {
        var rows = chosen is [] ? [.. MostCritical(cases).Take(MostRows)] : chosen;
        var table = new TextTable()
            .Text("flow", rows.Select(row => row.Reception.Flow))
            .Text("target", rows.Select(row => row.Reception.Target.Name));
        foreach (var share in rows[0].Messages > 0 ? new Ratio[] { 50.Percent, 99.Percent, 99.9.Percent } : [])
            table.Figures($"{share}", rows.Select(row => Time(row.Quantile(share), "")));
        table
            .Figures("observed", rows.Select(row => Time(row.Observed, "")))
            .Figures("bound", rows.Select(row => Time(row.Bound, "none")))
            .Figures("deadline", rows.Select(row => Time(row.Reception.Deadline, "")))
            .Text("verdict", rows.Select(row => Name(row.Verdict)));
        var more =
            chosen is [] && cases.Receptions.Count > MostRows
                ? $"These are the {MostRows} most critical; --json and --output give all.{Environment.NewLine}"
                : "";
        return string.Join(
            Environment.NewLine,
            [Problem.Printable($"{cases.Plan.Table.Set}: {Headline(cases)}"), .. Notes(cases), "", table + more]
        );
    }

    public static string Json(WorstCases cases) => JsonText.Document(json => Write(json, cases));

    public static void Write(Utf8JsonWriter json, WorstCases cases)
    {
        json.WriteString("network", cases.Plan.Table.Set.Network.Name);
        json.WriteString("model", FlowFingerprint.Of(cases.Plan.Table));
        json.WriteString("method", cases.IsReplay ? "replay" : WorstCasePlan.MethodNames[(int)cases.Plan.Method]);
        json.WriteNumber("seed", cases.Plan.Seed);
        json.WriteNumber("islands", cases.Islands);
        json.WriteNumber("runs", cases.Runs);
        json.WriteQuantity("amtt", cases.Amtt);
        json.WriteObjects("receptions", cases.Receptions, result => Write(json, result));
        json.WriteObjects("curve", cases.Curve, milestone =>
        {
            json.WriteNumber("runs", milestone.Runs);
            json.WriteQuantity("amtt", milestone.Amtt);
        });
    }

    public static void WriteCsv(TextWriter text, WorstCases cases)
    {
        text.WriteLine("flow,target,observed_s,bound_s,deadline_s,verdict");
        foreach (var result in cases.Receptions)
        {
            string[] cells =
            [
                result.Reception.Flow,
                result.Reception.Target.Name,
                Exact(result.Observed),
                Exact(result.Bound),
                Exact(result.Reception.Deadline),
                Name(result.Verdict),
            ];
            text.WriteLine(string.Join(',', cells.Select(ResultCsv.Cell)));
        }

        static string Exact(Duration? time) => time is { } known ? Figure.Exact(known) : "";
    }

    private static string Time(Duration? time, string otherwise) =>
        time is { } known
            ? (known.TotalPicoseconds / 1e6m).ToString("#,0.00", System.Globalization.CultureInfo.InvariantCulture)
                + " us"
            : otherwise;

    private static void Write(Utf8JsonWriter json, ReceptionResult result)
    {
        json.WriteString("flow", result.Reception.Flow);
        json.WriteString("target", result.Reception.Target.Name);
        foreach (
            var (key, time) in new[]
            {
                ("observed", result.Observed),
                ("bound", result.Bound),
                ("deadline", result.Reception.Deadline),
            }
        )
        {
            if (time is { } known)
                json.WriteQuantity(key, known);
            else
                json.WriteNull($"{key}_s");
        }

        json.WriteString("verdict", Name(result.Verdict));
        if (result.WhyNoBound is { } why)
            json.WriteString("why_no_bound", why);
        if (result.Messages == 0)
            return;

        json.WriteNumber("messages", result.Messages);
        json.WriteObjects(
            "quantiles",
            Shares
                .Select(share => (Share: share, Latency: result.Quantile(new((double)share))))
                .Where(each => each.Latency is not null),
            each =>
            {
                json.WriteNumber("share", each.Share);
                json.WriteQuantity("latency", each.Latency!);
            }
        );
    }
}
