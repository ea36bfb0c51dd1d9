using System.Text;

namespace CompDse;

/// <summary>A table of texts, which are escaped when the table is written.</summary>
internal sealed record MarkdownTable(string[] Headers, List<string[]> Rows);

/// <summary>What the summary of a run says of one job.</summary>
/// <param name="Title">The job's name.</param>
/// <param name="Size">The number of its points or receptions.</param>
/// <param name="PrimaryMeasure">The name of the measure that every job of its kind of model takes.</param>
/// <param name="Best">The best value of that measure, or an empty text if there is none.</param>
/// <param name="Answer">What a search found.</param>
internal sealed record JobSummary(
    string Title,
    string Size,
    string PrimaryMeasure,
    string Best,
    MarkdownTable? Answer = null
)
{
    public List<string> Notes { get; init; } = [];
}

/// <summary>A verdict as a comment on a pull request, which has room for only so many rows.</summary>
internal sealed class MarkdownSummary
{
    public const string Mark = "## CompDse: ";

    private const int MostRows = 25;
    private const string SpecialCharacters = @"\`*_[]<>|&~$#@!";

    private readonly StringBuilder _text = new();
    private readonly Verdict _verdict;
    private readonly List<(CheckedJob Job, JobSummary Summary)> _jobs;

    private MarkdownSummary(Verdict verdict)
    {
        _verdict = verdict;
        _jobs = verdict.Jobs.ConvertAll(job => (job, SummaryOf(job)));
    }

    public static string Format(Verdict verdict)
    {
        var summary = new MarkdownSummary(verdict);
        summary.WriteHeading();
        summary.WriteOverview();
        foreach (var (job, jobSummary) in summary._jobs)
            summary.WriteJob(job, jobSummary);
        summary.WriteComparison();
        return summary._text.ToString();
    }

    private static JobSummary SummaryOf(CheckedJob job) =>
        job.Outcome is null
            ? new(job.Name ?? "what-ifs", Size: "", Experiment.MakespanName, Best: "")
            : Presentations.Of(job.Outcome).Summary();

    private static string Escaped(string text) => string.Concat(Problem.Printable(text).Select(Escaped));

    private static string Escaped(char character) =>
        SpecialCharacters.Contains(character, StringComparison.Ordinal) ? $"\\{character}" : $"{character}";

    private static string[] RowOf(Finding finding)
    {
        var source = finding.Code == ErrorCode.BaselineChanged ? " (baseline)" : "";
        return [finding.Where, finding.What, finding.Expected + source, finding.Actual];
    }

    private bool IsChecked(CheckedJob job) =>
        _verdict.Tolerance is not null || job.Outcome is { HasRequirements: true };

    private void WriteHeading()
    {
        var failures = _verdict.Jobs.Sum(job => job.Findings.Count);
        var success = _verdict.Jobs.Exists(IsChecked) ? "all checks passed" : "results";
        var heading = failures > 0 ? $"{Wording.Count(failures, "check")} failed" : success;
        _text.Append(Mark).Append(heading).Append("\n\n");
    }

    private void WriteOverview()
    {
        var areAllMakespans = _jobs.TrueForAll(entry => entry.Summary.PrimaryMeasure == Experiment.MakespanName);
        WriteRows(
            ["experiment", "points", areAllMakespans ? "least makespan" : "least", "checks"],
            _jobs.Select(entry =>
                new[] { entry.Summary.Title, entry.Summary.Size, Best(entry.Summary), Checks(entry.Job) }
            )
        );

        string Best(JobSummary summary) =>
            areAllMakespans || summary.Best == "" ? summary.Best : $"{summary.PrimaryMeasure} {summary.Best}";
    }

    private string Checks(CheckedJob job)
    {
        if (job.Findings.Count > 0)
            return $"{Wording.Number(job.Findings.Count)} failed";
        return IsChecked(job) ? "passed" : "none";
    }

    private void WriteJob(CheckedJob job, JobSummary summary)
    {
        var warnings = job.Outcome?.Warnings ?? [];
        if (job.Findings.Count == 0 && summary.Answer is null && summary.Notes.Count == 0 && warnings.Count == 0)
            return;

        WriteParagraph($"### {Escaped(summary.Title)}");
        if (job.Findings.Count > 0)
            WriteTable(new(["at", "what", "expected", "found"], job.Findings.ConvertAll(RowOf)));
        if (summary.Answer is not null)
            WriteTable(summary.Answer);
        foreach (var note in summary.Notes)
            WriteParagraph(Escaped(note));

        foreach (var warning in warnings.Take(MostRows))
            WriteParagraph($"Warning {warning.Id}: {Escaped(warning.Message)}");
        WriteRest(warnings.Count);
    }

    private void WriteComparison()
    {
        if (_verdict.Tolerance is not { } tolerance)
            return;

        var model = _verdict.Jobs.Exists(job => job.HasOtherModel)
            ? "differs from the baseline's"
            : "is the baseline's";
        WriteParagraph($"Compared with a tolerance of {tolerance}. The model {model}.");
    }

    private void WriteTable(MarkdownTable table)
    {
        _text.Append('\n');
        WriteRows(table.Headers, table.Rows.Take(MostRows));
        WriteRest(table.Rows.Count);
    }

    private void WriteRows(string[] headers, IEnumerable<string[]> rows)
    {
        var rule = Array.ConvertAll(headers, _ => "---");
        foreach (var row in rows.Prepend(rule).Prepend(headers))
            _text.Append("| ").AppendJoin(" | ", row.Select(Escaped)).Append(" |\n");
    }

    /// <summary>Says how many of so many rows were left out, if any were.</summary>
    private void WriteRest(int rows)
    {
        if (rows > MostRows)
            WriteParagraph($"And {Wording.Number(rows - MostRows)} more.");
    }

    private void WriteParagraph(string markdown) => _text.Append('\n').Append(markdown).Append('\n');
}
