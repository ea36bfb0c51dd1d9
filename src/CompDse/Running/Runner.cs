namespace CompDse;

/// <summary>
/// A run from a command line, for every kind of model. It gets each job's outcome, prints it, writes the files that
/// were asked for, and reports the failed checks.
/// </summary>
internal sealed class Runner(RunOptions options, TextWriter output, TextWriter errors)
{
    private const int MostErrorsOfAJob = 5;

    private readonly RunLog _log = new(errors);

    /// <returns>The exit code.</returns>
    public int Run(IReadOnlyList<IJob> jobs)
    {
        options.Check();
        foreach (var job in jobs)
            job.CheckOptions();

        var source = new ShareSource(options, _log);
        if (options.Shard is { } shard)
        {
            // A shard ignores the options for results, so that one command line serves for all shards and for their
            // merge.
            PrintCheckpoints(shard, source.RunShard(jobs, shard));
            return 0;
        }

        // What can be refused is refused before the work, not after it.
        CheckOutputPaths(jobs);
        var baseline = options.Baseline is null ? null : Baseline.Read(options.Baseline);
        source.Prepare(jobs);

        var outcomes = new List<IOutcome>();
        foreach (var job in jobs)
        {
            outcomes.Add(job.Run(source));
            Print(job, outcomes[^1], isFirst: outcomes.Count == 1);
        }

        if (options.Json)
            output.WriteLine(Presentations.Json(outcomes, options.Details));
        else if (outcomes.Exists(outcome => Presentations.Of(outcome).CouldHaveRanges))
            output.WriteLine(RangeNotes.OneRecording);

        var verdict = Verdict.Of(outcomes, baseline, options.Tolerance, isWhole: options.Filters.Count == 0);
        WriteFiles(jobs, outcomes, verdict);
        source.DeleteTemporaryCheckpoints();
        PrintVerdict(outcomes, verdict);
        ReportFindings(jobs, verdict);
        return verdict.Passed ? 0 : Failure.FailedCheckExitCode;
    }

    private void PrintCheckpoints(Shard shard, List<string> paths)
    {
        if (options.Json)
        {
            output.WriteLine(JsonText.Document(json => json.WriteStrings("checkpoints", paths)));
            return;
        }

        foreach (var path in paths)
            output.WriteLine(Problem.Printable($"Shard {shard} is in {path}"));
    }

    private void CheckOutputPaths(IReadOnlyList<IJob> jobs)
    {
        var isAboutOneJob = options.Timeline is not null || options.Details.Point is not null;
        if (isAboutOneJob && jobs.Count > 1)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "--timeline and --point are about one experiment. Choose it with --filter."
            );
        }

        if (options.Output is { } folder)
            OutputFolder.RequireKind(folder, jobs[0].OutputKind);
        if (options.Timeline is { } timeline)
            SingleFile.CheckOutputPath(timeline, TraceEventWriter.Mark);
        if (options.Report is { } report)
            SingleFile.CheckOutputPath(report, HtmlReport.Mark);
        if (options.Summary is { } summary)
            SingleFile.CheckOutputPath(summary, MarkdownSummary.Mark);
    }

    /// <summary>Prints a job's warnings, and its text unless JSON was asked for.</summary>
    private void Print(IJob job, IOutcome outcome, bool isFirst)
    {
        foreach (var warning in job.Guard(() => outcome.Warnings))
            _log.Warn(warning.Location.File is null ? warning with { Location = job.Location } : warning);
        if (options.Json)
            return;

        if (!isFirst)
            output.WriteLine();
        if (job.Name is not null)
            output.WriteLine(job.Name);

        var presentation = Presentations.Of(outcome);
        output.Write(presentation.Table());
        foreach (var paragraph in job.Guard(() => presentation.Paragraphs(options.Details).ToList()))
        {
            output.WriteLine();
            output.Write(paragraph);
        }
    }

    private void WriteFiles(IReadOnlyList<IJob> jobs, List<IOutcome> outcomes, Verdict verdict)
    {
        if (options.Output is { } folder)
        {
            var files = outcomes.SelectMany(outcome => Presentations.Of(outcome).StoredFiles());
            OutputFolder.Replace(folder, jobs[0].OutputKind, files, keepsOthers: options.Filters.Count > 0);
        }

        if (options.Summary is { } summary)
            SingleFile.Write(summary, MarkdownSummary.Mark, MarkdownSummary.Format(verdict));
        if (options.Report is { } report)
            SingleFile.Write(report, HtmlReport.Mark, HtmlReport.Of(verdict));
        if (options.Timeline is { } timeline)
            Presentations.Of(outcomes[0]).SaveTimeline(timeline, options.Details, _log.Warn);
        foreach (var (job, outcome) in jobs.Zip(outcomes))
            job.ExportProject(outcome, _log);
    }

    /// <summary>
    /// Prints the summary after a comparison with a baseline, and after failures that no table has shown.
    /// </summary>
    private void PrintVerdict(List<IOutcome> outcomes, Verdict verdict)
    {
        var hasUnseenFailures =
            !verdict.Passed && !outcomes.TrueForAll(outcome => Presentations.Of(outcome).ShowsFailures);
        if (options.Json || (options.Baseline is null && !hasUnseenFailures))
            return;

        output.WriteLine();
        output.Write(MarkdownSummary.Format(verdict).ReplaceLineEndings());
    }

    private void ReportFindings(IReadOnlyList<IJob> jobs, Verdict verdict)
    {
        foreach (var checkedJob in verdict.Jobs)
        {
            // An experiment that only the baseline has is reported there.
            var location = jobs.FirstOrDefault(job => job.Name == checkedJob.Name)?.Location ?? new(options.Baseline);
            var prefix = checkedJob.Name is null ? "" : $"experiment '{checkedJob.Name}': ";
            foreach (var finding in checkedJob.Findings.Take(MostErrorsOfAJob))
                _log.Fail(new(finding.Code, prefix + finding.Sentence, finding.Location ?? location));
        }
    }
}
