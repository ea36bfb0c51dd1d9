using System.Collections.Immutable;
using System.Numerics;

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

    internal ImmutableArray<Axis> Axes => _state.Axes;

    /// <summary>The makespan, and then the declared measures.</summary>
    internal ImmutableArray<NamedMeasure> Columns => _state.Columns;

    internal ImmutableArray<NamedMeasure> Measures => Columns[1..];

    internal ImmutableArray<Bound> Requirements => _state.Requirements;

    /// <summary>Null for a sweep.</summary>
    internal SearchPlan? Plan => _state.Plan;

    /// <summary>The number of designs to choose from.</summary>
    internal BigInteger Size => Plan is null ? PointCount : new SearchSpace(this, new(Base, Plan)).Size;

    internal bool HasOnePoint => _state.Size == 1;

    /// <summary>The modes that measures name, in which every design is run as well.</summary>
    internal IEnumerable<Mode> NamedModes =>
        Columns.SelectMany(column => column.Probe.Modes?.Parts ?? []).Select(part => part.Mode).Distinct();

    internal int PointCount =>
        _state.Size <= Limits.PointsInAnExperiment
            ? (int)_state.Size
            : throw new CompDseException(
                ErrorCode.TooManyPoints,
                $"the axes make more than {Limits.PointsInAnExperiment} design points, too many to run them all. Use fewer axes or values, or search them."
            );

    /// <summary>
    /// Each value of each axis is looked at once, since warnings come from single settings and not from their
    /// combinations.
    /// </summary>
    internal IEnumerable<Problem> Warnings
    {
        get
        {
            var first = new int[Axes.Length];
            var last = Axes.Select(axis => axis.Labels.Length - 1).ToArray();
            var single = Axes.SelectMany(
                (axis, at) =>
                    Enumerable.Range(1, Math.Min(axis.Labels.Length - 1, 100)).Select(value => first.With(at, value))
            );
            return WarningsAt(single.Prepend(first).Append(last).Distinct(Choices.Comparer));
        }
    }

    /// <summary>An experiment whose one point is <paramref name="design"/>. The makespan is always measured.</summary>
    public static Experiment From(Design design) =>
        new Experiment(new(design ?? throw new ArgumentNullException(nameof(design)), [], 1, [], [], null)).Add(
            new NamedMeasure(MakespanName, Design.Makespan.Probe)
        );

    /// <summary>Adds an axis that sets a parameter to each of <paramref name="values"/>.</summary>
    public Experiment Vary<T>(Parameter<T> parameter, IEnumerable<T> values)
    {
        var listed = Listed(parameter.Name, values);
        if (
            Axes.FirstOrDefault(axis =>
                listed.OfType<DelayModel>().Any(model => Switch.Overrides(parameter.Name, model, axis.Name))
            ) is
            { } earlier
        )
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{parameter.Name}' would override the axis '{earlier.Name}'. Vary the model first."
            );
        }
        return Add(
            Axis.Of(parameter.Name, listed, parameter.Apply) with
            {
                Places = parameter.Places,
                IsParameter = true,
                IsBuiltIn = !parameter.IsOpaque,
                MayOverride = parameter.Overlaps,
            }
        );
    }

    /// <summary>
    /// Adds an axis of your own: <paramref name="apply"/> makes a design for each of <paramref name="values"/>.
    /// </summary>
    public Experiment Vary<T>(string name, IEnumerable<T> values, Func<Design, T, Design> apply) =>
        Add(Axis.Of(name, Listed(name, values), apply));

    /// <summary>Adds an axis of hosts for each process that has none yet and is not pinned.</summary>
    /// <param name="hosts">The hosts to choose from; by default all of the base design's.</param>
    public Experiment VaryMapping(params IEnumerable<Host> hosts)
    {
        var choice = hosts.ToList() is { Count: > 0 } given ? given : Base.Platform.Hosts;
        return Base
            .Workload.Processes.Except(Axes.Select(axis => axis.Places).Concat(_state.Pinned))
            .Aggregate(this, (next, process) => next.Vary(process!.Host, choice));
    }

    /// <summary>Keeps a process on one host, in place of any axis of hosts that it has.</summary>
    /// <param name="process">The process.</param>
    /// <param name="to">The host. By default it stays where the base design has it, in each mode.</param>
    public Experiment Pin(Process process, Host? to = null)
    {
        Base.Workload.IndexOf(process);
        var others = Axes.RemoveAll(axis => axis.Places == process);
        var size = others.Aggregate(1.0, (product, axis) => product * axis.Labels.Length);
        var pinned = new Experiment(_state with { Axes = others, Size = size, Pinned = _state.Pinned.Add(process) });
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
    /// Runs or searches the points on the built-in engine. The results do not depend on the number of threads.
    /// </summary>
    /// <param name="jobs">The number of threads; by default one for each core.</param>
    /// <exception cref="CompDseException">
    /// A point of a sweep is invalid (if several are, the first), or one axis undoes another.
    /// </exception>
    public Results Run(int? jobs = null) => Results.Of(this, [RunShare(Shard.Whole, new(jobs))]);

    /// <summary>
    /// Compares the base design with the trace that its workload was derived from, including those of the experiment's
    /// measures that a trace shows. The axes play no part.
    /// </summary>
    /// <exception cref="CompDseException">The workload was written by hand.</exception>
    public Validation Validate() =>
        Validation.Of(Base, Base.Workload, [.. Measures.Where(measure => measure.Probe.IsObserved)]);

    internal Experiment Add(NamedMeasure measure)
    {
        RequireUnused(measure.Name, "measure");
        var next = new Experiment(_state with { Columns = Columns.Add(measure) });
        return Base.Queueing is null || measure.Probe is { IsMargin: true } or { Kind: MeasureKind.Computed }
            ? next
            : next.Add(new NamedMeasure(measure.Name + Probe.MarginSuffix, measure.Probe with { IsMargin = true }));
    }

    /// <summary>This experiment with a column for the probe, under the probe's own name if it has none yet.</summary>
    internal Experiment Taking(Probe probe) =>
        ColumnOf(probe) >= 0 ? this
        : Columns.Any(column => column.Name == probe.Name)
            ? throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the experiment has another measure '{probe.Name}' already. Name this one first, with Measure."
            )
        : Add(new NamedMeasure(probe.Name, probe));

    internal Experiment Require(Probe probe, object? atMost, object? atLeast)
    {
        var (next, bound) = Bounded(probe, atMost, atLeast);
        return new(next._state with { Requirements = Requirements.Add(bound) });
    }

    /// <summary>The points that one shard evaluates, in the order in which it asks for them.</summary>
    internal List<PointResult> RunShare(Shard shard, RunContext context)
    {
        AxisEffects.RefuseOverrides(this);
        return Plan is null ? Sweep.Run(this, shard, context) : new DesignSearch(this, context).Run(shard);
    }

    /// <summary>The warnings about the axes, and about the designs of some points.</summary>
    internal IEnumerable<Problem> WarningsAt(IEnumerable<int[]> points)
    {
        if (Base.Queueing is { } queueing)
            return [.. queueing.Source?.Problems ?? [], .. AxisEffects.Warnings(this)];

        var designs = points.Select(DesignAt).ToList();
        return
        [
            .. DesignWarnings.Of(designs),
            .. UnreadMessages.In(designs, NamedModes),
            .. AxisEffects.Warnings(this),
        ];
    }

    internal int ColumnOf(Probe probe) => Columns.Select(column => column.Probe).ToList().IndexOf(probe);

    internal int[] ChoicesAt(int point)
    {
        var choices = new int[Axes.Length];
        for (var axis = choices.Length - 1; axis >= 0; axis--)
            (point, choices[axis]) = Math.DivRem(point, Axes[axis].Labels.Length);
        return choices;
    }

    internal Design DesignAt(int point) => DesignAt(ChoicesAt(point));

    internal Design DesignAt(int[] choices)
    {
        var design = Base;
        for (var axis = 0; axis < Axes.Length; axis++)
            design = Axes[axis].Apply(design, choices[axis]);
        return design;
    }

    internal IEnumerable<KeyValuePair<string, string>> SettingsAt(int[] choices) =>
        Axes.Select((axis, at) => KeyValuePair.Create(axis.Name, axis.Labels[choices[at]]));

    /// <summary>Does something with one point's design, and has any error say which point it was.</summary>
    internal T AtPoint<T>(int[] choices, Func<Design, T> action)
    {
        try
        {
            return action(DesignAt(choices));
        }
        catch (CompDseException e)
            when (_state.Size > 1
                && (Base.Queueing is not null || (e.File is null && e.Problem.Code != ErrorCode.Deadlock))
            )
        {
            throw e.Within($"at {Wording.Settings(SettingsAt(choices))}");
        }
    }

    private static List<T> Listed<T>(string axis, IEnumerable<T> values) =>
        values.Take(Limits.PointsInAnExperiment + 1).ToList() switch
        {
            [] => throw new CompDseException(
                ErrorCode.InvalidExperiment,
                $"the axis '{axis}' has no values. Give it at least one."
            ),
            { Count: > Limits.PointsInAnExperiment } => throw new CompDseException(
                ErrorCode.TooManyPoints,
                $"the axis '{axis}' has more than {Limits.PointsInAnExperiment} values. Give it fewer."
            ),
            var list => list,
        };

    private Experiment Add(Axis axis)
    {
        RequireUnused(axis.Name, "axis");
        return new(_state with { Axes = Axes.Add(axis), Size = _state.Size * axis.Labels.Length });
    }

    private (Experiment Next, Bound Bound) Bounded(Probe probe, object? atMost, object? atLeast)
    {
        object[] limits = [.. new[] { atLeast, atMost }.OfType<object>()];
        if (
            limits.Length == 0
            || limits.Any(limit => double.IsNaN(Figure.Number(limit)))
            || Figure.Number(limits[0]) > Figure.Number(limits[^1])
        )
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{probe.Name}' has no limit, or limits that no value meets. Give a most, a least or a range."
            );
        }

        var next = Taking(probe);
        return (next, new(next.ColumnOf(probe), atLeast, atMost));
    }

    private void RequireUnused(string name, string kind)
    {
        if (Columns.Any(column => column.Name == Names.Checked(name, kind)) || Axes.Any(axis => axis.Name == name))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the experiment has a column '{name}' already. Leave this {kind} out, or rename it."
            );
        }
    }

    private sealed record State(
        Design Base,
        ImmutableArray<Axis> Axes,
        double Size,
        ImmutableArray<NamedMeasure> Columns,
        ImmutableArray<Bound> Requirements,
        SearchPlan? Plan
    )
    {
        public ImmutableArray<Process> Pinned { get; init; } = [];
    }
}
