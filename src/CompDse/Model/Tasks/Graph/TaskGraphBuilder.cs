namespace CompDse;

/// <summary>Makes the <see cref="TaskGraph"/> of a mode, and checks that its tasks can run.</summary>
internal sealed class TaskGraphBuilder
{
    private const int Environment = TaskGraph.Environment;

    private readonly Workload _workload;
    private readonly Mode _mode;
    private readonly WorkloadEvent[]?[] _events;
    private readonly List<TaskSpec> _specs;
    private readonly List<TopicNode> _topics = [];
    private readonly List<Inbox> _inboxes = [];
    private readonly List<Outlet> _outlets = [];
    private readonly List<TopicLink> _links = [];

    private TaskGraphBuilder(Workload workload, int mode)
    {
        _workload = workload;
        _mode = workload.Modes[mode];
        _events = workload.EventsOf(mode).ByProcess;
        _specs = [.. workload.TaskSet.Tasks.Where(task => task.IsIn(_mode)).Select(WithDescribedTopics)];
    }

    public static TaskGraph Build(Workload workload, int mode) => new TaskGraphBuilder(workload, mode).Build();

    private TaskGraph Build()
    {
        AddChannels();
        foreach (var topic in _workload.TaskSet.Topics)
            _topics.Add(new(_topics.Count, topic.Name, topic));

        var tasks = AddTasks();
        AddTopicsOfReplays();
        AddLinks();
        CheckAwaitedTopics(tasks);

        var tasksByProcess = tasks
            .Where(task => task.Steps.Length > 0)
            .ToLookup(task => task.Process, task => task.Index);
        return new TaskGraph
        {
            Workload = _workload,
            Mode = _mode,
            Tasks = tasks,
            TasksByProcess = [.. _events.Select((_, process) => tasksByProcess[process].ToArray())],
            IsReplayed =
            [
                .. _events.Select((events, process) => events is not null && !tasksByProcess.Contains(process)),
            ],
            Topics = [.. _topics],
            Inboxes = [.. _inboxes],
            Outlets = [.. _outlets],
            Links = [.. _links],
            EndlessCause = EndlessRun.CauseOf(tasks, _topics, _inboxes, _outlets),
        };
    }

    /// <summary>Replaces each topic that a task only names by the topic's description.</summary>
    private TaskSpec WithDescribedTopics(TaskSpec task)
    {
        var set = _workload.TaskSet;
        return task with
        {
            Triggers = [.. task.Triggers.Select(Described)],
            Body = task.Body.ConvertAll(next =>
                next.Topic is null ? next : next with { Topic = Described(next.Topic) }
            ),
        };

        TopicSpec Described(TopicSpec topic) => set.Topics[set.IndexOfTopic(topic.Name)];
    }

    /// <summary>
    /// Gives each channel a topic, an inbox, an outlet and a link. Those of an unused channel join no parties.
    /// </summary>
    private void AddChannels()
    {
        var isWritten = new bool[_workload.Channels.Count];
        foreach (var next in _events.OfType<WorkloadEvent[]>().SelectMany(events => events))
        {
            if (next.Kind == EventKind.Write)
                isWritten[next.Subject] = true;
        }

        foreach (var (channel, ends) in _workload.Wiring.Index())
        {
            var isBetweenProcesses = isWritten[channel] && ends.Target >= 0 && _events[ends.Target] is not null;
            var source = isBetweenProcesses ? ends.Source : Environment;
            var target = isBetweenProcesses ? ends.Target : Environment;
            var topic = new TopicNode(channel, _workload.Channels[channel].ToString(), Spec: null);
            if (isBetweenProcesses)
            {
                topic.Inboxes.Add(channel);
                topic.Outlets.Add(channel);
            }

            _topics.Add(topic);
            _inboxes.Add(new(channel, PartyOf(target), target));
            _outlets.Add(new(channel, PartyOf(source), FirstLink: channel));
            _links.Add(new(PartyOf(source), source, Inbox: channel));
        }
    }

    private TaskNode[] AddTasks()
    {
        var tasks = new TaskNode[_specs.Count];
        var stepCount = 0;
        foreach (var (index, spec) in _specs.Index())
        {
            var process = _workload.IndexOf(Process.Named(spec.Process));
            TaskRules.Check(spec, spec.Settings);
            CheckProcessOf(spec, _events[process]);

            int[] triggers =
            [
                .. spec.Triggers.Select(topic => InboxOf(TopicOf(topic), index, process, isTrigger: true)),
            ];
            var steps = StepsOf(spec, index, process);
            tasks[index] = new TaskNode(index, spec, process)
            {
                Triggers = triggers,
                Steps = steps,
                FirstStep = stepCount,
                Polls = [.. steps.SelectMany(step => step.Polls)],
                Writes = [.. steps.SelectMany(step => step.Writes)],
                ReleaseDrawId = DrawStream.IdOf(spec.Name, DrawStream.Releases),
            };
            stepCount += steps.Length;
        }

        return tasks;
    }

