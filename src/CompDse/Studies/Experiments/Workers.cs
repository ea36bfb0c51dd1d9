using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace CompDse;

/// <summary>
/// Evaluates batches of an experiment's points on several threads, each with a simulator of its own, and saves them as
/// they come.
/// </summary>
internal sealed class Workers(Experiment experiment, RunContext context)
{
    private readonly Evaluator?[] _evaluators = new Evaluator[context.Threads];

    public bool HasSaved(int[] choices) => context.Saved?.Find(Key(choices)) is not null;

    /// <summary>Has threads take numbered tasks in turn. Each call gets its thread's number and the task's.</summary>
    public static void Share(int tasks, int threads, Action<int, int> work)
    {
        var failures = new ConcurrentDictionary<int, ExceptionDispatchInfo>();
        var taken = 0;
        if (Math.Min(tasks, threads) is > 1 and var several)
            InParallel(several, Work);
        else
            Work(0);

        // Tasks are taken in order and finished once taken, so the first failure is the same for any number of threads.
        if (!failures.IsEmpty)
            failures[failures.Keys.Min()].Throw();

        void Work(int thread)
        {
            for (int task; failures.IsEmpty && (task = Interlocked.Increment(ref taken) - 1) < tasks; )
            {
                try
                {
                    work(thread, task);
                }
                catch (Exception e)
                {
                    failures[task] = ExceptionDispatchInfo.Capture(e);
                }
            }
        }
    }

    public PointResult[] Evaluate(int count, Func<int, int[]> choicesAt)
    {
        var results = new PointResult[count];
        Share(count, _evaluators.Length, (thread, at) =>
            results[at] = Evaluate(choicesAt(at), _evaluators[thread] ??= new(experiment))
        );
        return results;
    }

    // Apart, so that a run of one point does not load the assembly.
    private static void InParallel(int threads, Action<int> work) => Parallel.For(0, threads, work);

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
