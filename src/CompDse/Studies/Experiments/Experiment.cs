using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// A base design, axes to vary and measures to take. Its points are all combinations of the axes' values, with the last
/// axis changing fastest. It runs them all, unless it has an objective, a constraint or a budget: then it searches
/// them. Every method returns a new experiment.
/// </summary>
public sealed partial class Experiment
{
    internal const string MakespanName = "makespan";

    private readonly State _state;

    private Experiment(State state) => _state = state;

    internal Design Base => _state.Base;

    internal IModelKind Kind => Base.Kind;

    internal ImmutableArray<Axis> Axes => _state.Axes;

    /// <summary>The primary measure of the kind of model, and then the declared measures.</summary>
    internal ImmutableArray<NamedMeasure> Columns => _state.Columns;

    /// <summary>The columns after the primary measure.</summary>
    internal ImmutableArray<NamedMeasure> Measures => Columns[1..];

    internal ImmutableArray<Bound> Requirements => _state.Requirements;

    /// <summary>What the experiment searches for, or null if it is a sweep.</summary>
    internal SearchPlan? Plan => _state.Plan;

    /// <summary>The modes that measures name, in which every design is run as well.</summary>
    internal IEnumerable<Mode> NamedModes =>
        Columns.SelectMany(column => column.Probe.Modes?.Parts ?? []).Select(part => part.Mode).Distinct();

    /// <summary>
    /// An experiment whose one point is <paramref name="design"/>. It always measures the makespan, or for a flow set
    /// the longest observed latency.
    /// </summary>
    public static Experiment From(Design design)
    {
        ArgumentNullException.ThrowIfNull(design);
        return new Experiment(new(design)).Add(design.Kind.PrimaryMeasure).WithColumnsFor(design);
    }

    /// <summary>Adds an axis that sets a parameter to each of <paramref name="values"/>.</summary>
    public Experiment Vary<T>(Parameter<T> parameter, IEnumerable<T> values)
    {
        var listed = ListValues(parameter.Name, values);
        RefuseModelAfterItsSettings(parameter.Name, listed.OfType<DelayModel>());
        var axis = Axis.Of(parameter.Name, listed, parameter.Apply) with
        {
            Places = parameter.Places,
            IsParameter = true,
            IsBuiltIn = !parameter.IsOpaque,
            MayOverride = parameter.Overlaps,
        };
        return Add(axis);
    }

    /// <summary>
    /// Adds an axis of your own: <paramref name="apply"/> makes a design for each of <paramref name="values"/>.
    /// </summary>
    public Experiment Vary<T>(string name, IEnumerable<T> values, Func<Design, T, Design> apply) =>
        Add(Axis.Of(name, ListValues(name, values), apply));

    /// <summary>
    /// Adds an axis of hosts for each process that has none yet and is not pinned. Threads move with their process,
    /// and background work stays on its host.
    /// </summary>
    /// <param name="hosts">The hosts to choose from; by default all of the base design's.</param>
    public Experiment VaryMapping(params IEnumerable<Host> hosts)
    {
        var given = hosts.ToList();
        var choices = given.Count > 0 ? given : Base.Platform.Hosts;
        var placed = Axes.Select(axis => axis.Places).OfType<Process>().Concat(_state.Pinned);
        var experiment = this;
        var independent = Base.Workload.Processes.Where(
            (process, index) => !Base.FollowsItsLeader(index) && !Base.Workload.BackgroundNames.Contains(process.Name)
        );
        foreach (var process in independent.Except(placed))
            experiment = experiment.Vary(process.Host, choices);
        return experiment;
    }

    /// <summary>Keeps a process on one host, in place of any axis of hosts that it has.</summary>
    /// <param name="process">The process.</param>
    /// <param name="to">The host. By default the process stays where the base design has it, in each mode.</param>
    public Experiment Pin(Process process, Host? to = null)
    {
        var index = Base.Workload.IndexOf(process);
        var otherAxes = Axes.RemoveAll(axis => axis.Places == process);
        var combinations = otherAxes.Aggregate(1.0, (product, axis) => product * axis.Labels.Length);
        var pinned = new Experiment(
            _state with
            {
                Base = Base.FollowsItsLeader(index) ? Base.KeepInPlace(index) : Base,
                Axes = otherAxes,
                Combinations = combinations,
                Pinned = _state.Pinned.Add(process),
            }
        );
        return to is null ? pinned : pinned.Vary(process.Host, [to]);
    }

    /// <summary>Takes a measure at every point, under <paramref name="name"/>.</summary>
    public Experiment Measure<T>(string name, Measure<T> measure)
        where T : struct => Add(new NamedMeasure(name, measure.Probe));

