namespace CompDse;

/// <summary>Simulates the designs of an experiment in one of the model's other runs, on one thread.</summary>
internal sealed class RunEvaluator(OtherRun run, Probe[] probes)
{
    private readonly Probe[] _probes = Array.ConvertAll(probes, probe =>
        probe.Chain is { } chain ? probe with { Chain = run.CounterpartOf(chain) } : probe
    );

    /// <summary>An evaluator for each set of columns that the run was found to have, by their indices.</summary>
    private readonly Dictionary<string, WorkloadEvaluator> _evaluators = [];

    private readonly Simulator _checker = new();

    /// <summary>The workload of the last design. It differs from the model's if tasks were added.</summary>
    private Workload? _workload;

    /// <summary>The run as traced, with the tasks that were added to <see cref="_workload"/>.</summary>
    private Design _start = run.AsTraced;

    /// <summary>A run as traced, with the tasks that were added to a design.</summary>
    public static Design StartOf(OtherRun run, Design design)
    {
        var added = design.Workload.TaskSet.Tasks.Where(task => !design.Workload.Origin.TaskSet.Tasks.Contains(task));
        return run.AsTraced.MovedTo(added.Aggregate(run.AsTraced.Workload, WorkloadExtension.Of));
    }

    /// <returns>One value for each column. It is missing if the run lacks what the measure is about.</returns>
    public object[] Evaluate(Design design)
    {
        if (_workload != design.Workload)
            _start = StartOf(run, design);
        _workload = design.Workload;

        var carried = design.CarriedTo(_start);
        var columns = Enumerable.Range(0, _probes.Length).Where(column => IsTakenIn(carried, _probes[column])).ToList();
        var taken = EvaluatorOf(columns).Evaluate(carried);

        var values = new object[_probes.Length];
        Array.Fill(values, NoValue.None);
        foreach (var (column, value) in columns.Zip(taken))
            values[column] = value;
        return values;
    }

    private WorkloadEvaluator EvaluatorOf(List<int> columns)
    {
        var key = string.Join(',', columns);
        if (!_evaluators.ContainsKey(key))
            _evaluators[key] = new([.. columns.Select(column => _probes[column])]);
        return _evaluators[key];
    }

    private bool IsTakenIn(Design carried, Probe probe)
    {
        // These follow from the design alone, and a user's function may name what only the typical run has.
        if (probe.Kind is MeasureKind.Computed or MeasureKind.Cost)
            return false;
        if (probe.Kind == MeasureKind.Makespan)
            return true;

        try
        {
            _checker.Check(carried.Tracking(probe), [probe]);
            return true;
        }
        catch (CompDseException)
        {
            // A fault of the design itself shows again when the makespan is taken.
            return false;
        }
    }
}
