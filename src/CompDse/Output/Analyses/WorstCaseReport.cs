using System.Globalization;
using System.Text.Json;

namespace CompDse;

/// <summary>Worst cases as text, JSON and CSV.</summary>
internal static class WorstCaseReport
{
    public const string Caveat = "An observed latency is no guarantee: the worst case lies between it and the bound.";

    private const int MostRows = 20;
    private const decimal PicosecondsPerMicrosecond = 1e6m;

    private static readonly Ratio[] QuantilesInText = [50.Percent, 99.Percent, 99.9.Percent];
    private static readonly decimal[] QuantilesInJson = [0.5m, 0.9m, 0.99m, 0.999m, 0.9999m, 0.99999m, 0.999999m];

    public static string Headline(WorstCases cases)
    {
        var receptions = Wording.Count(cases.Receptions.Count, "reception");
        var runs = Wording.Count(cases.Runs, "run");
        return $"{receptions} after {runs} {HowFound(cases)}. The AMTT is {TextTable.Figure(cases.Amtt)}{ShareOfBounds(cases)}.";
    }

    /// <summary>The sentences that count the verdicts, and that say where there is no bound.</summary>
    public static IEnumerable<string> Notes(WorstCases cases)
    {
        yield return DeadlineVerdicts.Tally(cases.Receptions.Select(result => result.Verdict));

        var reasons = cases.Receptions.Select(result => result.WhyNoBound).OfType<string>();
        foreach (var (reason, count) in reasons.CountBy(reason => reason))
            yield return $"No bound for {Wording.Count(count, "reception")}: {reason}.";
        yield return Caveat;
    }

    /// <param name="cases">The results.</param>
    /// <param name="chosen">The receptions to list. If there are none, the most critical are listed.</param>
    public static string Text(WorstCases cases, List<ReceptionResult> chosen)
    {
        var rows = chosen is [] ? [.. DeadlineVerdicts.MostCriticalFirst(cases).Take(MostRows)] : chosen;
        var table = Table(rows).ToString();
        if (chosen is [] && cases.Receptions.Count > MostRows)
            table += $"These are the {MostRows} most critical; --json and --output give all.{Environment.NewLine}";

        var headline = Problem.Printable($"{cases.Plan.Table.Set}: {Headline(cases)}");
        return string.Join(Environment.NewLine, [headline, .. Notes(cases), "", table]);
    }

    public static string Json(WorstCases cases) => JsonText.Document(json => Write(json, cases));

    public static void Write(Utf8JsonWriter json, WorstCases cases)
    {
        json.WriteString("network", cases.Plan.Table.Set.Network.Name);
        json.WriteString("model", FlowFingerprint.Of(cases.Plan.Table));
        json.WriteString("method", cases.IsReplay ? "replay" : MethodName(cases));
        json.WriteNumber("seed", cases.Plan.Seed);
        json.WriteNumber("islands", cases.Islands);
        json.WriteNumber("runs", cases.Runs);
        json.WriteQuantity("amtt", cases.Amtt);
        json.WriteObjects("receptions", cases.Receptions, result => WriteReception(json, result));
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
                DeadlineVerdicts.NameOf(result.Verdict),
            ];
            text.WriteLine(string.Join(',', cells.Select(ResultCsv.Cell)));
        }

        static string Exact(Duration? time) => time is { } known ? Figure.Exact(known) : "";
    }

    private static string MethodName(WorstCases cases) => WorstCasePlan.MethodNames[(int)cases.Plan.Method];

    private static string HowFound(WorstCases cases)
    {
        if (cases.IsReplay)
            return "of stored conditions";

        var islands = cases.Islands > 1 ? $", {cases.Islands} islands" : "";
        return FormattableString.Invariant($"({MethodName(cases)} method, seed {cases.Plan.Seed}{islands})");
    }

    /// <summary>
    /// The clause that says how close the observed latencies came to their bounds, if any reception has one.
    /// </summary>
    private static string ShareOfBounds(WorstCases cases)
    {
        var bounded = cases.Receptions.Where(result => result.Bound is not null).ToList();
        if (bounded.Count == 0)
            return "";

        var observed = bounded.Sum(result => result.Observed.TotalSeconds);
        var bounds = bounded.Sum(result => result.Bound!.Value.TotalSeconds);
        var whole =
            bounded.Count == cases.Receptions.Count
                ? "the sum of the bounds"
                : $"the bounds of the {Wording.Number(bounded.Count)} that have one";
        return $"; what was seen is {TextTable.Figure(new Ratio(observed / bounds))} of {whole}";
    }

    private static TextTable Table(List<ReceptionResult> rows)
    {
        var table = new TextTable()
            .Text("flow", rows.Select(row => row.Reception.Flow))
            .Text("target", rows.Select(row => row.Reception.Target.Name));

        // Only a long run counts its messages, and so has quantiles.
        if (rows[0].Messages > 0)
        {
            foreach (var share in QuantilesInText)
                table.Figures($"{share}", rows.Select(row => Microseconds(row.Quantile(share))));
        }

        return table
            .Figures("observed", rows.Select(row => Microseconds(row.Observed)))
            .Figures("bound", rows.Select(row => Microseconds(row.Bound, otherwise: NoValue.None.Label)))
            .Figures("deadline", rows.Select(row => Microseconds(row.Reception.Deadline)))
            .Text("verdict", rows.Select(row => DeadlineVerdicts.NameOf(row.Verdict)));
    }

    private static string Microseconds(Duration? time, string otherwise = "")
    {
        if (time is not { } known)
            return otherwise;
        return (known.TotalPicoseconds / PicosecondsPerMicrosecond).ToString("#,0.00", CultureInfo.InvariantCulture)
            + " us";
    }

    private static void WriteReception(Utf8JsonWriter json, ReceptionResult result)
    {
        json.WriteString("flow", result.Reception.Flow);
        json.WriteString("target", result.Reception.Target.Name);
        WriteTime(json, "observed", result.Observed);
        WriteTime(json, "bound", result.Bound);
        WriteTime(json, "deadline", result.Reception.Deadline);
        json.WriteString("verdict", DeadlineVerdicts.NameOf(result.Verdict));
        if (result.WhyNoBound is { } reason)
            json.WriteString("why_no_bound", reason);
        if (result.Messages > 0)
            WriteQuantiles(json, result);
    }

    private static void WriteTime(Utf8JsonWriter json, string name, Duration? time)
    {
        if (time is { } known)
            json.WriteQuantity(name, known);
        else
            json.WriteNull(name + Figure.Suffix(Dimension.Time));
    }

    private static void WriteQuantiles(Utf8JsonWriter json, ReceptionResult result)
    {
        json.WriteNumber("messages", result.Messages);
        var quantiles = QuantilesInJson.Select(share => (Share: share, Latency: result.Quantile(new((double)share))));
        json.WriteObjects("quantiles", quantiles.Where(quantile => quantile.Latency is not null), quantile =>
        {
            json.WriteNumber("share", quantile.Share);
            json.WriteQuantity("latency", quantile.Latency!);
        });
    }
}
