using System.Text;

namespace CompDse;

/// <summary>A verdict as a comment on a pull request, which has room for only so many rows.</summary>
internal static class MarkdownSummary
{
    public const string Mark = "## CompDse: ";

    private const int MostRows = 25;

    public static string Format(Verdict verdict)
    {
        var failed = verdict.Experiments.Sum(experiment => experiment.Findings.Count);
        var hasChecks =
            verdict.Tolerance is not null
            || verdict.Experiments.Exists(experiment => experiment.Results?.Experiment.Requirements.Length > 0);
        var text = new StringBuilder(
            $"{Mark}{(failed > 0 ? $"{Wording.Count(failed, "check")} failed" : hasChecks ? "all checks passed" : "results")}\n\n"
        );
        Table(
            text,
            ["experiment", "points", "least makespan", "checks"],
            verdict.Experiments.Select(experiment =>
                new[]
                {
                    experiment.Name ?? "what-ifs",
                    experiment.Results is { } results ? Points(results) : "",
                    LeastMakespan(experiment.Results),
                    experiment.Findings.Count > 0 ? $"{Wording.Number(experiment.Findings.Count)} failed"
                    : verdict.Tolerance is null && experiment.Results!.Experiment.Requirements.IsEmpty ? "none"
                    : "passed",
                }
            )
        );
        foreach (var experiment in verdict.Experiments)
        {
            var section = new StringBuilder();
            WriteFindings(section, experiment.Findings);
            if (experiment.Results is { } results)
            {
                WriteAnswer(section, results);
                WriteWarnings(section, results.Problems);
            }

            if (section.Length > 0)
                text.Append("\n### ").Append(Escaped(experiment.Name ?? "what-ifs")).Append('\n').Append(section);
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

    private static string Points(Results results)
    {
        var evaluated = results.Experiment.Plan is null
            ? ""
            : $" of {Wording.Number(results.Evaluated.Count)} evaluated";
        var unstable =
            results.UnstablePoints.Count == 0 ? "" : $", {Wording.Number(results.UnstablePoints.Count)} unstable";
        return Wording.Number(results.Points.Count) + evaluated + unstable;
    }

    private static string LeastMakespan(Results? results) =>
        results is { Best: >= 0 }
            ? TextTable.Figure(results.Points.Where(point => point.IsStable).Min(point => point.Makespan))
            : "";

    private static void WriteFindings(StringBuilder text, List<Finding> findings)
    {
        if (findings.Count == 0)
            return;

        text.Append('\n');
        Table(
            text,
            ["at", "what", "expected", "found"],
            findings
                .Take(MostRows)
                .Select(finding =>
                    new[]
                    {
                        finding.Where,
                        finding.What,
                        finding.Expected + (finding.Code == ErrorCode.BaselineChanged ? " (baseline)" : ""),
                        finding.Actual,
                    }
                )
        );
        WriteRest(text, findings.Count);
    }

    private static void WriteAnswer(StringBuilder text, Results results)
    {
        if (results.Experiment.Plan is not { } plan || results.Points.Count == 0)
            return;

        var objectives = plan.Objectives.Select(objective => objective.Column).ToList();
        string[] headers =
        [
            "point",
            "settings",
            .. objectives.Select(column => results.Experiment.Columns[column].Name),
        ];
        text.Append('\n');
        Table(text, headers, results.Points.Take(MostRows).Select(Row));
        WriteRest(text, results.Points.Count);

        string[] Row(PointResult point, int number) =>
            [
                $"{number}",
                Wording.Settings(point.Settings),
                .. objectives.Select(column => TextTable.Figure(point.Values[column])),
            ];
    }

    private static void WriteWarnings(StringBuilder text, List<Problem> warnings)
    {
        foreach (var warning in warnings.Take(MostRows))
            text.Append("\nWarning ").Append(warning.Id).Append(": ").Append(Escaped(warning.Message)).Append('\n');
        WriteRest(text, warnings.Count);
    }

    private static void WriteRest(StringBuilder text, int count)
    {
        if (count > MostRows)
            text.Append("\nAnd ").Append(Wording.Number(count - MostRows)).Append(" more.\n");
    }

    private static void Table(StringBuilder text, string[] headers, IEnumerable<string[]> rows)
    {
        foreach (var row in rows.Prepend(Array.ConvertAll(headers, _ => "---")).Prepend(headers))
            text.Append("| ").AppendJoin(" | ", row.Select(Escaped)).Append(" |\n");
    }

    private static string Escaped(string text) =>
        string.Concat(
            Problem
                .Printable(text)
                .Select(c => @"\`*_[]<>|&~$#@!".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : $"{c}")
        );
}
