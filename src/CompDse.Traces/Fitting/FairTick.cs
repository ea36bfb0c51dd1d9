using System.Numerics;

namespace CompDse.Traces;

/// <summary>
/// Estimates the tick of <c>fair</c>. Linux ends a slice at its tick, but also whenever some other task wakes on the
/// core. Those wake-ups are taken as random, and the model's tick is the period that gives the same mean wait for the
/// next check. Only the kernel's own period has a phase.
/// </summary>
internal static class FairTick
{
    /// <summary>Slices end at a tick if the mean phasor of their ends is longer than this.</summary>
    private const double LeastCoherence = 0.5;

    /// <summary>Fewer interruptions in a tick than this have no effect.</summary>
    private const double NegligibleInterruptions = 0.01;

    /// <summary>The kernel's own period is kept unless interruptions shorten it to less than this share.</summary>
    private const double LeastShareOfPeriod = 0.9;

    /// <summary>An estimated tick is a multiple of this many nanoseconds.</summary>
    private const long TickResolution = 100_000;

    /// <summary>A phase is a multiple of this many nanoseconds.</summary>
    private const long PhaseResolution = 1000;

    /// <summary>The periods, in nanoseconds, of kernels that tick at 100, 250, 300 and 1000 Hz.</summary>
    private static readonly long[] UsualPeriods = [10_000_000, 4_000_000, 3_333_333, 1_000_000];

    /// <returns>The usual settings of <c>fair</c>, with the estimated tick.</returns>
    public static SchedulerSpec Estimate(SchedulingEvidence evidence)
    {
        var sliceEnds = evidence.Expiries.ConvertAll(expiry => expiry.Time - evidence.Origin!.Value);
        var seenPeriod = FindKernelPeriod(sliceEnds);
        var period = seenPeriod ?? (SchedulerSpec.Fair.Tick / TraceTimes.PicosecondsPerNanosecond);
        var effectivePeriod = ShortenByInterruptions(period, evidence);
        if (seenPeriod is null || effectivePeriod < LeastShareOfPeriod * period)
        {
            var tick = Math.Max(1, (long)Math.Round(effectivePeriod / TickResolution)) * TickResolution;
            return SchedulerSpec.Fair with { Tick = TraceTimes.ToPicoseconds(tick) };
        }

        // The phasor's angle may be negative, so one turn is added before the fraction is taken.
        var shareOfPeriod = ((MeanPhasor(sliceEnds, period).Phase / Math.Tau) + 1) % 1;
        var phase = (long)(shareOfPeriod * period / PhaseResolution) * PhaseResolution;
        return SchedulerSpec.Fair with
        {
            Tick = TraceTimes.ToPicoseconds(period),
            Phase = TraceTimes.ToPicoseconds(phase),
        };
    }

    private static long? FindKernelPeriod(List<long> sliceEnds)
    {
        if (sliceEnds.Count < SchedulerChoice.FewestCases)
            return null;

        foreach (var period in UsualPeriods)
        {
            if (MeanPhasor(sliceEnds, period).Magnitude > LeastCoherence)
                return period;
        }

        return null;
    }

    private static double ShortenByInterruptions(double period, SchedulingEvidence evidence)
    {
        // The model of a busy machine predicts the idle machine, so there the other tasks do not count.
        var interruptions = evidence.IsDisturbed ? 0 : evidence.Interruptions;
        var perTick = period * interruptions / Math.Max(1, evidence.RunningTime);
        if (perTick < NegligibleInterruptions)
            return period;

        // The wait ends at the next tick or the next interruption of a Poisson process, whichever is first. With ticks
        // alone, the mean wait would be half their period.
        var chanceOfInterruptionFirst = 1 - ((1 - Math.Exp(-perTick)) / perTick);
        var meanWait = period / perTick * chanceOfInterruptionFirst;
        return 2 * meanWait;
    }

    // Each time is a point on the unit circle. The mean has length 1 if all times have one phase in the period, and
    // near 0 if they are spread evenly.
    private static Complex MeanPhasor(List<long> times, long period)
    {
        var sum = Complex.Zero;
        foreach (var time in times)
            sum += Complex.FromPolarCoordinates(1, Math.Tau * (time % period) / period);
        return sum / times.Count;
    }
}
