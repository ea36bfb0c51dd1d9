using System.Diagnostics;

namespace CompDse.Benchmarks;

/// <summary>
/// Times pieces of work side by side. A <i>trial</i> is a function that does the work and gives its seconds.
/// </summary>
internal static class Timing
{
    public static double SecondsOf(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static Func<double> Trial(Action work) => () => SecondsOf(work);

    /// <summary>
    /// Gives the median seconds of each trial. The trials take turns, so that a busy spell of the machine slows all of
    /// them alike.
    /// </summary>
    public static double[] Medians(int rounds, params Func<double>[] trials)
    {
        var secondsByTrial = Array.ConvertAll(trials, _ => new double[rounds]);
        for (var round = 0; round < rounds; round++)
        {
            for (var trial = 0; trial < trials.Length; trial++)
                secondsByTrial[trial][round] = trials[trial]();
        }

        return Array.ConvertAll(secondsByTrial, Median);
    }

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);
}
