namespace CompDse;

/// <summary>
/// Turns the topics, tasks and chains of an outline into a <see cref="TaskSet"/>, by the rules of the DSL.
/// </summary>
internal sealed class TaskSetReader(SamplerReader samplers) : ITaskDetails
{
    private readonly Dictionary<string, TopicSpec> _topics = [];

    /// <summary>The tasks so far, each with the line that declares it.</summary>
    public List<(TaskSpec Spec, Location Location)> Tasks { get; } = [];

    /// <summary>The chains so far, each with the line that declares it.</summary>
    public List<(ChainSpec Spec, Location Location)> Chains { get; } = [];

    /// <summary>
    /// Returns all that was read. A task gets the priority of its process, which then holds on any platform.
    /// </summary>
    public TaskSet ToTaskSet(ModelOutline outline)
    {
        var priorityByProcess = outline.Processes.ToDictionary(process => process.Name, process => process.Priority);
        return new(Tasks.Select(task => WithPriority(task.Spec)), _topics.Values, Chains.Select(chain => chain.Spec));

        TaskSpec WithPriority(TaskSpec task)
        {
            var priority = priorityByProcess[task.Process];
            var givesPriority = priority != Limits.DefaultPriority && task.Release != ReleaseKind.Timer;
            return givesPriority ? task with { Priority = priority } : task;
        }
    }

    public void ReadTopic(Statement statement, TopicEntry topic)
    {
        var spec = new TopicSpec(topic.Name)
        {
            Queue = ReadQueue(statement, topic),
            IsLastValue = topic.IsLastValue,
            InputInterval = statement.Optional("input") is { } interval ? samplers.ReadTimes(interval) : null,
            InputBytes = ReadSize(statement, "input-size"),
        };
        if (spec.InputInterval is { Mean: < 1 })
            throw statement.Error($"the input of '{topic.Name}' has an interval of zero. Give a time above zero.");
        if (spec.InputInterval is null && statement.Has("input-size"))
        {
            throw statement.Error(
                "'input-size' is for a topic with input. Add the input's interval, as in input=10ms."
            );
        }

        _topics.Add(topic.Name, spec);
    }

    public void ReadTask(Statement statement, TaskEntry task)
    {
        var release = TaskWords.Releases.ValueOf(task.Release, "release");
        var spec = new TaskSpec(task.Name, task.Process, release)
        {
            Mode = task.Mode,
            Settings = ReadSettings(statement, task),
        };
        spec = release switch
        {
            ReleaseKind.Sporadic => spec with { ExtraGap = ReadExtraGap(statement, task) },
            ReleaseKind.Triggered => spec with { Triggers = [.. ReadTriggers(statement, task)] },
            ReleaseKind.Timer => spec with { Timer = ReadTimerNumber(statement) },
            _ => spec,
        };
        if (release is ReleaseKind.Periodic or ReleaseKind.Timer)
            TaskRules.CheckedPeriod(new Duration(task.Period), task.Name);

        TaskRules.Check(spec, spec.Settings);
        Tasks.Add((spec, statement.Location));
    }

    public void ReadBodyEvent(Statement statement)
    {
        var next = statement.Keyword switch
        {
            "compute" or "critical" => new BodyEvent(BodyEventKind.Compute)
            {
                Work = ReadWork(statement, statement.AllNames),
                IsCritical = statement.Keyword == "critical",
            },
            "offload" => new BodyEvent(BodyEventKind.Offload)
            {
                Accelerator = statement.AllNames[0],
                Work = ReadWork(statement, [.. statement.AllNames.Skip(1)]),
            },
            "read" => new BodyEvent(BodyEventKind.Read) { Topic = _topics[statement.Name()] },
            "poll" => new BodyEvent(BodyEventKind.Poll)
            {
                Topic = _topics[statement.Name()],
                MostMessages = statement.OptionalPositive("at-most", int.MaxValue) ?? int.MaxValue,
            },
            "write" => new BodyEvent(BodyEventKind.Write)
            {
                Topic = _topics[statement.Name()],
                Bytes = ReadSize(statement, "size"),
                Count = statement.Optional("count") is { } count ? samplers.ReadCounts(count) : null,
            },
            _ => new BodyEvent(BodyEventKind.Sleep) { Time = ReadSleep(statement) },
        };

        // The rules are checked for this event alone, so that an error names its line and a long body costs no more.
        var (task, location) = Tasks[^1];
        TaskRules.Check(task with { Body = [next] }, task.Settings);
        Tasks[^1] = (task with { Body = task.Body.Add(next) }, location);
    }

