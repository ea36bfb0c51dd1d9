namespace CompDse.Traces;

/// <summary>When programs that the model lacks had the cores of one host.</summary>
internal sealed class ForeignLoad
{
    /// <summary>Other programs are reported if they take more than this share of the cores' time.</summary>
    private const double NotableShare = 0.1;

    private readonly Dictionary<int, IntervalIndex> _intervalsByCore = [];
    private readonly double _share;
    private readonly string? _busiestProgram;
    private readonly bool _isFromKernelTrace;

    /// <param name="host">The recording.</param>
    /// <param name="matched">The tasks of its status trace that are processes of the model.</param>
    /// <param name="usedCores">The cores on which those processes ran.</param>
    public ForeignLoad(HostRecording host, IReadOnlySet<StatusTask> matched, IReadOnlySet<int> usedCores)
    {
        _isFromKernelTrace = host.Execution.IsFromKernelTrace;
        var programs = host.Status.Tasks.FindAll(task => !matched.Contains(task));
        foreach (var intervalsOfCore in programs.SelectMany(OnUsedCores).GroupBy(interval => interval.Core))
            _intervalsByCore[intervalsOfCore.Key] = new([.. intervalsOfCore]);

        var span = host.Execution.Span;
        if (_intervalsByCore.Count == 0 || span.IsEmpty || span.Length == 0)
            return;

        var runningTimes = programs.ConvertAll(RunningTime);
        _share = runningTimes.Sum() / span.Length / usedCores.Count;
        var busiest = programs[runningTimes.IndexOf(runningTimes.Max())];
        _busiestProgram = busiest.Names.LastOrDefault();

        IEnumerable<StatusInterval> OnUsedCores(StatusTask task) =>
            task.Intervals.Where(interval => interval.End > interval.Start && usedCores.Contains(interval.Core));

        double RunningTime(StatusTask task) => OnUsedCores(task).Sum(interval => (double)interval.TimeWithin(span));
    }

    public bool IsNotable => _share > NotableShare;

    /// <summary>Whether another program ran on a core at any time within a period.</summary>
    public bool Occupies(int core, Period period) =>
        _intervalsByCore.TryGetValue(core, out var intervals)
        && intervals.EndOfLastStartedBy(period.End - 1) > period.Start;

    /// <param name="statusPath">The status trace.</param>
    /// <param name="findings">Where warnings go.</param>
    /// <param name="kept">What the model keeps of the other programs, if anything.</param>
    public void Report(string statusPath, Findings findings, ForeignDemand? kept)
    {
        if (!IsNotable || kept is { ShowsWaits: true })
            return;

        if (kept is not null)
        {
            findings.Add(
                ErrorCode.ForeignLoad,
                new(statusPath),
                "the trace does not show when other programs waited for a core",
                "Their background work comes at the times at which it ran, and a busy loop is not recognised. "
                    + "Record again, with the wake-ups of all programs."
            );
            return;
        }

        var programs = _isFromKernelTrace ? "threads that are not chosen" : "programs without trace points";
        var remedy = _isFromKernelTrace ? "Choose" : "Trace";
        findings.Add(
            ErrorCode.ForeignLoad,
            new(statusPath),
            $"{programs}, above all '{_busiestProgram}', took {(int)Math.Round(100 * _share)}% of the cores",
            "The model predicts the machine without them, and so is faster than the trace. "
                + $"{remedy} them too, keep them with --background, or record on an idle machine."
        );
    }

    /// <summary>Applies a correction of the host's clock.</summary>
    public void Retime(Func<long, long> correct)
    {
        foreach (var intervals in _intervalsByCore.Values)
            intervals.Retime(correct);
    }
}
