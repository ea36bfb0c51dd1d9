namespace CompDse;

/// <summary>Processes that replay their events or run the jobs of tasks, on the hosts of a platform.</summary>
internal sealed class WorkloadModelKind : IModelKind
{
    public static WorkloadModelKind Instance { get; } = new();

    public NamedMeasure PrimaryMeasure { get; } = new(Experiment.MakespanName, Design.Makespan.Probe);

    public bool HasCode => true;

    public bool HasTimeline => true;

    public IEnumerable<NamedMeasure> StandardMeasuresOf(Design design)
    {
        var probe = Design.MissedDeadlines.Probe;
        var hasDeadline = design.Workload.TaskSet.Tasks.Any(task => design.SettingsOf(task).Deadline is not null);
        return hasDeadline ? [new(probe.Name, probe)] : [];
    }

    public string ModelFingerprint(Experiment experiment) => WorkloadFingerprint.Of(experiment.Base.Workload);

    public string IdentityOf(Design design)
    {
        var calls = DesignCalls.Between(design.Workload.On(Platform.Empty), design, new IdentitySpelling());
        return string.Join('\n', calls);
    }

    /// <summary>
    /// The code starts from the design as traced and uses the generated names. For a workload that was written by hand,
    /// it starts from a variable <c>workload</c>. A task that was added to the design is a variable of its name.
    /// </summary>
    public string CodeOf(Design design)
    {
        var basis = design.Workload.Origin;
        var trace = basis.Trace;
        var start = trace?.AsTraced ?? basis.On(Platform.Empty);
        var startCode = trace is null ? "workload.On(Platform.Empty)" : $"{trace.ClassName}.AsTraced";
        var addedTasks = design.Workload.Tasks.Except(basis.Tasks).Select(task => $"Add({Identifier.Of(task.Name)})");
        var calls = DesignCalls.Between(start.MovedTo(design.Workload), design, new CodeSpelling(trace));
        return CodeSpelling.Chain(startCode, [.. addedTasks, .. calls]);
    }

    // The code of a derived workload names its generated class, which leaves no doubt.
    public string? ReplacedOrigin(Design basis, Design design)
    {
        var origin = design.Workload.Origin;
        return origin.Trace is null && origin != basis.Workload.Origin ? "workload" : null;
    }

    // Replayed processes are finite, so only tasks can overload a design.
    public Overload? OverloadOf(Design design)
    {
        if (design.Workload.TaskSet.IsEmpty)
            return null;

        var overloads = TaskLoad.Unstable(design);
        return overloads.Count == 0 ? null : overloads[0] with { Excess = overloads.Sum(overload => overload.Excess) };
    }

    // A fault in the model's files, or a deadlock of its events, is the same at every point.
    public bool IsAboutOnePoint(CompDseException error) =>
        error.File is null && error.Problem.Code != ErrorCode.Deadlock;

    public IEnumerable<Problem> WarningsAbout(Experiment experiment, IEnumerable<Design> designs)
    {
        var listed = designs.ToList();
        return
        [
            .. experiment.Base.Workload.Unmodelled.Select(entry => entry.Warning),
            .. DesignWarnings.Of(listed),
            .. TaskWarnings.Of(listed),
            .. AboutUnmeasuredDeadlines(experiment, listed),
            .. UnreadMessages.In(listed, experiment.NamedModes),
            .. UncarriedChanges.In(listed, experiment.NamedModes),
        ];
    }

    public IEnumerable<Problem> WarningsAbout(Results results) =>
        [.. MissingValues.In(results).Distinct(), .. GrowingQueues.In(results), .. AboutMappingsByMode(results)];

    public IEvaluator CreateEvaluator(Experiment experiment, int threads) => new WorkloadEvaluator(experiment);

    public object Explain(Design design)
    {
        if (!Explanation.Suits(design))
            return DesignTiming.Of(design);

        var explanation = Explanation.Of(design);
        var showsTiming = design.Chains.Any(chain => design.TaskGraph.PathOf(chain).Problem is null);
        return showsTiming ? new ReplayWithChains(explanation, DesignTiming.Of(design)) : explanation;
    }

    /// <summary>An experiment cannot know in advance that a user's axis will add tasks.</summary>
    private IEnumerable<Problem> AboutUnmeasuredDeadlines(Experiment experiment, List<Design> designs)
    {
        if (designs.SelectMany(StandardMeasuresOf).Any(measure => experiment.ColumnOf(measure.Probe) < 0))
        {
            yield return new(
                ErrorCode.InvalidExperiment,
                "an axis brings in tasks with deadlines, but no column shows whether they are missed. "
                    + "Measure Design.MissedDeadlines."
            );
        }
    }

    private static IEnumerable<Problem> AboutMappingsByMode(Results results)
    {
        var experiment = results.Experiment;
        if (experiment.Plan is null)
            yield break;

        var placed = experiment.Axes.Select(axis => axis.Places).OfType<Process>();
        var moving = placed.FirstOrDefault(process => ChangesHostWithMode(experiment.Base, process));
        if (moving is not null)
        {
            yield return new(
                ErrorCode.BeyondTheTrace,
                $"the base design gives '{moving}' another host in each mode, but the search gives it one for all. "
                    + "So the start is not the base design: simulate that to compare, or leave the process without an axis."
            );
        }
    }

    private static bool ChangesHostWithMode(Design design, Process process)
    {
        var index = design.Workload.IndexOf(process);
        var hosts = design.Workload.Modes.Select((_, mode) => design.HostNameIn(mode, index)).OfType<string>();
        return hosts.Distinct().Count() > 1;
    }
}
