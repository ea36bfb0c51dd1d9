namespace CompDse.Traces;

/// <summary>
/// Replaces the workers of a pool with one triggered task. What other processes exchanged with the workers becomes
/// reads and writes of topics, since any worker may do any job in the model.
/// </summary>
internal sealed class PoolTask(TracedPool pool, TracedMode mode, ModeTasks tasks, ModePools pools)
{
    private readonly string _name = pool.Workers[0].Name;
    private readonly List<long> _putTimes = pool.Jobs.ConvertAll(job => job.PutAt);
    private readonly ILookup<TracedProcess, int> _jobsByWorker = pool
        .Jobs.Index()
        .ToLookup(job => job.Item.Worker, job => job.Index);

    /// <summary>The receives that wait until all jobs so far are done.</summary>
    private readonly List<CallRef> _joins = [];

    /// <summary>The outputs, by their topics.</summary>
    private readonly OrderedDictionary<int, PoolOutput> _outputs = [];

    /// <summary>
    /// The topics to other processes. A reader has one for the starts of jobs, and one for their results.
    /// </summary>
    private readonly Dictionary<(int Reader, bool IsEarly), int> _topicsByReader = [];

    private int _searchHint;

    public void AddToModel()
    {
        var queue = AddTopic($"{_name}-jobs");
        var feeders = pool.Jobs.Select(job => job.Put.Process).ToHashSet();
        foreach (var (index, job) in pool.Jobs.Index())
            FollowSends(index, job, onlyFeeder: feeders.Count == 1 ? feeders.First() : null);
        FollowIdleWorkers();
        var done = AddJoins();

        var body = new PoolBody(pool.Jobs, tasks.Topics).Build(_outputs.Values, done);
        var task = new TaskSpec(_name, _name, ReleaseKind.Triggered)
        {
            Triggers = [tasks.Topics[queue]],
            Body = [.. body],
        };
        tasks.All.Add((new(_name, pool.Workers[0].Host.Name), task));

        pool.Jobs.ForEach(job => Replace(job.Put, new(queue)));
        DetachWorkers();
    }

    private int AddTopic(string name)
    {
        tasks.Topics.Add(new(tasks.TakeName(name)));
        return tasks.Topics.Count - 1;
    }

    private void Replace(CallRef call, TopicUse use)
    {
        mode[call].Pairing = Pairing.Topic;
        pools.TopicUses[(mode.ProcessOf(call), call.Index)] = use;
    }

    private bool IsSendToOthers(Call call) =>
        call is { Class: CallClass.Send, Pairing: Pairing.Paired } && !pool.Indices.Contains(call.Partner.Process);

    private int JobsPutBy(long time) => _putTimes.Seek(time, ref _searchHint) + 1;

    private void FollowSends(int number, PoolJob job, int? onlyFeeder)
    {
        var calls = job.Worker.Calls;
        var (first, count) = job.Calls.GetOffsetAndLength(calls.Length);
        for (var index = first; index < first + count; index++)
        {
            var send = calls[index];
            if (send is { Class: CallClass.Send, Pairing: Pairing.Topic })
                OutputOf(pools.TopicUses[(job.Worker, index)].Topic).Add(number, send.Instant, send.Amount);
            if (!IsSendToOthers(send))
                continue;

            // Who waits for a worker's end waits for the pool's. So does a feeder that the last running job has woken.
            var isExit = index == calls.Length - 1 && TracedPool.IsDoneBy(job, send.End);
            if (isExit || (send.Partner.Process == onlyFeeder && send.Amount <= 0 && IsIdleAt(send.End)))
            {
                _joins.Add(send.Partner);
                continue;
            }

            var topic = TopicTo(send.Partner.Process, IsEarly(job, send));
            OutputOf(topic).Add(number, send.Instant, send.Amount);
            Replace(send.Partner, new(topic));
        }
    }

    private void FollowIdleWorkers()
    {
        foreach (var worker in pool.Workers.Where(worker => !_jobsByWorker.Contains(worker)))
        {
            if (worker.Calls is [.., var last] && IsSendToOthers(last))
                _joins.Add(last.Partner);
        }
    }

    private static bool IsEarly(PoolJob job, Call send)
    {
        var timeline = job.Worker.Timeline;
        return timeline.Running(job.Span.Start, send.Start) < timeline.Running(send.End, job.Span.End);
    }

    // A worker does its jobs in order, so only the newest jobs, one for each worker, can still be running.
    private bool IsIdleAt(long time)
    {
        var seen = new HashSet<TracedProcess>();
        for (var index = JobsPutBy(time) - 1; index >= 0 && seen.Count < _jobsByWorker.Count; index--)
        {
            var job = pool.Jobs[index];
            if (seen.Add(job.Worker) && !TracedPool.IsDoneBy(job, time))
                return false;
        }

        return true;
    }

    private int TopicTo(int reader, bool isEarly)
    {
        if (!_topicsByReader.ContainsKey((reader, isEarly)))
            _topicsByReader[(reader, isEarly)] = AddTopic(isEarly ? $"{_name}-started" : $"{_name}-results");
        return _topicsByReader[(reader, isEarly)];
    }

    private PoolOutput OutputOf(int topic)
    {
        if (!_outputs.ContainsKey(topic))
            _outputs[topic] = new(topic, pool.Jobs.Count);
        return _outputs[topic];
    }

    /// <returns>The topic that tells of each job's end, or null if nobody waits for the pool.</returns>
    private TopicSpec? AddJoins()
    {
        if (_joins.Count == 0)
            return null;

        var done = AddTopic($"{_name}-done");
        foreach (var ofReader in _joins.GroupBy(join => join.Process))
        {
            var awaited = 0;
            foreach (var join in ofReader.OrderBy(join => join.Index))
            {
                var further = Math.Max(0, JobsPutBy(mode[join].End) - awaited);
                Replace(join, new(done, further));
                awaited += further;
            }
        }

        return tasks.Topics[done];
    }

    // The other messages only started the workers or told them to end.
    private void DetachWorkers()
    {
        var calls = pool.Workers.SelectMany(worker => worker.Calls).Where(call => call.IsMessage).ToList();
        foreach (var call in calls.Where(call => call.Pairing == Pairing.Paired))
        {
            if (mode[call.Partner].Pairing == Pairing.Paired)
                Replace(call.Partner, new(Topic: 0, Count: 0));
        }

        if (calls.Exists(call => call.Pairing == Pairing.Environment))
            tasks.Unmodelled.Add($"the messages between the pool '{_name}' and endpoints. Only their work is kept.");

        foreach (var worker in pool.Workers)
        {
            worker.Calls = [];
            pools.ByWorker[worker] = pool.Workers;
        }
    }
}
