namespace CompDse.Tests;

/// <summary>
/// A seeded design with every feature of tasks. A cycle takes a picosecond and periods are a few dozen picoseconds, so
/// that events often fall on one instant, and random draws often reach the ends of their ranges.
/// </summary>
internal sealed class RandomTaskDesign
{
    private const string Accelerator = "gpu";
    private const int RunLength = 6000;
    private static readonly Frequency Clock = 1000.GHz;

    private readonly Random _random;
    private readonly List<Host> _hosts = [];
    private readonly List<Member> _members = [];
    private readonly List<Chain> _chains = [];

    /// <summary>How likely each rare feature is. Some designs are plain, since their bounds are the tightest.</summary>
    private readonly double _variety;

    /// <summary>Times are multiples of this many picoseconds.</summary>
    private readonly int _grid;

    private readonly Design _design;

    public RandomTaskDesign(int seed)
    {
        _random = new(seed);
        _variety = Pick(0.02, 0.1, 0.2, 0.35);
        _grid = Pick(1, 1, 2, 5);
        var hostCount = Pick(1, 1, 2, 3);
        while (_hosts.Count < hostCount)
            _hosts.Add(NewHost());
        var taskCount = _random.Next(2, 5 + (2 * _hosts.Count));
        while (_members.Count < taskCount)
            _members.Add(NewMember(meanShare: Pick(0.2, 0.45, 0.8) * _hosts.Count / taskCount));

        AddSampledTopics();
        _design = Assemble();
        foreach (var member in _members)
            AddChainFrom(member);
    }

    public IReadOnlyList<Chain> Chains => _chains;

