namespace CompDse.Tests;

/// <summary>
/// A seeded workload with tasks under several unrelated designs, with every measure that comes from a run. The recorded
/// results depend on the order of the random choices.
/// </summary>
internal sealed class RandomTaskExperiment
{
    private const int SeedCount = 40;
    private const int DesignsEach = 6;

    /// <summary>A workload is given up if so many of its designs do not have enough with results among them.</summary>
    private const int MostAttempts = 30;

    private readonly SeededChoices _choose;
    private readonly RandomTaskWorkload _model;

    private RandomTaskExperiment(SeededChoices choose, RandomTaskWorkload model)
    {
        _choose = choose;
        _model = model;
    }

    private Workload Workload => _model.Workload;

    /// <summary>The experiment of each seed.</summary>
    public static IReadOnlyList<Experiment> All { get; } = [.. Enumerable.Range(0, SeedCount).Select(Create)];

    private static Experiment Create(int seed)
    {
        // Each kind of workload comes under even and odd seeds.
        var kind = seed / 2 % 5;
        var choose = new SeededChoices(seed);
        Experiment? experiment = null;
        while (experiment is null)
        {
            var model = new RandomTaskWorkload(choose, hasReplays: kind >= 2, isEndless: kind != 4);
            experiment = new RandomTaskExperiment(choose, model).TryCreate();
        }

        return experiment;
    }

    private Experiment? TryCreate()
    {
        var designs = Enumerable.Range(0, MostAttempts).Select(_ => DrawDesign()).Where(HasResults);
        var chosen = designs.Take(DesignsEach).ToList();
        if (chosen.Count < DesignsEach)
            return null;

        var experiment = Experiment
            .From(chosen[0])
            .Vary("design", Enumerable.Range(0, DesignsEach), (_, index) => chosen[index]);
        foreach (var (index, probe) in Probes().Index())
            experiment = experiment.Add(new($"m{index}", probe));
        return experiment;
    }

    /// <summary>
    /// Leaves out the designs that have no deadline to measure, are overloaded, deadlock or do not end. Any other error
    /// fails the test.
    /// </summary>
    private static bool HasResults(Design design)
    {
        if (!design.Kind.StandardMeasuresOf(design).Any() || design.Kind.OverloadOf(design) is not null)
            return false;

        try
        {
            var simulator = new Simulator();
            for (var replication = 0; replication < design.ReplicationCount; replication++)
                simulator.RunReplication(design, replication);
            return true;
        }
        catch (CompDseException error) when (error.Problem.Code is ErrorCode.QueueDeadlock or ErrorCode.EndlessRun)
        {
            return false;
        }
    }

    private Design DrawDesign()
    {
        var platform = new RandomMixedPlatform(_choose).Draw();
        var design = Workload
            .On(platform)
            .In(_choose.Pick(Workload.Modes))
            .With(Design.RunDuration, _choose.Between(4, 12) * _choose.Period())
            .With(Design.InputRate, _choose.Share())
            .With(Design.Seed, _choose.Between(-5, 1000))
            .With(Design.Replications, 2);
        foreach (var process in Workload.Processes)
            design = Place(design, process, _choose.Pick(platform.Hosts));
        foreach (var task in design.TaskGraph.Tasks)
            design = Tune(design, task);
        foreach (var topic in Workload.TaskSet.Topics.Where(topic => topic.Queue.IsBounded && !topic.IsLastValue))
            design = design.With(new Topic(topic).Capacity, _choose.Between(1, 3));
        return _model.HasReplays ? TuneReplays(design) : design;
    }

    private Design Place(Design design, Process process, Host host)
    {
        var littleCore = Enumerable
            .Range(0, host.Spec.Cores.Length)
            .Last(core => host.Spec.KindOf(core) == RandomTaskWorkload.LittleCore);
        design = design
            .Map(process, host)
            .With(process.Affinity, _choose.OneIn(4) ? CoreSet.Of(littleCore) : CoreSet.Any)
            .With(process.Priority, _choose.Between(0, 3))
            .With(process.Nice, _choose.Pick(0, 0, _choose.Between(-10, 10)))
            .With(process.Work, _choose.Share());

        var runsTasks = !design.TaskGraph.IsReplayed[Workload.IndexOf(process)];
        return runsTasks ? design.With(process.Workers, _choose.Pick(1, 1, 2, 3)) : design;
    }

