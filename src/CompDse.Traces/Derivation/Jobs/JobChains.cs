namespace CompDse.Traces;

/// <summary>Names the paths of data through inferred tasks, and follows the data through the traced jobs.</summary>
internal sealed class JobChains(List<InferredTask> tasks, List<DataPassing> passings, TracedMode mode)
{
    private readonly List<DataPassing> _onward = passings.FindAll(passing =>
        passing.Use != DataUse.Reply && tasks.Contains(passing.Writer) && tasks.Contains(passing.Reader)
    );

    public void AddTo(ModeTasks model, Location traces)
    {
        var links = _onward.ConvertAll(passing => (passing.Writer, passing.Reader));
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
