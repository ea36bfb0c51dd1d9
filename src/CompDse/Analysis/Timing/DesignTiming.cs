namespace CompDse;

/// <summary>
/// The response times, deadlines, chains, queues and loads of one design in its mode, as all its replications showed
/// them and as the analysis bounds them.
/// </summary>
internal sealed class DesignTiming
{
    private readonly ReplicatedMeasure _length = new(Design.Makespan.Probe);

    private DesignTiming(Design design)
    {
        Design = design;
        Overloads = TaskLoad.All(design);
        Instabilities = TaskLoad.Unstable(design);
        Queues = QueueTiming.AllOf(design);
        Hosts = [.. design.Platform.HostSpecs.Select(host => new HostTiming(host))];

        var bounds = TimingBounds.Of(design);
        Tasks = [.. design.TaskGraph.Tasks.Select(task => TimingOf(task, bounds))];

        // The graph may know an equal chain that lacks the limits of this one.
        var paths = design.Chains.Select(chain => design.TaskGraph.PathOf(chain) with { Chain = chain }).ToList();
        Chains =
        [
            .. paths.Where(path => path.Problem is null).Select(path => new ChainTiming(path, bounds.OfChain(path))),
        ];
        AbsentChains = [.. paths.Select(path => path.Problem).OfType<Problem>()];
    }

    public Design Design { get; }

    /// <summary>The length of a run, as a mean if the replications differ in it.</summary>
    public Duration Length => (Duration)_length.Value;

    /// <summary>The number of the model's runs that the figures are of.</summary>
    public int Runs { get; set; } = 1;

    /// <summary>The measures that differ from run to run. No two have the same probe.</summary>
    public IEnumerable<ReplicatedMeasure> Measures =>
        [
            _length,
            .. AllSeries.SelectMany(series => new[] { series.Mean, series.P99, series.Max }),
            .. Queues.SelectMany(queue => queue.Measures),
            .. Hosts.Select(host => host.Load),
        ];

    /// <summary>The tasks, in the order of the design's graph.</summary>
    public List<TaskTiming> Tasks { get; }

    public List<ChainTiming> Chains { get; }

    /// <summary>The model's requirements on the times of its chains.</summary>
    public List<ChainLimit> ChainLimits => field ??= [.. Chains.SelectMany(LimitsOf)];

    /// <summary>Why each of the other chains does not exist in the design's mode.</summary>
    public List<Problem> AbsentChains { get; }

    public List<QueueTiming> Queues { get; }

    public List<HostTiming> Hosts { get; }

    /// <summary>All overloads, including those that skipped releases and dropped messages relieve.</summary>
    public List<Overload> Overloads { get; }

    /// <summary>The overloads under which work piles up, so that the observed times grow with the duration.</summary>
    public List<Overload> Instabilities { get; }

    /// <summary>
    /// Missed deadlines come first and undecided ones next, each ordered by the share of the deadline that was seen.
    /// </summary>
    public IEnumerable<TaskTiming> MostCriticalFirst =>
        Tasks
            .OrderByDescending(task => task.Verdict)
            .ThenByDescending(task => task.ShareOfDeadline)
            .ThenByDescending(task => task.Responses.Longest?.Time);

    /// <summary>A warning for each task or chain whose bound a run has shown to be wrong.</summary>
    public IEnumerable<Problem> Contradictions
    {
        get
        {
            var ofTasks = Tasks.Where(task => task.ContradictsAnalysis).Select(task => task.Responses);
            var ofChains = Chains.SelectMany(chain => chain.BothSeries).Where(series => series.ExceedsBound);
            return ofTasks.Concat(ofChains).Select(Contradiction);
        }
    }

    private IEnumerable<BoundedSeries> AllSeries =>
        Tasks.Select(task => task.Responses).Concat(Chains.SelectMany(chain => chain.AllSeries));

    /// <summary>Runs every replication of a design that has tasks, topics, capacities or chains.</summary>
    /// <exception cref="CompDseException">The design is invalid, or its run does not end.</exception>
    public static DesignTiming Of(Design design)
    {
        // The analysis needs a valid design.
        var simulator = new Simulator();
        simulator.Load(design);

        var timing = new DesignTiming(design);
        var tracking = design;
        foreach (var queue in timing.Queues)
            tracking = tracking.Tracking(queue.MaxBacklog.Probe);

        for (var replication = 0; replication < design.ReplicationCount; replication++)
        {
            var length = simulator.RunReplication(tracking, replication);
            timing.Add(simulator, length, replication);
        }

        return timing;
    }

    /// <summary>The model's requirement on a series of a chain, if it has one.</summary>
    public ChainLimit? LimitOn(BoundedSeries series) => ChainLimits.Find(limit => limit.Series == series);

    /// <summary>Takes over the misses, the bounds and the instabilities of another run, where they are worse.</summary>
    public void AddWorstOf(DesignTiming other, int run)
    {
        foreach (
            var (task, namesake) in Tasks.Join(other.Tasks, task => task.Name, task => task.Name, (a, b) => (a, b))
        )
            task.AddWorstOf(namesake);
        foreach (var chain in Chains)
        {
            var same = other.Chains.Find(candidate => candidate.Name == chain.Name);
            foreach (var (series, counterpart) in chain.AllSeries.Zip(same?.AllSeries ?? []))
                series.AddWorstOf(counterpart);
        }

        if (Instabilities.Count == 0 && other.Instabilities is [var first, ..])
        {
            var named = first with
            {
                Problem = first.Problem with { Message = $"in run {run}: {first.Problem.Message}" },
            };
            Instabilities.Add(named);
            Overloads.Add(named);
        }
    }

    private static Problem Contradiction(BoundedSeries series) =>
        new(
            ErrorCode.NoBound,
            $"a run contradicts the analysis of the {series.Name}, which is a fault of CompDse. "
                + "Rely on no bound of this design, and report the fault with the model."
        );

    private TaskTiming TimingOf(TaskNode task, TimingBounds bounds)
    {
        var hasDeadline = Design.SettingsOf(task.Spec).Deadline is not null;
        return new(Design, task, bounds.ResponseOf(task), isProven: hasDeadline && bounds.ProvesDeadlineOf(task));
    }

    private IEnumerable<ChainLimit> LimitsOf(ChainTiming chain)
    {
        var canBeProven = Design.Workload.Unmodelled.Count == 0;
        if (chain.Path.Chain.ReactionLimit is { } reaction)
            yield return new(chain.Reactions, new(reaction), canBeProven);
        if (chain.Path.Chain.AgeLimit is { } age)
            yield return new(chain.Ages, new(age), canBeProven);
    }

    private void Add(Simulator simulator, Duration length, int replication)
    {
        var jobs = simulator.Jobs;
        _length.Add(length);
        foreach (var task in Tasks)
            task.Add(jobs.Tasks[task.Node.Index], replication);
        foreach (var chain in Chains)
            chain.Add(jobs.Chains.Find(chain.Path.Chain)!, replication);
        foreach (var queue in Queues)
            queue.Add(new JobMeasurement(jobs, length.TotalPicoseconds));
        foreach (var host in Hosts)
            host.Add(simulator, length);
    }
}
