namespace CompDse.Traces;

/// <summary>
/// Builds the body of a callback's task, with a traced value for each job in each event. A job waits as long as its
/// run's start was delayed, reads, and then works from one write to the next.
/// </summary>
/// <param name="task">The task.</param>
/// <param name="topics">The model's topics, by the names of the traced topics.</param>
/// <param name="threads">What the threads did.</param>
internal sealed class CallbackBody(CallbackTask task, ILookup<string, ModelTopic> topics, ThreadTimes threads)
{
    /// <summary>The cores of a ROS 2 model have this frequency, so a cycle is a nanosecond.</summary>
    public const long Hertz = Period.NanosecondsInASecond;

    /// <summary>A run's further messages on one topic are written together with the last of this many.</summary>
    public const int MostWritesOfATopic = 8;

    private readonly List<BodyEvent> _events = [];

    /// <summary>For each job, the time of its run up to which the events so far reach.</summary>
    private readonly long[] _reached = [.. task.Jobs.Select(job => job.Run?.Start ?? 0)];

    /// <summary>
    /// The nanoseconds by which a job's run started later than its release, its executor and the cores allowed.
    /// </summary>
    public static long DelayOf(TracedJob job, Executor executor, ThreadTimes threads)
    {
        if (job.OwnRun is not { } run)
            return 0;

        var free = executor.FreeFrom(run, job.Release);
        return Math.Max(0, run.Start - free - threads.ReadyBefore(run, free));
    }

    /// <param name="reads">The reads with which each job begins.</param>
    /// <param name="stored">
    /// The topic in which each job leaves its data for the node's other callbacks, if there is one.
    /// </param>
    public List<BodyEvent> Build(IEnumerable<BodyEvent> reads, TopicSpec? stored)
    {
        AddSleep(task.Jobs.ConvertAll(job => DelayOf(job, task.Executor, threads)));
        _events.AddRange(reads);

        foreach (var write in FindWrites())
        {
            AddWorkUntil(index => write.MessagesByJob[index] is [.., var last] ? last.Time : null);
            foreach (var topic in topics[write.Topic])
                AddWrite(topic.Spec, [.. write.MessagesByJob.Select(messages => (long)messages.Count(topic.Has))]);
        }

        AddWorkUntil(index => task.Jobs[index].Run?.End);
        if (stored is not null)
            AddWrite(stored, task.Jobs.ConvertAll(job => job.Run is null ? 0L : 1L));
        return _events;
    }

    /// <summary>
    /// Finds the first, second and further messages on each topic, in their usual order within a run.
    /// </summary>
    private IEnumerable<Write> FindWrites()
    {
        var writes = new OrderedDictionary<(string Topic, int Ordinal), Write>();
        foreach (var (index, job) in task.Jobs.Index())
        {
            var published = (job.Run?.Publications ?? []).Where(message => topics.Contains(message.Publisher!.Topic));
            foreach (var onTopic in published.GroupBy(message => message.Publisher!.Topic))
            {
                foreach (var (ordinal, message) in onTopic.Index())
                {
                    var key = (onTopic.Key, Math.Min(ordinal, MostWritesOfATopic - 1));
                    if (!writes.ContainsKey(key))
                        writes.Add(key, new(onTopic.Key, task.Jobs.Count));
                    writes[key].Add(index, message, job.Run!);
                }
            }
        }

        return writes.Values.OrderBy(write => write.MeanPlace);
    }

    /// <param name="endOf">
    /// For a job's number, the time of its run at which this work ends, or null if it has none.
    /// </param>
    private void AddWorkUntil(Func<int, long?> endOf)
    {
        var cycles = new List<long>();
        var blocked = new List<long>();
        foreach (var (index, job) in task.Jobs.Index())
        {
            var from = _reached[index];
            var to = Math.Max(from, endOf(index) ?? from);
            cycles.Add(job.Run is null ? 0 : threads.Running(job.Run, from, to));
            blocked.Add(job.Run is null ? 0 : threads.Blocked(job.Run, from, to));
            _reached[index] = to;
        }

        _events.Add(new(BodyEventKind.Compute) { Work = new(Sampler.OfObserved(cycles)) });
        AddSleep(blocked);
    }

    private void AddSleep(List<long> nanoseconds)
    {
        if (nanoseconds.Exists(time => time > 0))
        {
            _events.Add(
                new(BodyEventKind.Sleep)
                {
                    Time = Sampler.OfObserved(nanoseconds.ConvertAll(time => TraceTimes.ToPicoseconds(time))),
                }
            );
        }
    }

    private void AddWrite(TopicSpec topic, List<long> counts)
    {
        if (counts.Exists(count => count > 0))
        {
            _events.Add(
                new(BodyEventKind.Write)
                {
                    Topic = new(topic.Name),
                    Count = counts.TrueForAll(count => count == 1) ? null : Sampler.OfObserved(counts),
                }
            );
        }
    }

    /// <summary>One place in the body at which messages of a traced topic are written.</summary>
    private sealed class Write(string topic, int jobs)
    {
        private readonly List<double> _places = [];

        public string Topic => topic;

        public Publication[][] MessagesByJob { get; } = [.. Enumerable.Repeat<Publication[]>([], jobs)];

        /// <summary>The mean share of a run that has passed when it publishes such a message.</summary>
        public double MeanPlace => _places.Average();

        public void Add(int job, Publication message, CallbackRun run)
        {
            MessagesByJob[job] = [.. MessagesByJob[job], message];
            _places.Add((double)(message.Time - run.Start) / Math.Max(1, run.End - run.Start));
        }
    }
}
