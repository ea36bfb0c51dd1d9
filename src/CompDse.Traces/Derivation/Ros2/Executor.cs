namespace CompDse.Traces;

/// <summary>
/// Callbacks that wait for each other, and so become one process of the model: all those of a single-threaded executor,
/// or a node's callback group in a multi-threaded executor.
/// </summary>
internal sealed class Executor
{
    /// <summary>An executor that was idle for a larger share of a time had no message waiting all along.</summary>
    private const double MostIdleShare = 0.1;

    private readonly Timeline _busy;

    public Executor(List<Ros2Callback> callbacks)
    {
        Callbacks = callbacks;

        var runs = callbacks.SelectMany(callback => callback.Runs).OrderBy(run => run.Start).ToList();
        Threads = [.. runs.Select(run => run.Thread).Distinct()];
        Workers = Math.Min(MostAtOnce(runs), Math.Min(Threads.Count, Limits.WorkersInAPool));
        _busy = new(runs.ConvertAll(run => new StatusInterval(run.Start, run.End, Hertz: 0, Core: 0)), assumedHertz: 0);
    }

    public List<Ros2Callback> Callbacks { get; }

    public List<Ros2Thread> Threads { get; }

    /// <summary>The most runs at once, which is above 1 only for a reentrant callback group.</summary>
    public int Workers { get; }

    public Ros2Program Program => Callbacks[0].Program;

    public IEnumerable<Ros2Node> Nodes => Callbacks.Select(callback => callback.Node).OfType<Ros2Node>().Distinct();

    /// <summary>The nanoseconds between two times in which no callback ran.</summary>
    public long IdleTime(long from, long to) => _busy.Blocked(from, to);

    public bool WasBusy(long from, long to) => IdleTime(from, to) <= MostIdleShare * (to - from);

    /// <summary>The time from which neither its release nor another run kept a run from starting.</summary>
    public long FreeFrom(CallbackRun run, long release)
    {
        if (Workers > 1)
            return Math.Min(Math.Max(release, run.ThreadIdleSince), run.Start);

        var idle = _busy.LastBlocked(release, run.Start);
        return idle?.End == run.Start ? idle.Value.Start : run.Start;
    }

    private static int MostAtOnce(List<CallbackRun> runs)
    {
        var most = 1;
        var ends = new PriorityQueue<CallbackRun, long>();
        foreach (var run in runs)
        {
            while (ends.TryPeek(out _, out var end) && end <= run.Start)
                ends.Dequeue();

            ends.Enqueue(run, run.End);
            most = Math.Max(most, ends.Count);
        }

        return most;
    }
}
