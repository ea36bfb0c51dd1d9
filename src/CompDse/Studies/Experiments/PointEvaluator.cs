namespace CompDse;

/// <summary>
/// Evaluates one point after another on one thread, with the evaluator of each design's kind of model.
/// </summary>
internal sealed class PointEvaluator
{
    private readonly Experiment _experiment;
    private readonly int _threadsPerPoint;
    private readonly Dictionary<IModelKind, IEvaluator> _evaluators = [];

    /// <summary>This delegate is made once, since a point may allocate very little.</summary>
    private readonly Func<Design, Evaluation> _evaluateDesign;

    public PointEvaluator(Experiment experiment, int threadsPerPoint = 1)
    {
        _experiment = experiment;
        _threadsPerPoint = threadsPerPoint;
        _evaluateDesign = Evaluate;
    }

    public Evaluation Evaluate(int[] choices) => _experiment.AtPoint(choices, _evaluateDesign);

    /// <summary>
    /// The evaluator for a design. A user's axis may give designs of another kind than the base design's.
    /// </summary>
    public IEvaluator For(Design design)
    {
        if (_evaluators.TryGetValue(design.Kind, out var known))
            return known;

        var created = design.Kind.CreateEvaluator(_experiment, _threadsPerPoint);
        _evaluators.Add(design.Kind, created);
        return created;
    }

    private Evaluation Evaluate(Design design)
    {
        try
        {
            var evaluator = For(design);
            return evaluator.SampleRuns(design) is { } samples
                ? Evaluation.Of(samples, _experiment)
                : new(evaluator.Evaluate(design));
        }
        catch (CompDseException error) when (MakesPointUnstable(error.Problem.Code))
        {
            return new(_experiment.UnstableValues(error.Problem));
        }
    }

    // A search may well try a capacity that is too small, or a mapping that starves a process, and must then go on.
    private bool MakesPointUnstable(ErrorCode code) =>
        code == ErrorCode.Overload
        || (_experiment.Plan is not null && code is ErrorCode.QueueDeadlock or ErrorCode.EndlessRun);
}
