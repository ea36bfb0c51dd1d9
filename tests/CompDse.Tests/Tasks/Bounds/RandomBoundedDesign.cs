namespace CompDse.Tests;

/// <summary>
/// A seeded design with every feature of tasks. A cycle takes a picosecond and periods are a few dozen picoseconds, so
/// that events often fall on one instant, and random draws often reach the ends of their ranges.
/// </summary>
internal sealed class RandomBoundedDesign
{
    private const int RunLength = 6000;

    private readonly RandomChoices _random;
    private readonly List<Host> _hosts;
    private readonly List<Member> _members = [];
    private readonly List<Chain> _chains = [];

    private readonly Design _design;

    public RandomBoundedDesign(int seed)
    {
        _random = new(seed);
        _hosts = RandomBoundedPlatform.Hosts(_random);
        var cores = _random.Stresses(TaskFeature.SharedCores)
            ? _hosts.Sum(host => host.Spec.Cores.Length)
            : _hosts.Count;
        var taskCount = 2 + _random.Below(3 + (2 * cores));
        while (_members.Count < taskCount)
            _members.Add(NewMember(meanShare: _random.Pick(0.2, 0.45, 0.8) * cores / taskCount));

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
        var latest = _random.Pick(0, 2, 12, 60, 300);
        foreach (var member in _members.Where(member => member.Task.Spec.Release != ReleaseKind.Triggered))
            design = design.With(member.Task.Offset, _random.Time(0, latest));
        return _chains.Aggregate(design, (tracking, chain) => tracking.Tracking(chain.DataAge.Max.Probe));
    }

    private Member NewMember(double meanShare)
    {
        var name = $"{(char)('a' + _random.Below(26))}{_members.Count}";
        var member =
            _members.Count > 0 && _random.Chance(_random.Stresses(TaskFeature.Network) ? 0.6 : 0.3)
                ? NewTriggered(name)
                : NewClocked(name);
        member.Host = _random.Pick([.. _hosts]);
        member.Cycles = Math.Max(1, _random.OnGrid(0, (int)(2 * meanShare * member.Period)));
        if (_members.Count > 0 && _random.Has(TaskFeature.Executors))
        {
            var peer = _random.Pick([.. _members]);
            member.Task = member.Task.RunsOn(peer.Task.Process);
            member.Host = peer.Host;
        }

        if (_random.Chance(member.Task.Spec.IsClocked ? 0.5 : 0.8))
            member.Task = member.Task.WithDeadline(_random.Time(5, 2 * member.Period));
        if (_random.Has(TaskFeature.NonPreemption))
            member.Task = member.Task.WithoutPreemption();
        if (member.Task.Spec.IsClocked && _random.Rarely())
            member.Task = member.Task.WithActivationLimit(_random.Pick(1, 1, 2));
        if (member.Task.Spec.IsClocked && _random.Rarely())
            member.Task = member.Task.SkippingWhileWaiting();
        return member;
    }

    private Member NewClocked(string name)
    {
        var period = _random.Pick(20, 30, 40, 40, 60, 80, 120, 35, 51);
        if (_random.Rarely(0.2))
            return new(RealTimeTask.Once(name), period);
        if (!_random.Rarely())
        {
            var jitter =
                _random.Has(TaskFeature.Jitter) || _random.Chance(0.15)
                    ? _random.Time(1, _random.Pick(period / 4, period, 3 * period))
                    : Duration.Zero;
            return new(RealTimeTask.Periodic(name, new(period), jitter: jitter), period);
        }

        var extra = _random.Pick(null, Distribution.Constant(new(5)), Distribution.Exponential(new(2)));
        return new(RealTimeTask.Sporadic(name, new(period), extra), period);
    }

    private Member NewTriggered(string name)
    {
        List<Topic> triggers = [];
        List<Member> writers = [];
        var period = _random.Pick(40, 60);
        for (var count = _random.Rarely() ? 2 : 1; count > 0; count--)
        {
            var topic = NewTopic($"{name}-trigger{count}", lastValueChance: 0.25);
            var hasInput = _random.Rarely() && !topic.Spec.Queue.Blocks;
            if (hasInput)
                topic = topic.WithInput(_random.Pick(new Duration(period), Distribution.Pareto(new(period))));

            for (var writerCount = (hasInput ? 0 : 1) + (_random.Rarely() ? 1 : 0); writerCount > 0; writerCount--)
            {
                writers.Add(_random.Pick([.. _members]));
                writers[^1].Writes.Add(topic);
                period = writers[^1].Period;
            }

            triggers.Add(topic);
        }

        var member = new Member(RealTimeTask.Triggered(name, triggers), period);
        writers.ForEach(writer => writer.Readers.Add(member));
        if (_random.Rarely(0.1))
            member.Reads.Add(triggers[0]);
        return member;
    }

    private Topic NewTopic(string name, double lastValueChance)
    {
        if (_random.Chance(lastValueChance))
            return Topic.LastValue(name);
        if (_random.Rarely(0.2))
            return Topic.Queue(name, _random.Pick(1, 2), WhenFull.Block);

        return _random.Rarely()
            ? Topic.Queue(name, _random.Pick(1, 2), _random.Pick(WhenFull.DropOldest, WhenFull.DropNewest))
            : Topic.Named(name);
    }

    private void AddSampledTopics()
    {
        for (var index = 0; index < _members.Count; index++)
        {
            var topic = NewTopic($"sampled{index}", lastValueChance: 0.85);
            var reader = _random.Pick([.. _members]);
            reader.Reads.Add(topic);
            for (var count = _random.Rarely(0.5) ? 2 : 1; count > 0; count--)
            {
                var writer = _random.Pick([.. _members]);
                writer.Writes.Add(topic);
                writer.Readers.Add(reader);
            }
        }
    }