    public void ReadChain(Statement statement, ChainEntry chain)
    {
        var spec = new ChainSpec(chain.Name, [.. chain.Members])
        {
            ReactionLimit = statement.OptionalTime("reaction-limit"),
            AgeLimit = statement.OptionalTime("age-limit"),
        };
        Chains.Add((spec, statement.Location));
    }

    private static QueueLimit ReadQueue(Statement statement, TopicEntry topic)
    {
        var rule = statement.Optional("when-full");
        if (topic.IsLastValue && (topic.Capacity is not null || rule is not null))
        {
            throw statement.Error(
                $"'{topic.Name}' keeps its last value, so it has no queue. Leave out 'capacity' and 'when-full'."
            );
        }

        if (topic.IsLastValue)
            return QueueLimit.OfLastValue;
        if (topic.Capacity is not null && rule is null)
        {
            throw statement.Error(
                "a topic with a capacity needs a rule for a full queue. Add when-full=block, drop-oldest or drop-newest."
            );
        }

        var whenFull = rule is null ? QueueLimit.None.WhenFull : TaskWords.RulesWhenFull.ValueOf(rule, "when-full");
        return new(topic.Capacity ?? QueueLimit.None.Capacity, whenFull);
    }

    private static TaskSettings ReadSettings(Statement statement, TaskEntry task)
    {
        var deadline = statement.OptionalTime("deadline");
        var communication = statement.Optional("communication") ?? "direct";
        return new()
        {
            Period = task.Period,
            Offset = statement.TimeOrZero("offset"),
            Jitter = statement.TimeOrZero("jitter"),
            GivenDeadline = deadline is { } time ? TaskRules.CheckedDeadline(new Duration(time), task.Name) : null,
            ActivationLimit = statement.OptionalPositive("activation-limit", int.MaxValue) ?? TaskSettings.Unlimited,
            SkipsWhileWaiting = statement.HasValue("while-waiting", "skip", defaultValue: "queue"),
            Rank = statement.OptionalPositive("rank", int.MaxValue) ?? 0,
            Communication = TaskWords.Communications.ValueOf(communication, "communication"),
            IsBackground = statement.HasValue("role", "background", defaultValue: "program"),
            IsPreemptive = !statement.HasValue("preemptive", "no", defaultValue: "yes"),
        };
    }

    private static int ReadTimerNumber(Statement statement)
    {
        var number = statement.RequiredCount("number");
        if (number >= Limits.TimersOfAProcess)
        {
            throw statement.Error(
                $"a timer's number must be below {Limits.TimersOfAProcess}. Give the number that the events use."
            );
        }

        return (int)number;
    }

    private static long ReadSize(Statement statement, string key)
    {
        var bytes = UnitScale.Size.Parse(statement.Optional(key) ?? "0");
        return bytes >= 0 ? bytes : throw statement.Error($"'{key}' is negative. Give a size of zero or more.");
    }

    private Sampler ReadSleep(Statement statement)
    {
        if (statement.AllNames is not [var text])
            throw statement.Error("'sleep' takes one time. Write it without blanks, as in 'sleep 2ms'.");

        return samplers.ReadTimes(text);
    }

    private Sampler? ReadExtraGap(Statement statement, TaskEntry task)
    {
        var extra = samplers.ReadTimes(statement.Optional("extra") ?? "0");
        if (extra.Mean >= 1)
            return extra;
        if (task.Period > 0)
            return null;

        throw new CompDseException(
            ErrorCode.InvalidValue,
            $"the gap between the releases of '{task.Name}' is zero. Give a time above zero, or add an 'extra' time."
        );
    }

    private IEnumerable<TopicSpec> ReadTriggers(Statement statement, TaskEntry task)
    {
        if (task.Triggers.Count == 0 || task.Triggers.Distinct().Count() < task.Triggers.Count)
        {
            throw statement.Error(
                $"'{task.Name}' is triggered by no topic, or twice by the same. Name each topic once, after 'triggered'."
            );
        }

        return task.Triggers.Select(topic => _topics[topic]);
    }

    /// <summary>Reads the cycles on any core, if they are given, and the cycles on each kind of core.</summary>
    private Work ReadWork(Statement statement, IReadOnlyList<string> onAnyCore)
    {
        if (onAnyCore.Count > 1 || (onAnyCore.Count == 0 && statement.Keys.Count == 0))
        {
            throw statement.Error(
                $"'{statement.Keyword}' takes one number of cycles, or cycles for kinds of core. "
                    + "Write them as in 5000 or A53=8000."
            );
        }

        var work = new Work(onAnyCore.Count == 1 ? samplers.ReadCycles(onAnyCore[0]) : null);
        foreach (var kind in statement.Keys)
            work = work.On(kind, new Work(samplers.ReadCycles(statement.Required(kind))));
        return work;
    }
}
