namespace CompDse;

/// <summary>The job of <c>compdse timing</c>: the response times, deadlines and chains of one design.</summary>
/// <param name="experiment">An experiment whose only point is the design.</param>
/// <param name="options">The options of the command line, out of <see cref="Options"/>.</param>
internal sealed class TimingJob(Experiment experiment, RunOptions options) : IJob
{
    /// <summary>
    /// One design is not shared out, so the options for threads, checkpoints and shards are not among these.
    /// </summary>
    public static readonly RunOption[] Options =
    [
        WorstCaseOptions.Require,
        Shared("--json"),
        Shared("--explain") with
        {
            Help = "Say what ran during the worst job, and follow the data of the slowest chain.",
        },
        Shared("--code") with
        {
            Help = "Print the design as C#.",
        },
        Shared("--timeline") with
        {
            Help = "Write the schedule with its releases and deadlines, for Perfetto.",
        },
        Shared("--report"),
        Shared("--output"),
        Shared("--baseline"),
        Shared("--tolerance"),
        Shared("--summary"),
    ];

    private const int MostOverloadsNamed = 5;

    private readonly Design _design = experiment.DesignAt(experiment.FirstChoices());
    private readonly DeadlineVerdict? _mildestFailure = new WorstCaseOptions(options).MildestFailure;

    public string? Name => null;

    public Location Location => default;

    public string FileName => OutputKind;

    public string Fingerprint => ExperimentFingerprint.Of(experiment);

    public bool HasIslands => false;

    public string OutputKind => "timing";

    public void CheckOptions()
    {
        var graph = _design.TaskGraph;
        var hasChain = _design.Chains.Any(chain => graph.PathOf(chain).Problem is null);
        if (graph.Tasks.Length == 0 && !hasChain)
        {
            var inMode = _design.Workload.Modes.Count > 1 ? $" in mode '{_design.Mode}'" : "";
            throw new CompDseException(
                ErrorCode.Usage,
                $"the model has no task and no chain{inMode}, so it has no response times to show. "
                    + "Name a chain of its processes, as in --chain NAME=first,second,last, or use 'compdse simulate'."
            );
        }

        if (_mildestFailure is not null && graph.Tasks.All(task => _design.SettingsOf(task.Spec).Deadline is null))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "no task has a deadline, so --require would check nothing. Give a task one with --deadline, "
                    + "or leave --require out."
            );
        }
    }

    public void RunShard(Shard shard, RunContext context) =>
        throw new NotSupportedException("One design has no shards.");

    public IOutcome Run(ShareSource source)
    {
        foreach (var overload in TaskLoad.All(_design).Take(MostOverloadsNamed))
            source.Log.Warn(overload.Problem);

        var timing = DesignTiming.Of(_design);
        return new TimingOutcome(experiment, timing, _mildestFailure) { RunWarnings = TimingOverRuns.AddTo(timing) };
    }

    private static RunOption Shared(string name) => RunOptions.Shared.Single(option => option.Name == name);
}