    private Work WorkOf(int most)
    {
        var least = _random.Pick(most, most / 2, _random.Has(TaskFeature.EmptySteps) ? 0 : 1);
        if (_random.Rarely(0.05))
            return Work.Exponential(most);
        if (_random.Rarely(0.3))
            return Work.OnlyOn("big", most);

        return _random.Pick(Work.Sampled(least, most, most), Work.Uniform(Math.Min(least, most), most));
    }

    private Sampler? NewCount() =>
        _random.Has(TaskFeature.WriteCounts)
            ? _random.Pick(Sampler.Sequence([1, 0, 0]), Sampler.Samples([0, 1, 2]), Sampler.Uniform(1, 2))
            : null;

    private RealTimeTask WithBody(Member member)
    {
        List<Func<RealTimeTask, RealTimeTask>> events = [];
        foreach (var topic in member.Reads)
        {
            var waits = topic.Spec.IsLastValue || _random.Rarely(0.3);
            int? most = _random.Rarely() ? 1 : null;
            events.Add(task => waits ? task.Read(topic) : task.Poll(topic, most));
        }

        var parts = _random.Has(TaskFeature.EmptySteps) ? _random.Pick(0, 2, 2) : _random.Pick(1, 1, 2);
        for (var part = 0; part < parts; part++)
        {
            events.Add(task =>
                task.Critical(WorkOf(Math.Max(1, member.Cycles / parts)), _random.Has(TaskFeature.CriticalSections))
            );
        }

        if (_random.Has(TaskFeature.Sleeps))
        {
            var longest = _random.Time(0, _random.Pick(4, member.Period / 2)).TotalPicoseconds;
            var sleep = Sampler.Sequence([longest, _random.Pick(0, longest), longest]);
            events.Insert(_random.Below(events.Count + 1), task => task.Sleep(sleep));
        }

        if (!member.Host.Spec.Accelerators.IsEmpty && _random.Has(TaskFeature.Offloads))
        {
            events.Insert(_random.Below(events.Count + 1), task =>
                task.Offload(RandomBoundedPlatform.Accelerator, Work.Sampled(1, _random.Pick(2, member.Period / 3)))
            );
        }

        foreach (var topic in member.Writes)
            events.Add(task => task.Write(topic, _random.Pick(0, 10, 40, 120).Bytes).WithCount(NewCount()));

        var ordered =
            _random.Has(TaskFeature.EmptySteps) || _random.Rarely()
                ? events.OrderBy(_ => _random.Below(100)).ToList()
                : events;
        var whole = ordered.Aggregate(member.Task, (task, next) => next(task));
        if (whole.Spec.Body.Exists(next => next.Kind == BodyEventKind.Read && next.Waits))
            return whole;

        var mayUseLet = whole.Spec.IsClocked && !member.Writes.Exists(topic => topic.Spec.Queue.Blocks);
        return mayUseLet && _random.Chance(0.2)
            ? whole.WithCommunication(Communication.LogicalExecutionTime)
            : whole.WithCommunication(_random.Pick(Communication.Direct, Communication.Implicit));
    }

    private Design Assemble()
    {
        var replayed = Process.Named("replayed");
        Behaviour[] replays = _random.Rarely()
            ? [Behaviour.Of(replayed).Repeat(20, body => body.Compute(9).Sleep(new(7)))]
            : [];
        var design = Workload
            .Of([.. _members.Select(WithBody)], replays)
            .On(RandomBoundedPlatform.Joining(_hosts, _random));
        if (replays.Length > 0)
            design = design.Map(replayed, to: _random.Pick([.. _hosts])).With(replayed.Priority, _random.Pick(2, 9, 9));
        foreach (var member in _members.DistinctBy(member => member.Task.Process))
            design = Place(design, member.Task.Process, member.Host);
        foreach (var host in _hosts)
        {
            design = design.With(host.WakeLatency, new(_random.Has(TaskFeature.Overheads) ? _random.Pick(1, 4) : 0));
            design = design.With(host.TimerLatency, new(_random.Rarely() ? 1 : 0));
            design = design.With(host.RemoteWakeCost, new(_random.Rarely() ? 2 : 0));
        }

        return design.With(Design.RunDuration, new(RunLength)).With(Design.InputRate, new(_random.Rarely() ? 1.3 : 1));
    }

    private Design Place(Design design, Process process, Host host)
    {
        design = design.Map(process, to: host).With(process.Priority, _random.Below(6));
        if (_random.Has(TaskFeature.Pools))
            design = design.With(process.Workers, _random.Pick(2, 3));
        if (_random.Rarely(0.5))
            design = design.With(process.Work, new(0.77));

        // A host pins all its processes or few of them. The big cores come first, and can do all work.
        var isPartitioned = host.Spec.Described.Kinds.Contains("little") || !_random.Stresses(TaskFeature.SharedCores);
        var bigCores = host.Spec.Described.Kinds.Count(kind => kind == "big");
        return isPartitioned || _random.Rarely(0.2)
            ? design.With(process.Affinity, CoreSet.Of(_random.Below(bigCores)))
            : design;
    }

    private void AddChainFrom(Member first)
    {
        List<Member> path = [first];
        while (
            path[^1].Readers.Except(path).ToArray() is { Length: > 0 } next && (path.Count == 1 || _random.Chance(0.7))
        )
            path.Add(_random.Pick(next));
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
