namespace CompDse.Tests;

/// <summary>
/// A seeded workload of tasks and replayed processes in two modes. Messages that anything waits for flow only from the
/// environment and earlier tasks to later tasks, so most designs of it do not deadlock.
/// </summary>
internal sealed class RandomTaskWorkload
{
    public const string BigCore = "big";
    public const string LittleCore = "little core";
    public const string Accelerator = "gpu";

    /// <summary>
    /// The number that the replayed process <see cref="Producer"/> gives the first timer that it sets.
    /// </summary>
    private const int TickTimer = 0;

    private static readonly Mode Usual = Mode.Named("usual");
    private static readonly Mode Other = Mode.Named("other");
    private static readonly Process Executor = Process.Named("executor");
    private static readonly Process Client = Process.Named("client");
    private static readonly Topic Samples = Topic.Queue("samples", capacity: 2, WhenFull.Block);

    private readonly SeededChoices _choose;
    private readonly bool _hasRandomDraws;
    private readonly bool _isEndless;
    private readonly List<RealTimeTask> _versions = [];
    private readonly List<Topic> _written = [];

    /// <summary>For each written topic, the members of a chain that ends with its writer.</summary>
    private readonly Dictionary<Topic, Chain> _chainsByTopic = [];

    /// <param name="choose">The source of choices.</param>
    /// <param name="hasReplays">Whether replayed processes run beside the tasks.</param>
    /// <param name="isEndless">Whether clocks release jobs. Otherwise a run ends by itself.</param>
    public RandomTaskWorkload(SeededChoices choose, bool hasReplays, bool isEndless)
    {
        _choose = choose;
        _hasRandomDraws = !choose.OneIn(3);
        _isEndless = isEndless;
        HasReplays = hasReplays;

        if (isEndless)
        {
            AddWritten(
                DrawTopic("input", mayBlock: false).WithInput(DrawTimes(choose.Period()), choose.Size()),
                NoMembers
            );
        }

        if (hasReplays)
            AddWritten(Samples, NoMembers.Through(Producer));
        for (var count = choose.Between(4, 7); count > 0; count--)
            AddTask($"t{choose.Between(0, 9)}{count}");

        Workload = hasReplays ? WithReplays() : Workload.Of([.. _versions]);
    }

    public static Process Producer { get; } = Process.Named("producer");

    public static Process Server { get; } = Process.Named("server");

    public Workload Workload { get; }

    public bool HasReplays { get; }

    /// <summary>Chains that exist in both modes.</summary>
    public List<Chain> Chains { get; } = [];

    private static Chain NoMembers => Chain.Named("flow");

    private void AddWritten(Topic topic, Chain upToWriter)
    {
        if (_chainsByTopic.TryAdd(topic, upToWriter))
            _written.Add(topic);
    }

    private void AddTask(string name)
    {
        var input = _written.Count > 0 ? _choose.Pick(_written) : null;
        var task = DrawRelease(name, input);
        if (_choose.OneIn(3))
            task = task.RunsOn(Executor).WithRank(_choose.Between(0, 1));

        var isTriggered = task.Spec.Release == ReleaseKind.Triggered;
        if (input is not null && !isTriggered)
            task = _choose.OneIn(3) ? task.Read(input) : task.Poll(input, _choose.Pick<int?>(null, 1, 2));

        for (var count = _choose.Between(1, 3); count > 0; count--)
            task = AddEvent(task);

        // A task may write its own input, or be the second writer of a topic that never makes its writers wait.
        var shared = _written.FindAll(topic => !topic.Spec.Queue.Blocks && !IsTrigger(topic, task));
        if (shared.Count > 0 && _choose.OneIn(4))
            task = task.Write(_choose.Pick(shared), _choose.Size());

        var output = DrawTopic($"of-{name}", mayBlock: true);
        for (var count = _choose.Pick(1, 1, 2); count > 0; count--)
            task = task.Write(output, _choose.Size()).WithCount(DrawCount());
        if (_choose.OneIn(4))
            task = AddEvent(task);

        var chain = (input is null ? NoMembers : _chainsByTopic[input]).Through(task);
        Chains.Add(chain);
        AddWritten(output, chain);
        if (_versions.Count == 0 || _choose.OneIn(4))
            _versions.AddRange(task.In(Usual), AddEvent(task).In(Other));
        else
            _versions.Add(task);
    }

    private bool IsTrigger(Topic topic, RealTimeTask added) =>
        _versions.Append(added).Any(task => task.Spec.Triggers.Contains(topic.Spec));

    private RealTimeTask DrawRelease(string name, Topic? input)
    {
        if (input is not null && _choose.OneIn(2))
        {
            var second = _choose.OneIn(3) ? _choose.Pick(_written) : input;
            return RealTimeTask.Triggered(name, new[] { input, second }.Distinct());
        }

        if (!_isEndless || _choose.OneIn(10))
            return RealTimeTask.Once(name, at: _choose.Time());
        if (_choose.OneIn(4))
            return RealTimeTask.Sporadic(name, _choose.Period(), DrawTimes(_choose.Time() + 10.Microseconds));

        var periodic = RealTimeTask.Periodic(name, _choose.Period(), offset: _choose.Time());
        return _choose.OneIn(3) ? periodic : periodic.SkippingWhileWaiting();
    }

