namespace CompDse.Traces;

/// <summary>
/// Turns callbacks into tasks, each with its release, its jobs and its body, and traced topics into the model's.
/// </summary>
internal sealed class CallbackTasks
{
    private readonly Ros2Trace _trace;
    private readonly ExecutorTable _executors;
    private readonly MessageDelays _delays;
    private readonly Findings _findings;
    private readonly HashSet<string> _topicNames;
    private readonly Dictionary<Ros2Subscription, ModelTopic> _topicOf = [];
    private readonly Dictionary<CallbackTask, TopicSpec> _storedBy = [];

    public CallbackTasks(
        Ros2Trace trace,
        List<TracedTopic> topics,
        ExecutorTable executors,
        MessageDelays delays,
        Findings findings
    )
    {
        _trace = trace;
        _executors = executors;
        _delays = delays;
        _findings = findings;
        _topicNames = [.. topics.Select(topic => topic.Name)];
        Topics = [.. topics.SelectMany(Split)];
        foreach (var topic in Topics)
            topic.Subscriptions.ForEach(subscription => _topicOf.Add(subscription, topic));
    }

    public List<ModelTopic> Topics { get; }

    private ILookup<string, ModelTopic> TopicsByTracedName => field ??= Topics.ToLookup(topic => topic.TracedName);

    public CallbackTask TaskOf(Ros2Callback callback, Ros2Names names)
    {
        var name = names[callback];
        var executor = _executors[callback];
        var span = _trace.Span;
        if (callback.Subscription is { } subscription)
        {
            var topic = _topicOf[subscription];
            var jobs = topic.JobsOf(subscription, message => _delays.ArrivalOf(message, callback));
            if (_delays.TransportOf(subscription) is not { } time)
                return new(name, callback, executor, jobs) { Trigger = topic.Spec };

            var arrived = new TopicSpec(UniqueName.Take(_topicNames, $"{name}-arrived")) { Queue = topic.Spec.Queue };
            var transport = new TransportTask(names.Add($"{name}-transport"), topic.Spec, arrived, time);
            return new(name, callback, executor, jobs) { Trigger = arrived, Transport = transport };
        }

        if (callback.Kind == Ros2CallbackKind.Timer)
        {
            if (TimerGrid.JobsOf(callback, executor, span) is { } periods)
                return new(name, callback, executor, periods);

            ReportIrregular(name, callback);
        }

        var calls = new TopicSpec(UniqueName.Take(_topicNames, $"{name}-calls"))
        {
            InputInterval = TracedInput.IntervalsOf(callback.Runs.Select(run => run.Start), span),
        };
        var runs = callback.Runs.Select(run => new TracedJob(run.Start, run));
        return new(name, callback, executor, [.. runs, new(TracedInput.ClosingTime(span), Run: null)])
        {
            Trigger = calls,
        };
    }

    public TaskSpec SpecOf(CallbackTask task, string process, StoredData stored, ThreadTimes threads)
    {
        var polls = PolledTopicsOf(task)
            .Select(topic => new BodyEvent(BodyEventKind.Poll)
            {
                Topic = topic.Spec,
                MostMessages = MostPolled(task, topic),
            });
        var reads = stored
            .WritersFor(task)
            .Select(writer => new BodyEvent(BodyEventKind.Read) { Topic = StoredBy(writer) });
        var output = stored.IsWriter(task) ? StoredBy(task) : null;
        var body = new CallbackBody(task, TopicsByTracedName, threads).Build(polls.Concat(reads), output);

        var spec = new TaskSpec(task.Name, process, ReleaseKind.Triggered)
        {
            Settings = new() { Rank = task.Rank },
            Body = [.. body],
        };
        if (task.Trigger is { } trigger)
            return spec with { Triggers = [trigger] };

        var settings = spec.Settings with
        {
            Period = TraceTimes.ToPicoseconds(task.Callback.Period, _trace.Location),
            Offset = TraceTimes.ToPicoseconds(Math.Max(0, task.Jobs[0].Release - _trace.Span.Start), _trace.Location),
            SkipsWhileWaiting = true,
        };
        return spec with { Release = ReleaseKind.Periodic, Settings = settings };
    }

    private static int MostPolled(CallbackTask task, ModelTopic topic) =>
        task.Callback.Runs.Max(run =>
            run.Deliveries.Count(delivery => delivery.IsPolled && topic.Subscriptions.Contains(delivery.Subscription))
        );

    /// <summary>The largest set of alike subscriptions keeps the traced topic's name.</summary>
    private IEnumerable<ModelTopic> Split(TracedTopic topic)
    {
        var taken = topic.Deliveries.Select(delivery => delivery.Message!);
        var messages = topic.Published().Union(taken).OrderBy(message => message.Time).ToList();
        var queues = topic.Subscriptions.Select(subscription => new SubscriptionQueue(
            subscription,
            _executors[subscription],
            messages,
            _trace.Span
        ));
        var sets = SubscriptionQueue.GroupAlike(queues);
        foreach (var set in sets)
        {
            var depth = set[0].Subscription.Depth;
            var stem = depth == sets[0][0].Subscription.Depth ? topic.Name : $"{topic.Name}-depth{depth}";
            var name = set == sets[0] && topic.Name != "" ? topic.Name : UniqueName.Take(_topicNames, stem);
            yield return new(name, topic.Name, messages, set, _trace.Span);
        }
    }

    /// <summary>A task has one queue for a topic, so it cannot poll the topic that releases it.</summary>
    private IEnumerable<ModelTopic> PolledTopicsOf(CallbackTask task)
    {
        var polled = task.Callback.Runs.SelectMany(run => run.Deliveries).Where(delivery => delivery.IsPolled);
        return polled
            .Select(delivery => _topicOf[delivery.Subscription])
            .Distinct()
            .Where(topic => topic.Spec.Name != task.Trigger?.Name);
    }

    private TopicSpec StoredBy(CallbackTask writer)
    {
        if (!_storedBy.ContainsKey(writer))
            _storedBy.Add(writer, Topic.LastValue(UniqueName.Take(_topicNames, $"{writer.Name}-stored")).Spec);
        return _storedBy[writer];
    }

    private void ReportIrregular(string name, Ros2Callback timer)
    {
        // A timer that runs once is the usual way to put work off.
        if (timer.Runs.Count == 1)
            return;

        _findings.Add(
            ErrorCode.UnpairedTimer,
            _trace.Location,
            $"the timer '{name}' does not keep to its period of {Period.Seconds(timer.Period)} s",
            "It may follow a simulated clock, or be reset or paused. Its jobs are released at their traced times, "
                + "and have no deadline."
        );
    }
}
