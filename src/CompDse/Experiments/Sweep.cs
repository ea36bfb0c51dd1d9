using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace CompDse.Experiments;

/// <summary>Runs an experiment's points on several threads, each with a simulator of its own.</summary>
internal sealed class Sweep(Experiment experiment)
{
    private readonly PointResult[] _results = new PointResult[experiment.PointCount];
    private readonly ConcurrentDictionary<int, ExceptionDispatchInfo> _failures = [];
    private int _taken;

    public static PointResult[] Run(Experiment experiment, int jobs)
    {
        if (jobs < 1)
            throw new CompDseException(ErrorCode.InvalidValue, $"an experiment cannot run on {jobs} threads. Give at least 1.");

        var sweep = new Sweep(experiment);
        var others = Math.Min(Math.Min(jobs, experiment.PointCount), 4 * Environment.ProcessorCount) - 1;
        var threads = Enumerable.Range(0, others).Select(_ => new Thread(sweep.Work) { IsBackground = true }).ToList();
        threads.ForEach(thread => thread.Start());
        sweep.Work();
        threads.ForEach(thread => thread.Join());

        // Points are taken in order and finished once taken, so the first failure is the same for any number of threads.
        if (!sweep._failures.IsEmpty)
            sweep._failures[sweep._failures.Keys.Min()].Throw();
        return sweep._results;
    }

    private void Work()
    {
        Simulator? simulator = null;
        var point = 0;
        var run = (Design design) =>
        {
            if (simulator is null || !simulator.Accepts(design.Workload))
                simulator = Simulator.For(design.Workload);
            var (makespan, values) = (simulator.Run(design), new object[experiment.Measures.Length]);
            for (var at = 0; at < values.Length; at++)
                values[at] = experiment.Measures[at].Read(simulator);
            return new PointResult(experiment, point, makespan, values);
        };
        while (_failures.IsEmpty && (point = Interlocked.Increment(ref _taken) - 1) < _results.Length)
        {
            try
            {
                _results[point] = experiment.AtPoint(point, run);
            }
            catch (Exception e)
            {
                _failures[point] = ExceptionDispatchInfo.Capture(e);
            }
        }
    }
}