    private Design Tune(Design design, TaskNode node)
    {
        var task = new RealTimeTask(node.Spec);
        var release = node.Spec.Release;
        if (_choose.OneIn(2))
            design = design.With(task.Deadline, _choose.Period() / _choose.Pick(1, 2, 4));
        if (release != ReleaseKind.Triggered && _choose.OneIn(3))
            design = design.With(task.Offset, _choose.Time());
        if (release == ReleaseKind.Timer)
            return _choose.OneIn(2) ? design.With(task.ActivationLimit, 1) : design;

        if (node.Spec.IsClocked && _choose.OneIn(2))
            design = design.With(task.ActivationLimit, _choose.Between(1, 2)).With(task.Period, _choose.Period() / 2);
        if (release == ReleaseKind.Periodic && _choose.OneIn(8))
            design = design.With(task.Jitter, _choose.Pick(_choose.Time(), _choose.Period()));
        return design
            .With(task.Preemptive, !_choose.OneIn(3))
            .With(task.Communication, _choose.Pick(CommunicationsOf(node, design)));
    }

    private static List<Communication> CommunicationsOf(TaskNode task, Design design)
    {
        var graph = design.TaskGraph;
        if (task.Steps.Any(step => step.AwaitedInbox != JobStep.NoInbox))
            return [Communication.Direct];

        var written = task.Writes.Select(write => graph.Topics[graph.Outlets[write.Outlet].Topic]);
        if (!task.Spec.IsClocked || written.Any(topic => design.QueueOf(topic).Blocks))
            return [Communication.Direct, Communication.Implicit];
        return [.. Enum.GetValues<Communication>()];
    }

    private Design TuneReplays(Design design)
    {
        var server = RandomTaskWorkload.Server;
        design = design
            .With(server.Order, _choose.Pick(ReadOrder.Traced, ReadOrder.Relaxed))
            .With(Stage.Delays, _choose.Share());
        return _choose.OneIn(2) ? design.With(ToServer.Capacity, _choose.Between(1, 2)) : design;
    }

    private static Channel ToServer => Channel.Between(RandomTaskWorkload.Producer, RandomTaskWorkload.Server);

    private List<Probe> Probes()
    {
        List<Probe> probes = [RandomMixedPlatform.FirstHost.Utilisation.Probe];
        foreach (var task in Workload.Tasks)
        {
            probes.AddRange(StatisticsOf(task.ResponseTime, limit: _choose.Period() / 4));
            probes.Add(_choose.Pick(StatisticsOf(task.Interval, limit: _choose.Period())));
            probes.AddRange(task.SkippedReleases.Probe, task.Throughput.Probe);
            if (task.Spec.Settings.Deadline is not null)
                probes.Add(task.DeadlineMisses.Probe);
        }

        foreach (var chain in _model.Chains.TakeLast(4))
        {
            probes.AddRange(StatisticsOf(chain.ReactionTime, limit: _choose.Period()));
            probes.AddRange(StatisticsOf(chain.DataAge, limit: _choose.Period()));
            probes.Add(_choose.Pick(StatisticsOf(chain.Latency, limit: _choose.Period())));
        }

        foreach (var topic in ReadTopics())
        {
            probes.AddRange(StatisticsOf(topic.Backlog, limit: 1));
            probes.Add(_choose.Pick(StatisticsOf(topic.BacklogBytes, limit: 400)));
            probes.AddRange(topic.Drops.Probe, topic.Throughput.Probe);
        }

        if (_model.HasReplays)
        {
            probes.AddRange(StatisticsOf(ToServer.Backlog, limit: 0));
            probes.AddRange(ToServer.BacklogBytes.Mean.Probe, ToServer.MeanInterval.Probe);
            probes.Add(ToServer.MaxLatencyTo(ToServer).Probe);
        }

        return probes;
    }

    /// <summary>The topics that have a reader in every mode.</summary>
    private IEnumerable<Topic> ReadTopics()
    {
        var graphs = Workload.Modes.Select((_, mode) => Workload.TaskGraphOf(mode)).ToList();
        return Workload
            .TaskSet.Topics.Where(topic => graphs.TrueForAll(graph => graph.TopicNamed(topic.Name).Inboxes.Count > 0))
            .Select(topic => new Topic(topic));
    }

    private Probe[] StatisticsOf<T>(Series<T> series, T limit)
        where T : struct =>
        [
            series.Mean.Probe,
            series.Max.Probe,
            series.Percentile(_choose.Pick(10, 50, 90, 99.9).Percent).Probe,
            series.CountAbove(limit).Probe,
        ];
}
