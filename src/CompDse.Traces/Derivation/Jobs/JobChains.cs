namespace CompDse.Traces;

/// <summary>Names the paths of data through inferred tasks, and follows the data through the traced jobs.</summary>
internal sealed class JobChains(List<InferredTask> tasks, List<DataPassing> passings, TracedMode mode)
{
    /// <summary>A side effect of a task takes less than this share of that task's work.</summary>
    private const double MostWorkOfASideEffect = 0.05;

    private readonly List<DataPassing> _onward = passings.FindAll(passing =>
        passing.Use != DataUse.Reply && tasks.Contains(passing.Writer) && tasks.Contains(passing.Reader)
    );

    public void AddTo(ModeTasks model, Location traces)
    {
        var links = _onward
            .Where(passing => !IsSideEffect(passing))
            .Select(passing => (passing.Writer, passing.Reader))
            .ToList();
        var paths = new ChainSearch<InferredTask>(tasks, links, task => task.Jobs[0].Start).Paths;
        foreach (var members in paths.Take(Limits.ChainsOfATrace))
        {
            var name = model.TakeName($"{members[0].Thread.Name}-to-{members[^1].Thread.Name}");
            model.Chains.Add(new(name, [.. members.Select(member => member.Name)]));
            model.ObservedChains.Add(TimesOf(members).Summarise(mode.Name, name, traces));
        }
    }

    /// <summary>Gives each job of a reader the first member's read on which its newest input rests.</summary>
    private static Dictionary<InferredJob, long> PassOn(Dictionary<InferredJob, long> written, DataPassing passing)
    {
        var writes = passing.WrittenAt.Where(write => written.ContainsKey(write.Key)).OrderBy(write => write.Value);
        var unread = new Queue<KeyValuePair<InferredJob, long>>(writes);
        var origins = new Dictionary<InferredJob, long>();
        long? origin = null;
        foreach (var job in passing.Reader.Jobs)
        {
            var readAt =
                passing.Use == DataUse.Release ? job.Release : passing.ReadAt.GetValueOrDefault(job, job.FirstRun);
            while (unread.TryPeek(out var write) && write.Value <= readAt)
                origin = written[unread.Dequeue().Key];

            if (origin is not null)
                origins.Add(job, origin.Value);
        }

        return origins;
    }

    /// <summary>
    /// Middleware wakes threads of its own when a job publishes, to send heartbeats or to free memory.
    /// </summary>
    private bool IsSideEffect(DataPassing passing)
    {
        var isDeadEnd = passing.IsInMemory && !_onward.Exists(next => next.Writer == passing.Reader);
        var hasOtherReader = _onward.Exists(other => other.Writer == passing.Writer && !other.IsInMemory);
        return isDeadEnd && hasOtherReader && passing.Reader.Cycles < MostWorkOfASideEffect * passing.Writer.Cycles;
    }

    private ChainTimes TimesOf(InferredTask[] members)
    {
        var reads = members[0].Jobs.ToDictionary(job => job, job => job.FirstRun);
        var origins = reads;
        foreach (var (writer, reader) in members.Zip(members.Skip(1)))
            origins = PassOn(origins, _onward.Find(passing => passing.Writer == writer && passing.Reader == reader)!);

        var outputs = origins.Select(entry => new TracedOutput(Origin: entry.Value, entry.Key.End));
        var timerStarts = members
            .Where(member => member.Timer is not null)
            .Select(member => member.Jobs[0].Release - member.Timer!.Period);
        return new(reads.Values, outputs, timerStarts, mode.Span.End);
    }
}
