namespace CompDse.Tests;

/// <summary>Seeded designs that between them use everything that a stored model can say of tasks.</summary>
internal sealed class RandomTaskDesign(int seed)
{
    private const string Big = "big, fast";
    private const string Little = "little";

    private static readonly Mode Day = Mode.Named("day");
    private static readonly Mode Night = Mode.Named("night (2)");
    private static readonly Process Pool = Process.Named("pool #1");

    private readonly Random _random = new(seed);

    public static Chain Chain { get; } =
        Chain.Named("first to last").Through(RealTimeTask.Named("source"), RealTimeTask.Named("join"));

    public Design Create()
    {
        var state = Topic.LastValue("state=\"on\"");
        var frames = Topic.Queue("/camera/frames", _random.Next(1, 4), OneOf(WhenFull.DropOldest, WhenFull.DropNewest));
        var requests = Topic.Named("requests").WithInput(Times(), _random.Next(2000).Bytes);
        var log = Topic.Named("log");
        RealTimeTask[] tasks =
        [
            Periodic("source").Compute(Cycles()).Write(frames, 1234.Bytes).Write(state).WithCount(Count()),
            Periodic("by mode").In(Day).Read(state).Compute(Cycles().On(Big, Cycles())),
            Periodic("by mode").In(Night).Poll(frames, OneOf<int?>(null, 2)).Offload("gpu", Cycles()),
            RealTimeTask.Sporadic("irq", 3.Milliseconds, OneOf(null, Times())).Compute(Work.OnlyOn(Little, Cycles())),
            RealTimeTask.Triggered("join", frames, requests).RunsOn(Pool).Sleep(7.Microseconds).Compute(Cycles()),
            RealTimeTask.Triggered("logger", log).In(Day).RunsOn(Pool).Compute(Cycles().On("unused", 5)),
            RealTimeTask.Once("start", at: _random.Next(500).Microseconds).Read(frames).Critical(Cycles()),
        ];
        Behaviour[] behaviours =
        [
            Behaviour.Of(A, Day).Repeat(3, body => body.Read(frames, 70).Write(B, 9.Bytes).Write(log, 20.Bytes, 30)),
            Behaviour.Of(B, Day).Repeat(3, body => body.Read(A, 400_000)),
        ];

        var first = HostNamed("first");
        var second = HostNamed("second");
        var lan = Switch.Named("lan").WithDelay(20.Microseconds).WithBandwidth(100.Mbps);
        var design = Workload.Of(tasks, behaviours).On(Platform.Empty.Add(lan).Add(first, lan).Add(second, lan));
        foreach (var process in design.Workload.Processes)
            design = design.Map(process, OneOf(first, second), Day).Map(process, OneOf(first, second), Night);

        return design
            .With(Pool.Workers, _random.Next(1, 4))
            .With(Pool.Affinity, OneOf(CoreSet.Any, CoreSet.Of(0, 2)))
            .With(Pool.Nice, _random.Next(-5, 5))
            .With(frames.Capacity, _random.Next(1, 4))
            .With(Channel.Between(A, B).Capacity, _random.Next(1, 3))
            .With(tasks[0].Period, _random.Next(1500, 4000).Microseconds)
            .With(Design.RunDuration, 60.Milliseconds)
            .Tracking(Chain.DataAge.Max.Probe);
    }

    private T OneOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private Host HostNamed(string name) =>
        Host.Named(name)
            .WithCores(1, OneOf(1.GHz, 3.GHz))
            .WithCores(1, 2.GHz, Big)
            .WithCores(_random.Next(1, 3), 1.GHz, Little)
            .WithAccelerator("gpu", 700.MHz)
            .WithScheduler(OneOf(Scheduler.Fifo, Scheduler.Priority, Scheduler.EarliestDeadline, Scheduler.Fair))
            .WithContextSwitch(_random.Next(3).Microseconds)
            .WithLocalDelay(_random.Next(3).Microseconds);

    private RealTimeTask Periodic(string name)
    {
        var period = _random.Next(1000, 5000).Microseconds;
        var task = RealTimeTask
            .Periodic(name, period, offset: _random.Next(900).Microseconds, jitter: OneOf(0, 200).Microseconds)
            .WithPriority(name.Length)
            .WithCommunication(OneOf(Enum.GetValues<Communication>()));
        return OneOf(task, task.WithDeadline(900.Microseconds), task.WithActivationLimit(1), task.WithoutPreemption());
    }

    private Work Cycles()
    {
        var mean = _random.Next(50_000, 500_000);
        var values = Enumerable.Range(0, OneOf(1, 3, 20)).Select(_ => _random.NextInt64(2 * mean)).ToList();
        return OneOf<Func<Work>>(
            () => mean,
            () => Work.Uniform(mean / 2, mean),
            () => Work.Normal(mean, mean / 4, least: 10, most: OneOf<long?>(null, 2 * mean)),
            () => Work.Exponential(mean),
            () => Work.Sampled(values),
            () => Work.Traced(values)
        )();
    }

    private Sampler? Count() =>
        OneOf(null, Sampler.Uniform(0, 2), Sampler.Sequence([1, 0]), Sampler.Samples([1, 0, 2, 0, 1, 1, 0, 0, 1]));

    private Distribution Times()
    {
        var mean = _random.Next(1000, 4000).Microseconds;
        return OneOf(
            Distribution.Constant(mean),
            Distribution.Exponential(mean),
            Distribution.Normal(mean, 300.Microseconds),
            Distribution.Pareto(mean, shape: 2 + _random.NextDouble())
        );
    }
}
