using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace CompDse.Experiments;

/// <summary>Evaluates batches of an experiment's points on several threads, each with a simulator of its own, and saves them as they come.</summary>
internal sealed class Workers(Experiment experiment, RunContext context)
{
    private readonly Evaluator?[] _evaluators = new Evaluator[context.Threads];

    public bool HasSaved(int[] choices) => context.Saved?.Find(Key(choices)) is not null;

    public PointResult[] Evaluate(int count, Func<int, int[]> choicesAt)
    {
        var (results, failures, taken) = (new PointResult[count], new ConcurrentDictionary<int, ExceptionDispatchInfo>(), 0);
        if (Math.Min(count, _evaluators.Length) is > 1 and var threads)
            InParallel(threads, Work);
        else
            Work(0);

        // Points are taken in order and finished once taken, so the first failure is the same for any number of threads.
        if (!failures.IsEmpty)
            failures[failures.Keys.Min()].Throw();
        return results;

        void Work(int thread)
        {
            for (int at; failures.IsEmpty && (at = Interlocked.Increment(ref taken) - 1) < count;)
            {
                try
                {
                    results[at] = Evaluate(choicesAt(at), _evaluators[thread] ??= new(experiment));
                }
                catch (Exception e)
                {
                    failures[at] = ExceptionDispatchInfo.Capture(e);
                }
            }
        }
    }

    // Apart, so that a run of one point does not load the assembly.
    private static void InParallel(int threads, Action<int> work) => Parallel.For(0, threads, work);

    private static string Key(int[] choices) => string.Join(',', choices);

    private PointResult Evaluate(int[] choices, Evaluator evaluator)
    {
        var recalled = context.Saved?.Find(Key(choices));
        var values = recalled is null ? experiment.AtPoint(choices, evaluator.Evaluate) : Parse(recalled);
        if (recalled is null)
            context.Saved?.Add(Key(choices), string.Join(',', values.Select(Figure.Exact)));
        context.Progress?.Advance(recalled is not null);
        return new(experiment, choices, values);
    }

    private object[] Parse(string saved) => [.. experiment.Columns.Zip(saved.Split(','), (column, text) => Figure.Parse(column.Probe.Dimension, text))];
}
