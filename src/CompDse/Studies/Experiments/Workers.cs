namespace CompDse;

/// <summary>
/// Evaluates batches of an experiment's points on several threads, each with a simulator of its own, and saves them as
/// they come.
/// </summary>
internal sealed class Workers(Experiment experiment, RunContext context)
{
    private readonly Evaluator?[] _evaluators = new Evaluator[context.Threads];

    public bool HasSaved(int[] choices) => context.Saved?.Find(Key(choices)) is not null;

    public PointResult[] Evaluate(int count, Func<int, int[]> choicesAt)
    {
        var results = new PointResult[count];
        ParallelTasks.Run(count, _evaluators.Length, (thread, at) =>
            results[at] = Evaluate(choicesAt(at), _evaluators[thread] ??= new(experiment))
        );
        return results;
    }

    private static string Key(int[] choices) => string.Join(',', choices);

    private static string Format(object[] values) =>
        values[0] is Unstable unstable ? unstable.Saved : string.Join(',', values.Select(Figure.Exact));

    private PointResult Evaluate(int[] choices, Evaluator evaluator)
    {
        var recalled = context.Saved?.Find(Key(choices));
        var values = recalled is null ? experiment.AtPoint(choices, evaluator.Evaluate) : Parse(recalled);
        if (recalled is null)
            context.Saved?.Add(Key(choices), Format(values));
        context.Progress?.Advance(recalled is not null);
        return new(experiment, choices, values);
    }

    private object[] Parse(string saved) =>
        Unstable.FromSaved(saved) is { } unstable
            ? unstable.ForEachColumnOf(experiment)
            :
            [
                .. experiment.Columns.Zip(saved.Split(','), (column, text) =>
                    Figure.Parse(column.Probe.Dimension, text)
                ),
            ];
}
