namespace CompDse;

/// <summary>
/// A run from a command line: it gets the results, prints them, writes the files that were asked for, and judges.
/// </summary>
internal sealed class Runner(RunOptions options, TextWriter output, TextWriter errors)
{
    private const int MostErrors = 5;

    private readonly ShareSource _source = new(options, errors);

    /// <returns>The exit code.</returns>
    public int Run(List<NamedExperiment> experiments)
    {
        options.Check();
        foreach (var experiment in experiments.Where(experiment => experiment.Experiment.Plan is null))
            experiment.Use(each => options.Details.Among(each.PointCount));
        if (options.Shard is { } shard)
            return _source.RunShard(experiments, shard, output);

        // What can be refused is refused before the work, not after it.
        RequireRoom(experiments);
        var baseline = options.Baseline is null ? null : Baseline.Read(options.Baseline);
        _source.Prepare(experiments);
        var study = experiments.Select(RunAndPrint).ToList();
        if (options.Json)
        {
            output.WriteLine(
                study is [{ Name: null } only]
                    ? ResultJson.Format(only, options.Details)
                    : ResultJson.Format(study, options.Details)
            );
        }

        var verdict = Verdict.Of(study, baseline, options.Tolerance, isWhole: options.Filters.Count == 0);
        WriteFiles(experiments, study, verdict);
        _source.Tidy();
        return Judge(experiments, verdict);
    }

    // So that neither replaces the other's results.
    private static string OutputKind(List<NamedExperiment> experiments) =>
        experiments[0].Name is null ? "what-if-results" : "study-results";

    private void RequireRoom(List<NamedExperiment> experiments)
    {
        if ((options.Timeline is not null || options.Details.Point is not null) && experiments.Count > 1)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "--timeline and --point are about one experiment. Choose it with --filter."
            );
        }
        if (
            (options.Timeline is not null || options.Details.ShowsCode)
            && experiments.Exists(each => each.Experiment.Base.Queueing is not null)
        )
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "a queueing network has no --timeline and no --code. Use --explain or --report."
            );
        }
        if (options.Output is { } folder)
            OutputFolder.RequireKind(folder, OutputKind(experiments));

        (string? Path, string Mark)[] files =
        [
            (options.Timeline, ChromeTrace.Mark),
            (options.Report, HtmlReport.Mark),
            (options.Summary, MarkdownSummary.Mark),
        ];
        foreach (var (path, mark) in files.Where(file => file.Path is not null))
            SingleFile.RequireRoom(path!, mark);
    }

    private NamedResults RunAndPrint(NamedExperiment experiment, int at)
    {
        var onOmnet = options.Omnet is { } projects
            ? experiment.Use(_ => new OmnetRun(experiment, projects, options.Jobs, _source.Say).Run(_source.Warn))
            : null;
        var results = onOmnet ?? Results.Of(experiment.Experiment, _source.Of(experiment));
        foreach (var warning in experiment.Use(_ => results.Problems))
        {
            errors.WriteLine(
                (warning.Location.File is null ? warning with { Location = experiment.Location } : warning).AsWarning()
            );
        }
        if (!options.Json)
        {
            output.Write(at > 0 ? Environment.NewLine : "");
            output.Write(experiment.Name is null ? "" : experiment.Name + Environment.NewLine);
            output.Write(results);
            foreach (var paragraph in experiment.Use(_ => options.Details.Paragraphs(results).ToList()))
                output.Write(Environment.NewLine + paragraph);
        }

        return new(experiment.Name, results);
    }

    private void WriteFiles(List<NamedExperiment> experiments, List<NamedResults> study, Verdict verdict)
    {
        if (options.Output is { } folder)
        {
            var files = experiments
                .Zip(study)
                .SelectMany(each =>
                    new OutputFile[]
                    {
                        new($"{each.First.FileName}.json", text => text.WriteLine(ResultJson.Format(each.Second))),
                        new($"{each.First.FileName}.csv", text => text.Write(each.Second.Results.ToCsv())),
                    }
                );
            OutputFolder.Replace(folder, OutputKind(experiments), files, keepsOthers: options.Filters.Count > 0);
        }

        if (options.Summary is { } summary)
            SingleFile.Write(summary, MarkdownSummary.Mark, verdict.ToString());
        if (options.Report is { } report)
            SingleFile.Write(report, HtmlReport.Mark, HtmlReport.Format(study, verdict));
        if (options.Timeline is { } timeline)
            options.Details.Chosen(study[0].Results).Explain().SaveTimeline(timeline);
    }

    private int Judge(List<NamedExperiment> experiments, Verdict verdict)
    {
        if (!options.Json && (!verdict.Passed || options.Baseline is not null))
            output.Write(Environment.NewLine + verdict.ToString().ReplaceLineEndings());

        foreach (var (name, _, findings, _) in verdict.Experiments)
        {
            var location = experiments.Find(experiment => experiment.Name == name)?.Location ?? new(options.Baseline);
            foreach (var finding in findings.Take(MostErrors))
            {
                errors.WriteLine(
                    new Problem(
                        finding.Code,
                        (name is null ? "" : $"experiment '{name}': ") + finding.Sentence,
                        location
                    ).AsError()
                );
            }
        }

        return verdict.Passed ? 0 : Failure.FailedCheckExitCode;
    }
}
