namespace CompDse;

/// <summary>
/// Evaluates batches of an experiment's points on several threads, each with an evaluator of its own. It saves each
/// point as it comes, and takes from the checkpoint what an earlier run has saved.
/// </summary>
internal sealed class EvaluationPool(Experiment experiment, RunContext context)
{
    private readonly PointEvaluator?[] _evaluators = new PointEvaluator[context.Threads];

    // Several points keep the threads busy side by side. A single point may use them all.
    private readonly int _threadsPerPoint = experiment.HasOnePoint ? context.Threads : 1;

    public bool HasSaved(int[] choices) => context.Saved?.Find(SavedPoint.KeyOf(choices)) is not null;

    /// <param name="count">The number of points in the batch.</param>
    /// <param name="choicesAt">Gives the choices of the point at an index of the batch.</param>
    public PointResult[] Evaluate(int count, Func<int, int[]> choicesAt)
    {
        var results = new PointResult[count];
        ParallelTasks.Run(count, _evaluators.Length, (thread, index) =>
            results[index] = Evaluate(choicesAt(index), thread)
        );
        return results;
    }

    private PointResult Evaluate(int[] choices, int thread)
    {
        var saved = context.Saved?.Find(SavedPoint.KeyOf(choices));
        var point = saved is null ? EvaluateAndSave(choices, thread) : SavedPoint.Parse(saved, experiment);
        context.Progress?.Advance(isRecalled: saved is not null);
        return new(experiment, choices, point.Values) { Samples = point.Samples };
    }

    private Evaluation EvaluateAndSave(int[] choices, int thread)
    {
        var evaluator = _evaluators[thread] ??= new(experiment, _threadsPerPoint);
        var point = evaluator.Evaluate(choices);
        context.Saved?.Add(SavedPoint.KeyOf(choices), SavedPoint.Format(point));
        return point;
    }
}