    /// <summary>The design with new offsets, which are often all zero or all close to each other.</summary>
    public Design WithRandomOffsets()
    {
        var design = _design;
        var latest = Pick(0, 2, 12, 60, 300);
        foreach (var member in _members.Where(member => member.Task.Spec.Release != ReleaseKind.Triggered))
            design = design.With(member.Task.Offset, Time(0, latest));
        return _chains.Aggregate(design, (tracking, chain) => tracking.Tracking(chain.DataAge.Max.Probe));
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private bool Rarely(double weight = 1) => Chance(_variety * weight);

    private int OnGrid(int least, int most) => _random.Next(least / _grid, (most / _grid) + 1) * _grid;

    private Duration Time(int least, int most) => new(Math.Max(least, OnGrid(least, most)));

    private Host NewHost()
    {
        var scheduler = Pick(Scheduler.Priority, Scheduler.Priority, Scheduler.EarliestDeadline, Scheduler.Fifo);
        var host = Host.Named($"h{_hosts.Count}").WithCores(Pick(1, 1, 1, 2, 3), Clock, "big").WithScheduler(scheduler);
        if (Rarely(0.5))
            host = host.WithCores(1, 700.GHz, "little");
        for (var count = Pick(0, 1, 1, 2); count > 0; count--)
            host = host.WithAccelerator(Accelerator, Clock);
        return host.WithContextSwitch(new(Rarely(1.5) ? Pick(1, 2) : 0)).WithLocalDelay(new(Rarely() ? Pick(1, 5) : 0));
    }

    private Member NewMember(double meanShare)
    {
        var name = $"{(char)('a' + _random.Next(26))}{_members.Count}";
        var member = _members.Count > 0 && Chance(0.35) ? NewTriggered(name) : NewClocked(name);
        member.Host = Pick([.. _hosts]);
        member.Cycles = Math.Max(1, OnGrid(0, (int)(2 * meanShare * member.Period)));
        if (_members.Count > 0 && Rarely())
        {
            var peer = Pick([.. _members]);
            member.Task = member.Task.RunsOn(peer.Task.Process);
            member.Host = peer.Host;
        }

        if (Chance(member.Task.Spec.IsClocked ? 0.5 : 0.8))
            member.Task = member.Task.WithDeadline(Time(5, 2 * member.Period));
        if (Rarely(2))
            member.Task = member.Task.WithoutPreemption();
        if (member.Task.Spec.IsClocked && Rarely())
            member.Task = member.Task.WithActivationLimit(Pick(1, 1, 2));
        return member;
    }

    private Member NewClocked(string name)
    {
        var period = Pick(20, 30, 40, 40, 60, 80, 120, 35, 51);
        if (Rarely(0.2))
            return new(RealTimeTask.Once(name), period);
        if (!Rarely())
        {
            var jitter = Chance(0.3) ? Time(1, Pick(period / 4, period, 3 * period)) : Duration.Zero;
            return new(RealTimeTask.Periodic(name, new(period), jitter: jitter), period);
        }

        var extra = Pick(null, Distribution.Constant(new(5)), Distribution.Exponential(new(2)));
        return new(RealTimeTask.Sporadic(name, new(period), extra), period);
    }

    private Member NewTriggered(string name)
    {
        List<Topic> triggers = [];
        List<Member> writers = [];
        var period = Pick(40, 60);
        for (var count = Rarely() ? 2 : 1; count > 0; count--)
        {
            var topic = NewTopic($"{name}-trigger{count}", lastValueChance: _variety * 1.5);
            var hasInput = Rarely() && !topic.Spec.Queue.Blocks;
            if (hasInput)
                topic = topic.WithInput(Pick(new Duration(period), Distribution.Pareto(new(period))));

            for (var writerCount = (hasInput ? 0 : 1) + (Rarely() ? 1 : 0); writerCount > 0; writerCount--)
            {
                writers.Add(Pick([.. _members]));
                writers[^1].Writes.Add(topic);
                period = writers[^1].Period;
            }

            triggers.Add(topic);
        }

        var member = new Member(RealTimeTask.Triggered(name, triggers), period);
        writers.ForEach(writer => writer.Readers.Add(member));
        if (Rarely(0.1))
            member.Reads.Add(triggers[0]);
        return member;
    }

    private Topic NewTopic(string name, double lastValueChance)
    {
        if (Chance(lastValueChance))
            return Topic.LastValue(name);
        if (Rarely(0.2))
            return Topic.Queue(name, Pick(1, 2), WhenFull.Block);

        return Rarely()
            ? Topic.Queue(name, Pick(1, 2), Pick(WhenFull.DropOldest, WhenFull.DropNewest))
            : Topic.Named(name);
    }

    private void AddSampledTopics()
    {
        for (var index = 0; index < _members.Count; index++)
        {
            var topic = NewTopic($"sampled{index}", lastValueChance: 0.85);
            var reader = Pick([.. _members]);
            reader.Reads.Add(topic);
            for (var count = Rarely(0.5) ? 2 : 1; count > 0; count--)
            {
                var writer = Pick([.. _members]);
                writer.Writes.Add(topic);
                writer.Readers.Add(reader);
            }
        }
    }

    private Work WorkOf(int most)
    {
        var least = Pick(most, most / 2, Rarely(2) ? 0 : 1);
        if (Rarely(0.05))
            return Work.Exponential(most);
        if (Rarely(0.3))
            return Work.OnlyOn("big", most);

        return Pick(Work.Sampled(least, most, most), Work.Uniform(Math.Min(least, most), most));
    }

    private RealTimeTask WithBody(Member member)
    {
        List<Func<RealTimeTask, RealTimeTask>> events = [];
        foreach (var topic in member.Reads)
        {
            var waits = topic.Spec.IsLastValue || Rarely(0.3);
            int? most = Rarely() ? 1 : null;
            events.Add(task => waits ? task.Read(topic) : task.Poll(topic, most));
        }

        var parts = Rarely(0.2) ? 0 : Pick(1, 1, 2);
        for (var part = 0; part < parts; part++)
            events.Add(task => task.Compute(WorkOf(Math.Max(1, member.Cycles / parts))));
        if (Rarely(0.7))
            events.Insert(_random.Next(events.Count + 1), task => task.Sleep(Time(0, 10)));
        if (!member.Host.Spec.Accelerators.IsEmpty && Rarely(1.5))
        {
            events.Insert(_random.Next(events.Count + 1), task =>
                task.Offload(Accelerator, Work.Uniform(0, Pick(2, 10)))
            );
        }

        foreach (var topic in member.Writes)
            events.Add(task => task.Write(topic, Pick(0, 10, 40, 120).Bytes));

        var ordered = Rarely(2) ? events.OrderBy(_ => _random.Next()).ToList() : events;
        var whole = ordered.Aggregate(member.Task, (task, next) => next(task));
        if (whole.Spec.Body.Exists(next => next.Kind == BodyEventKind.Read && next.Waits))
            return whole;

        var mayUseLet = whole.Spec.IsClocked && !member.Writes.Exists(topic => topic.Spec.Queue.Blocks);
        return mayUseLet && Chance(0.2)
            ? whole.WithCommunication(Communication.LogicalExecutionTime)
            : whole.WithCommunication(Pick(Communication.Direct, Communication.Implicit));
    }

    private Switch NewSwitch(string name)
    {
        var rate = new DataRate(Pick(40_000_000_000_000, 100_000_000_000_000));
        var delay = Time(0, 10);
        var model = Pick(
            DelayModel.ConstantDelay(delay),
            DelayModel.Congestion(delay, rate),
            DelayModel.LatencyRate(delay, rate),
            DelayModel.Ethernet(new DataRate(4 * rate.BitsPerSecond), delay, mtu: Pick(50, 100).Bytes)
        );
        return Switch.Named(name).WithModel(model);
    }

    private Design Assemble()
    {
        var near = NewSwitch("near");
        var far = NewSwitch("far");
        var platform = Platform.Empty.Add(near).Add(far).Link(near, far, Time(0, 3));
        platform = _hosts.Aggregate(platform, (known, host) => known.Add(host, on: Pick(near, near, far)));

        var replayed = Process.Named("replayed");
        Behaviour[] replays = Rarely()
            ? [Behaviour.Of(replayed).Repeat(20, body => body.Compute(9).Sleep(new(7)))]
            : [];
        var design = Workload.Of([.. _members.Select(WithBody)], replays).On(platform);
        if (replays.Length > 0)
            design = design.Map(replayed, to: Pick([.. _hosts])).With(replayed.Priority, Pick(2, 9, 9));
        foreach (var member in _members.DistinctBy(member => member.Task.Process))
            design = Place(design, member.Task.Process, member.Host);
        foreach (var host in _hosts)
        {
            design = design.With(host.WakeLatency, new(Rarely() ? Pick(1, 4) : 0));
            design = design.With(host.TimerLatency, new(Rarely() ? 1 : 0));
        }

        return design.With(Design.RunDuration, new(RunLength)).With(Design.InputRate, new(Rarely() ? 1.3 : 1));
    }

    private Design Place(Design design, Process process, Host host)
    {
        design = design.Map(process, to: host).With(process.Priority, _random.Next(6));
        if (Rarely(0.7))
            design = design.With(process.Workers, Pick(2, 3));
        if (Rarely(0.5))
            design = design.With(process.Work, new(0.77));

        // A host pins all its processes or few of them. The big cores come first, and can do all work.
        var isPartitioned = host.Spec.Accelerators.Length == 0 || host.Spec.DescribedKinds.Contains("little");
        var bigCores = host.Spec.DescribedKinds.Count(kind => kind == "big");
        return isPartitioned || Rarely(0.2)
            ? design.With(process.Affinity, CoreSet.Of(_random.Next(bigCores)))
            : design;
    }

    private void AddChainFrom(Member first)
    {
        List<Member> path = [first];
        while (path[^1].Readers.Except(path).ToArray() is { Length: > 0 } next && (path.Count == 1 || Chance(0.7)))
            path.Add(Pick(next));
        _chains.Add(Chain.Named($"from-{first.Task.Name}").Through(path.Select(member => member.Task)));
    }

    /// <summary>A task while it is being described. A triggered task has the period of one of its writers.</summary>
    private sealed class Member(RealTimeTask task, int period)
    {
        public RealTimeTask Task { get; set; } = task;

        public int Period => period;

        public Host Host { get; set; } = null!;

        public int Cycles { get; set; }

        public List<Topic> Reads { get; } = [];

        public List<Topic> Writes { get; } = [];

        public List<Member> Readers { get; } = [];
    }
}