    private RealTimeTask AddEvent(RealTimeTask task) =>
        _choose.Between(0, 9) switch
        {
            0 => task.Sleep(DrawSleep()),
            1 => task.Offload(Accelerator, DrawWork()),
            2 => task.Compute(DrawWork().On(BigCore, DrawWork())),
            3 => task.Compute(Work.OnlyOn(LittleCore, DrawWork())),
            4 when _written.Count > 0 => task.Poll(_choose.Pick(_written), atMost: 1),
            5 or 6 => task.Critical(DrawWork()),
            _ => task.Compute(DrawWork()),
        };

    private Work DrawWork()
    {
        var cycles = _choose.Cycles();
        return _choose.Between(0, _hasRandomDraws ? 9 : 3) switch
        {
            0 => Work.Traced(cycles, _choose.Cycles(), _choose.Cycles()),
            4 => Work.Uniform(cycles / 2, cycles),
            5 => Work.Normal(cycles, cycles / 3, most: 2 * cycles),
            6 => Work.Exponential(cycles),
            7 or 8 => Work.Sampled(cycles, _choose.Cycles(), _choose.Cycles()),
            9 when cycles > 0 => new Work(Sampler.Beta(3 * cycles, cycles, least: cycles, most: 6 * cycles)),
            _ => cycles,
        };
    }

    private Sampler DrawSleep()
    {
        var time = _choose.Time().TotalPicoseconds;
        return _choose.Between(0, _hasRandomDraws ? 2 : 1) switch
        {
            0 => Sampler.Constant(time),
            1 => Sampler.Sequence([time, 0, time / 3]),
            _ => Sampler.Uniform(0, time),
        };
    }

    private Sampler? DrawCount() =>
        _choose.Between(0, _hasRandomDraws ? 7 : 5) switch
        {
            0 => Sampler.Sequence([1, 0, _choose.Between(0, 3)]),
            1 => Sampler.Sequence([2, 0]),
            6 => Sampler.Samples([0, 1, 1, 3]),
            7 => Sampler.Uniform(0, 2),
            _ => null,
        };

    private Distribution DrawTimes(Duration mean) =>
        _choose.Between(0, _hasRandomDraws ? 3 : 0) switch
        {
            0 => mean,
            1 => Distribution.Exponential(mean),
            2 => Distribution.Normal(mean, mean / 4),
            _ => Distribution.Pareto(mean),
        };

    private Topic DrawTopic(string name, bool mayBlock) =>
        _choose.Between(0, mayBlock ? 5 : 3) switch
        {
            0 => Topic.LastValue(name),
            1 => Topic.Queue(name, _choose.Between(1, 3), WhenFull.DropOldest),
            2 => Topic.Queue(name, _choose.Between(1, 3), WhenFull.DropNewest),
            3 => Topic.Named(name),
            _ => Topic.Queue(name, _choose.Between(1, 2), WhenFull.Block),
        };

    /// <summary>Adds the replayed processes, and makes the first timer of the producer periodic.</summary>
    private Workload WithReplays()
    {
        var status = Topic.LastValue("status");
        _versions.Add(RealTimeTask.Triggered("logger", Samples).Compute(DrawWork()).Write(status));
        Chains.Add(NoMembers.Through(Producer, Server, Client));
        Chains.Add(NoMembers.Through(Producer).Through(_versions[^1]).Through(Client));

        Behaviour[] behaviours = [.. DrawBehaviours(Usual, status), .. DrawBehaviours(Other, status)];
        var plain = Workload.Of(_versions, behaviours);
        var timer = new TaskSpec("tick", Producer.Name, ReleaseKind.Timer)
        {
            Timer = TickTimer,
            Settings = new() { Period = (_choose.Period() / 2).TotalPicoseconds },
        };
        return WorkloadExtension.Of(plain, timer);
    }

    private Behaviour[] DrawBehaviours(Mode mode, Topic status)
    {
        var producer = Behaviour.Of(Producer, mode).SetTimer("tick", Duration.Zero);
        var client = Behaviour.Of(Client, mode).Read(Stage, after: _choose.Period());
        var server = Behaviour.Of(Server, mode);
        for (var count = _choose.Between(6, 12); count > 0; count--)
        {
            producer = producer.WaitForTimer("tick").Compute(_choose.Pick(1, 1, 8) * _choose.Cycles());
            for (var sample = _choose.Between(1, 3); sample > 0; sample--)
                producer = producer.Write(Samples, _choose.Size(), _choose.Cycles());

            producer = producer.Write(Server, _choose.Size());
            server = server.Read(Producer, _choose.Cycles()).Compute(_choose.Cycles());
            client = client.Read(status, _choose.Cycles()).Write(Server, _choose.Size()).Read(Server);
            server = server.Read(Client, _choose.Cycles()).Write(Client, _choose.Size());
            client = _choose.OneIn(2)
                ? client.Sleep(_choose.Period())
                : client.Write(Stage).Read(Stage, _choose.Time());
        }

        // One more process waits for the samples, and writes nothing.
        var sampleCount = producer.Events.Count(named => named.Topic is not null);
        var sink = Behaviour.Of(Process.Named("sink"), mode);
        return [producer, client, server, sink.Repeat(sampleCount, start => start.Read(Samples, _choose.Cycles()))];
    }
}