    private JobStep[] StepsOf(TaskSpec task, int party, int process)
    {
        if (task.Release == ReleaseKind.Timer)
            return [];

        return BodyCompiler.StepsOf(
            task,
            inboxOf: topic => InboxOf(TopicOf(topic), party, process, isTrigger: false),
            outletOf: topic => OutletOf(TopicOf(topic), party)
        );
    }

    private void CheckProcessOf(TaskSpec task, WorkloadEvent[]? events)
    {
        if (task.Release == ReleaseKind.Timer)
        {
            var isSet = events?.Any(next => next.Kind == EventKind.SetTimer && next.Subject == task.Timer) ?? false;
            if (!isSet)
            {
                throw Invalid(
                    $"task '{task.Name}' is timer {task.Timer} of '{task.Process}', which never sets that timer",
                    "Derive the model again."
                );
            }
        }
        else if (events is null)
        {
            throw Invalid(
                $"task '{task.Name}' runs on '{task.Process}', which has no host",
                "Map the process in this mode."
            );
        }
        else if (events.Length > 0)
        {
            throw Invalid(
                $"task '{task.Name}' runs on '{task.Process}', which replays events of its own",
                "Run the task on another process."
            );
        }
    }

    private void AddTopicsOfReplays()
    {
        if (_workload.TaskSet.Topics.IsEmpty)
            return;

        foreach (var (process, events) in _events.Index())
        {
            foreach (var next in events ?? [])
            {
                if (next.Kind == EventKind.ReadTopic)
                    InboxOf(
                        _topics[_workload.Channels.Count + next.Subject],
                        PartyOf(process),
                        process,
                        isTrigger: false
                    );
                else if (next.Kind == EventKind.WriteTopic)
                    OutletOf(_topics[_workload.Channels.Count + next.Subject], PartyOf(process));
            }
        }
    }

    private void AddLinks()
    {
        for (var index = _workload.Channels.Count; index < _outlets.Count; index++)
        {
            var outlet = _outlets[index];
            var isTask = outlet.Writer < _specs.Count;
            var source = isTask
                ? _workload.IndexOf(Process.Named(_specs[outlet.Writer].Process))
                : outlet.Writer - _specs.Count;
            _outlets[index] = outlet with { FirstLink = _links.Count };
            _links.AddRange(_topics[outlet.Topic].Inboxes.Select(inbox => new TopicLink(outlet.Writer, source, inbox)));
        }
    }

    private void CheckAwaitedTopics(TaskNode[] tasks)
    {
        foreach (var task in tasks)
        {
            var awaited = task.Steps.Select(step => step.AwaitedInbox).Where(inbox => inbox != JobStep.NoInbox);
            foreach (var topic in task.Triggers.Concat(awaited).Select(inbox => _topics[_inboxes[inbox].Topic]))
            {
                if (topic.Outlets.Count == 0 && !topic.HasInput)
                {
                    throw Invalid(
                        $"'{task.Name}' waits for messages of '{topic.Name}', which nothing writes",
                        "Write the topic in another task, or give it input from the environment with WithInput."
                    );
                }
            }
        }
    }

    private int PartyOf(int process) => process == Environment ? Environment : _specs.Count + process;

    private TopicNode TopicOf(TopicSpec topic) =>
        _topics[_workload.Channels.Count + _workload.TaskSet.IndexOfTopic(topic.Name)];

    // The parties are added one after another, so a party that has an inbox or an outlet already has the topic's last.
    private int InboxOf(TopicNode topic, int party, int process, bool isTrigger)
    {
        if (topic.Inboxes is [.., var last] && _inboxes[last].Reader == party)
            return last;

        topic.Inboxes.Add(_inboxes.Count);
        _inboxes.Add(new(topic.Index, party, process, isTrigger));
        return topic.Inboxes[^1];
    }

    private int OutletOf(TopicNode topic, int party)
    {
        if (topic.Outlets is [.., var last] && _outlets[last].Writer == party)
            return last;

        topic.Outlets.Add(_outlets.Count);
        _outlets.Add(new(topic.Index, party, FirstLink: 0));
        return topic.Outlets[^1];
    }

    private CompDseException Invalid(string cause, string remedy) =>
        new(ErrorCode.InvalidWorkload, $"{cause} in mode '{_mode}'. {remedy}");
}
