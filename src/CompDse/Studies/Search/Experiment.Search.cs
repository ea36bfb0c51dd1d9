namespace CompDse;

// The methods that make an experiment a search.
public sealed partial class Experiment
{
    private SearchPlan PlanSoFar =>
        Plan ?? new() { UsualColumn = UsualColumn, Together = [.. Base.Workload.Groups.WithoutLeader] };

    /// <summary>
    /// The column by which points are compared if there is no objective. All points have the same makespan if only the
    /// duration ends their runs, so their missed deadlines count instead.
    /// </summary>
    internal int UsualColumn => Base.RunsForItsDuration ? Math.Max(ColumnOf(Design.MissedDeadlines.Probe), 0) : 0;

    /// <summary>
    /// Adds an objective. Without any, a search minimises the measure that every experiment takes, such as the
    /// makespan. With several, it finds their Pareto front.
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
        With(PlanSoFar with { Together = PlanSoFar.Together.Add(GroupOf(processes)) });

    /// <summary>Has the search give each of these processes another host.</summary>
    public Experiment KeepApart(params IEnumerable<Process> processes) =>
        With(PlanSoFar with { Apart = PlanSoFar.Apart.Add(GroupOf(processes)) });

    /// <summary>
    /// Says which hosts reach a device. The search keeps the processes that talk to the device on those hosts. By
    /// default they are the hosts on the device's subnet, and the hosts from which the base design talks to it.
    /// </summary>
    public Experiment Reach(Endpoint endpoint, params IEnumerable<Host> from)
    {
        var device = Base.Workload.IndexOf(endpoint);
        string[] hosts = [.. from.Select(Base.Platform.Resolve)];
        return With(PlanSoFar with { Reach = PlanSoFar.Reach.SetItem(device, hosts) });
    }

    /// <summary>
    /// Sets how the points are searched, keeping the settings that are left out. The search ends when either budget is
    /// used up; the default is 1,000 evaluations.
    /// </summary>
    /// <param name="evaluations">The most design points to simulate.</param>
    /// <param name="time">
    /// The real time after which no further evaluations are begun. The result then depends on the machine's speed.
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
                $"a search cannot have that budget. Give it 1 to {Limits.PointsInAnExperiment} evaluations, "
                    + "or a time above zero."
            );
        }

        var plan = PlanSoFar;
        return With(
            plan with
            {
                Evaluations = evaluations ?? plan.Evaluations,
                Time = time ?? plan.Time,
                Seed = seed ?? plan.Seed,
                Strategy = strategy ?? plan.Strategy,
            }
        );
    }

    internal Experiment Optimise(Probe probe, bool isMaximised)
    {
        var measuring = Taking(probe);
        var column = measuring.ColumnOf(probe);
        if (PlanSoFar.Declared.Any(objective => objective.Column == column))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"'{probe.Name}' is an objective already. Name it once."
            );
        }
        return measuring.With(PlanSoFar with { Declared = PlanSoFar.Declared.Add(new(column, isMaximised)) });
    }

    internal Experiment SubjectTo(Probe probe, object? atMost, object? atLeast)
    {
        RequireValidLimits(probe, atMost, atLeast);
        var measuring = Taking(probe);
        var constraint = new Bound(measuring.ColumnOf(probe), atLeast, atMost);
        return measuring.With(PlanSoFar with { Constraints = PlanSoFar.Constraints.Add(constraint) });
    }

    private Experiment With(SearchPlan plan) => new(_state with { Plan = plan });

    /// <summary>The indices of processes that a rule is about.</summary>
    private int[] GroupOf(IEnumerable<Process> processes)
    {
        int[] group = [.. processes.Distinct().Select(Base.Workload.IndexOf)];
        if (group.Length < 2)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "one process cannot be kept together or apart. Name two or more."
            );
        }
        return group;
    }
}