    /// <summary>
    /// Has the study fail, with exit code 1, unless the measure is within limits at every point of the results.
    /// </summary>
    public Experiment Require<T>(Measure<T> measure, T? atMost = null, T? atLeast = null)
        where T : struct => Require(measure.Probe, atMost, atLeast);

    /// <summary>
    /// Adds a column. A mean of replications gets a second column for the margin of its confidence interval.
    /// </summary>
    internal Experiment Add(NamedMeasure measure)
    {
        RequireUnused(measure.Name, "measure");
        var tracking = Base.Declaration is WorkloadDeclaration ? Base.Tracking(measure.Probe) : Base;
        var extended = new Experiment(_state with { Base = tracking, Columns = Columns.Add(measure) });
        return extended.WithMarginOf(measure);
    }

    /// <summary>This experiment with a column for the probe, under the probe's own name if it has none yet.</summary>
    internal Experiment Taking(Probe probe)
    {
        if (ColumnOf(probe) >= 0)
            return this;

        if (Columns.Any(column => column.Name == probe.Name))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the experiment has another measure '{probe.Name}' already. Name this one first, with Measure."
            );
        }

        return Add(new NamedMeasure(probe.Name, probe));
    }

    internal Experiment Require(Probe probe, object? atMost, object? atLeast)
    {
        RequireValidLimits(probe, atMost, atLeast);
        var measuring = Taking(probe);
        var requirement = new Bound(measuring.ColumnOf(probe), atLeast, atMost);
        return new(measuring._state with { Requirements = Requirements.Add(requirement) });
    }

    /// <summary>The index of the first column that takes a measure, or -1 if there is none.</summary>
    internal int ColumnOf(Probe probe) => Columns.Select(column => column.Probe).ToList().IndexOf(probe);

    private static List<T> ListValues<T>(string axis, IEnumerable<T> values)
    {
        var listed = values.Take(Limits.PointsInAnExperiment + 1).ToList();
        if (listed.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidExperiment,
                $"the axis '{axis}' has no values. Give it at least one."
            );
        }

        if (listed.Count > Limits.PointsInAnExperiment)
        {
            throw new CompDseException(
                ErrorCode.TooManyPoints,
                $"the axis '{axis}' has more than {Limits.PointsInAnExperiment} values. Give it fewer."
            );
        }

        return listed;
    }

    private static void RequireValidLimits(Probe probe, object? atMost, object? atLeast)
    {
        var least = atLeast is null ? double.NegativeInfinity : Figure.Number(atLeast);
        var most = atMost is null ? double.PositiveInfinity : Figure.Number(atMost);
        var hasLimit = atLeast is not null || atMost is not null;

        // The comparison is false for a limit that is not a number.
        var canBeMet = least <= most;
        if (!hasLimit || !canBeMet)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{probe.Name}' has no limit, or limits that no value meets. Give a most, a least or a range."
            );
        }
    }

    /// <summary>
    /// A switch's delay model brings its own delay and bandwidth, which would replace those of an earlier axis.
    /// </summary>
    private void RefuseModelAfterItsSettings(string name, IEnumerable<DelayModel> models)
    {
        var overridden = Axes.FirstOrDefault(axis => models.Any(model => Switch.Overrides(name, model, axis.Name)));
        if (overridden is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{name}' would override the axis '{overridden.Name}'. Vary the model first."
            );
        }
    }

    private Experiment Add(Axis axis)
    {
        RequireUnused(axis.Name, "axis");
        var combinations = _state.Combinations * axis.Labels.Length;
        return new Experiment(_state with { Axes = Axes.Add(axis), Combinations = combinations }).WithColumnsFor(axis);
    }

    private void RequireUnused(string name, string kind)
    {
        Names.Checked(name, kind);
        if (Columns.Any(column => column.Name == name) || Axes.Any(axis => axis.Name == name))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the experiment has a column '{name}' already. Leave this {kind} out, or rename it."
            );
        }
    }

    private sealed record State(Design Base)
    {
        public ImmutableArray<Axis> Axes { get; init; } = [];

        /// <summary>
        /// The product of the lengths of the axes. It is a double, as a search may have far more than a long holds.
        /// </summary>
        public double Combinations { get; init; } = 1;

        public ImmutableArray<NamedMeasure> Columns { get; init; } = [];

        public ImmutableArray<Bound> Requirements { get; init; } = [];

        public SearchPlan? Plan { get; init; }

        /// <summary>
        /// A design of the experiment that has replications, if one is known. Means then have margins.
        /// </summary>
        public Design? Replicated { get; init; }

        /// <summary>The processes that <see cref="VaryMapping"/> leaves where they are.</summary>
        public ImmutableArray<Process> Pinned { get; init; } = [];
    }
}
