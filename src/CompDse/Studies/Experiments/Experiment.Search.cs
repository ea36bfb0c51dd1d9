namespace CompDse;

// What makes an experiment a search.
public sealed partial class Experiment
{
    private SearchPlan Planned => Plan ?? new();

    /// <summary>
    /// Adds an objective. Without any, a search minimises the makespan; with several, it finds their Pareto front.
    /// </summary>
    public Experiment Minimise<T>(Measure<T> measure)
        where T : struct => Optimise(measure.Probe, isMaximised: false);

    /// <inheritdoc cref="Minimise"/>
    public Experiment Maximise<T>(Measure<T> measure)
        where T : struct => Optimise(measure.Probe, isMaximised: true);

    /// <summary>Has the search choose only designs in which the measure is within limits.</summary>
    public Experiment SubjectTo<T>(Measure<T> measure, T? atMost = null, T? atLeast = null)
        where T : struct => SubjectTo(measure.Probe, atMost, atLeast);

    /// <summary>Has the search keep these processes on one host.</summary>
    public Experiment KeepTogether(params IEnumerable<Process> processes) =>
        With(Planned with { Together = Planned.Together.Add(Group(processes)) });

    /// <summary>Has the search give each of these processes another host.</summary>
    public Experiment KeepApart(params IEnumerable<Process> processes) =>
        With(Planned with { Apart = Planned.Apart.Add(Group(processes)) });

    /// <summary>
    /// Says which hosts reach a device. The search keeps the processes that talk to it on those. By default they are
    /// the hosts on the device's subnet, and those from which the base design talks to it.
    /// </summary>
    public Experiment Reach(Endpoint endpoint, params IEnumerable<Host> from) =>
        With(
            Planned with
            {
                Reach = Planned.Reach.SetItem(Base.Workload.IndexOf(endpoint), [.. from.Select(Base.Platform.Resolve)]),
            }
        );

    /// <summary>
    /// Sets how the points are searched, keeping what is left out. It ends when either budget is used up; the default
    /// is 1,000 evaluations.
    /// </summary>
    /// <param name="evaluations">The most design points to simulate.</param>
    /// <param name="time">
    /// The real time after which no further ones are begun. The result then depends on the machine's speed.
    /// </param>
    /// <param name="seed">The same seed gives the same result. The default is 1.</param>
    /// <param name="strategy">By default <see cref="SearchStrategy.Default"/>.</param>
    public Experiment Search(
        int? evaluations = null,
        Duration? time = null,
        int? seed = null,
        ISearchStrategy? strategy = null
    )
    {
        if (evaluations is < 1 or > Limits.PointsInAnExperiment || time <= Duration.Zero)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a search cannot have that budget. Give it 1 to {Limits.PointsInAnExperiment} evaluations, or a time above zero."
            );
        }

        var old = Planned;
        return With(
            old with
            {
                Evaluations = evaluations ?? old.Evaluations,
                Time = time ?? old.Time,
                Seed = seed ?? old.Seed,
                Strategy = strategy ?? old.Strategy,
            }
        );
    }

    internal Experiment Optimise(Probe probe, bool isMaximised)
    {
        var next = Taking(probe);
        return Planned.Declared.Any(objective => objective.Column == next.ColumnOf(probe))
            ? throw new CompDseException(
                ErrorCode.DuplicateName,
                $"'{probe.Name}' is an objective already. Name it once."
            )
            : next.With(Planned with { Declared = Planned.Declared.Add(new(next.ColumnOf(probe), isMaximised)) });
    }

    internal Experiment SubjectTo(Probe probe, object? atMost, object? atLeast)
    {
        var (next, bound) = Bounded(probe, atMost, atLeast);
        return next.With(Planned with { Constraints = Planned.Constraints.Add(bound) });
    }

    private Experiment With(SearchPlan plan) => new(_state with { Plan = plan });

    private int[] Group(IEnumerable<Process> processes) =>
        processes.Distinct().Select(Base.Workload.IndexOf).ToArray() is { Length: > 1 } group
            ? group
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                "one process cannot be kept together or apart. Name two or more."
            );
}
