namespace CompDse.Traces;

/// <summary>When programs without trace points had the cores of one host. The model lacks their work.</summary>
internal sealed class ForeignLoad
{
    private const double NotableShare = 0.1;

    /// <summary>For each core, in order of time.</summary>
    private readonly Dictionary<int, (List<long> Starts, List<long> Ends)> _turns = [];

    private readonly double _share;
    private readonly string? _busiestProgram;

    /// <param name="host">The recording.</param>
    /// <param name="matched">The tasks of its status trace that are processes of the model.</param>
    /// <param name="usedCores">The cores on which those processes ran.</param>
    public ForeignLoad(HostRecording host, IReadOnlySet<StatusTask> matched, IReadOnlySet<int> usedCores)
    {
        var others = host.Status.Tasks.FindAll(task => !matched.Contains(task));
        foreach (var core in others.SelectMany(OnUsedCores).GroupBy(interval => interval.Core))
        {
            var intervals = core.ToList().InOrderOf(interval => interval.Start);
            _turns[core.Key] = (
                intervals.ConvertAll(interval => interval.Start),
                intervals.ConvertAll(interval => interval.End)
            );
        }

        var span = host.Execution.Span;
        if (_turns.Count == 0 || span.IsEmpty || span.Length == 0)
            return;

        _share = others.Sum(RunningTime) / span.Length / usedCores.Count;
        _busiestProgram = others.MaxBy(RunningTime)!.Names.LastOrDefault();

        IEnumerable<StatusInterval> OnUsedCores(StatusTask task) =>
            task.Intervals.Where(interval => interval.End > interval.Start && usedCores.Contains(interval.Core));

        double RunningTime(StatusTask task) => OnUsedCores(task).Sum(interval => (double)interval.TimeWithin(span));
    }

    public bool IsNotable => _share > NotableShare;

    /// <summary>Whether another program ran on a core at any time within a period.</summary>
    public bool Occupies(int core, Period period)
    {
        if (!_turns.TryGetValue(core, out var turns))
            return false;

        var hint = 0;
        var last = turns.Starts.Seek(period.End - 1, ref hint);
        return last >= 0 && turns.Ends[last] > period.Start;
    }

    public void Report(string statusPath, Findings findings)
    {
        if (!IsNotable)
            return;

        findings.Add(
            ErrorCode.ForeignLoad,
            new(statusPath),
            $"programs without trace points, above all '{_busiestProgram}', took {(int)Math.Round(100 * _share)}% of the cores",
            "The model predicts the machine without them, and so is faster than the trace. Trace them too, or record on an idle machine."
        );
    }

    public void Retime(Func<long, long> correct)
    {
        foreach (var (starts, ends) in _turns.Values)
        {
            for (var at = 0; at < starts.Count; at++)
            {
                starts[at] = correct(starts[at]);
                ends[at] = correct(ends[at]);
            }
        }
    }
}
