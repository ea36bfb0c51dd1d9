using System.Text;

namespace CompDse.Reporting;

/// <summary>A verdict as a comment on a pull request, which has room for only so many rows.</summary>
internal static class MarkdownSummary
{
    public const string Mark = "## CompDse: ";

    private const int MostRows = 25;

    public static string Format(Verdict verdict)
    {
        var failed = verdict.Experiments.Sum(experiment => experiment.Findings.Count);
        var hasChecks = verdict.Tolerance is not null || verdict.Experiments.Exists(experiment => experiment.Results?.Experiment.Requirements.Length > 0);
        var text = new StringBuilder($"{Mark}{(failed > 0 ? $"{Wording.Count(failed, "check")} failed" : hasChecks ? "all checks passed" : "results")}\n\n");
        Table(text, ["experiment", "points", "least makespan", "checks"], verdict.Experiments.Select(experiment => new[]
        {
            experiment.Name ?? "what-ifs",
            experiment.Results is { } results ? Points(results) : "",
            experiment.Results?.Points is { Count: > 0 } points ? TextTable.Figure(points.Min(point => point.Makespan)) : "",
            experiment.Findings.Count > 0 ? $"{Wording.Number(experiment.Findings.Count)} failed"
                : verdict.Tolerance is null && experiment.Results!.Experiment.Requirements.IsEmpty ? "none" : "passed",
        }));
        foreach (var experiment in verdict.Experiments.Where(experiment => experiment.Findings.Count > 0))
        {
            text.Append("\n### ").Append(Escaped(experiment.Name ?? "what-ifs")).Append("\n\n");
            Table(text, ["at", "what", "expected", "found"], experiment.Findings.Take(MostRows).Select(finding => new[]
            {
                finding.Where, finding.What, finding.Expected + (finding.Code == ErrorCode.BaselineChanged ? " (baseline)" : ""), finding.Actual,
            }));
            text.Append(experiment.Findings.Count > MostRows ? $"\nAnd {Wording.Number(experiment.Findings.Count - MostRows)} more.\n" : "");
        }

        if (verdict.Tolerance is { } tolerance)
        {
            var models = verdict.Experiments.Exists(experiment => experiment.HasOtherModel)
                ? "The model differs from the baseline's"
                : "The model is the baseline's";
            text.Append("\nCompared with a tolerance of ").Append(tolerance).Append(". ").Append(models).Append(".\n");
        }

        return text.ToString();
    }

    private static string Points(Results results) =>
        Wording.Number(results.Points.Count) + (results.Experiment.Plan is null ? "" : $" of {Wording.Number(results.Evaluated.Count)} evaluated");

    private static void Table(StringBuilder text, string[] headers, IEnumerable<string[]> rows)
    {
        foreach (var row in rows.Prepend(Array.ConvertAll(headers, _ => "---")).Prepend(headers))
            text.Append("| ").AppendJoin(" | ", row.Select(Escaped)).Append(" |\n");
    }

    private static string Escaped(string text) =>
        string.Concat(Problem.Printable(text).Select(c => @"\`*_[]<>|&~$#@!".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : $"{c}"));
}
