namespace CompDse;

/// <summary>
/// The job of finding the worst case of every reception of one flow set. It is the job of <c>compdse wctt</c> and of
/// <c>WorstCaseStudy</c>. Its shards are islands of one search, where the shards of an experiment are design points.
/// </summary>
internal sealed class WorstCaseJob : IJob
{
    /// <summary>The kind of the folder that <c>--inet</c> writes.</summary>
    public const string InetKind = "inet";

    private readonly RunOptions _run;
    private readonly WorstCaseOptions _options;
    private readonly WorstCasePlan _plan;
    private readonly List<int> _chosenReceptions;
    private readonly DeadlineVerdict? _mildestFailure;

    public WorstCaseJob(FlowSet flows, RunOptions options)
    {
        _run = options;
        _options = new(options);
        _options.RefuseConflicts();
        _plan = new(flows.Table, _options.Method, _options.Runs, _options.Time, _options.Seed);
        _chosenReceptions = _options.ReceptionsIn(flows);
        _mildestFailure = _options.MildestFailure;
    }

    /// <summary>Writes a worst case as an INET project into a folder. The templates are in another assembly.</summary>
    public required Action<Replay, string> WriteInetProject { get; init; }

    /// <summary>The file that the flows were read from, if there is one.</summary>
    public string? SourceFile { get; init; }

    public string? Name => null;

    public Location Location => default;

    public string FileName => OutputKind;

    public string Fingerprint => field ??= _plan.Fingerprint();

    public bool HasIslands => true;

    public string OutputKind => "worst-cases";

    public void CheckOptions()
    {
        _run.Details.PointAmong(1);
        if (_mildestFailure is not null && _plan.Table.Receptions.All(reception => reception.Deadline is null))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "no flow has a deadline, so --require would check nothing. Give some one, or leave it out."
            );
        }

        // A shard writes only its checkpoint.
        if (_run.Shard is null)
            CheckFolders();
    }

    public void RunShard(Shard shard, RunContext context) => RunIsland(shard, context);

    public IOutcome Run(ShareSource source)
    {
        var cases = _options.ReplayFile is { } stored
            ? new WorstCases(_plan, [CaseFile.Run(stored, _plan.Table)]) { IsReplay = true }
            : new WorstCases(_plan, source.SharesOf(this, RunIsland));
        var chosen = _chosenReceptions.ConvertAll(index => cases.Receptions[index]);
        return new WorstCaseOutcome(cases, chosen, _mildestFailure, _run.Details.ShowsCode ? Code() : null);
    }

    public void ExportProject(IOutcome outcome, RunLog log)
    {
        if (_options.InetFolder is not { } folder)
            return;

        var found = (WorstCaseOutcome)outcome;
        var result = found.Chosen.FirstOrDefault() ?? DeadlineVerdicts.MostCriticalFirst(found.Cases).First();
        WriteInetProject(Replay.Of(found.Cases, [result])[0], folder);
        log.Say($"{folder}: the worst case of {result.Reception} as an INET project. Run it there with 'make run'.");
    }

    private IslandResult RunIsland(Shard island, RunContext context) =>
        new WorstCaseSearch(_plan, island, context).Run();

    private void CheckFolders()
    {
        var replayFolder = _options.ReplayFile is { } file ? Path.GetDirectoryName(Path.GetFullPath(file)) : null;
        if (
            RunOptions.AreSamePath(_run.Output, _options.InetFolder)
            || RunOptions.AreSamePath(_run.Output, replayFolder)
        )
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "the folder of --output is that of --inet or of --replay too. Choose another."
            );
        }

        if (_options.InetFolder is { } project)
            OutputFolder.RequireKind(project, InetKind);
    }

    private string Code()
    {
        var design = Design
            .Of(_plan.Table.Set)
            .With(Design.WorstCaseMethod, _plan.Method)
            .With(Design.Seed, _plan.Seed);
        if (_options.Runs is { } runs)
            design = design.With(Design.WorstCaseRuns, runs);

        var setCode = SourceFile is null ? "flows" : $"FlowSet.Load({new CodeSpelling().Literal(SourceFile)})";
        return FlowCode.Of(design, setCode);
    }
}
