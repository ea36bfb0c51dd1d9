namespace CompDse.Traces;

/// <summary>What the trace shows of one handler of a periodic timer. Times are nanoseconds.</summary>
/// <param name="Ready">When the process had nothing left to do but to wait for the timer.</param>
/// <param name="Woken">When the wait ended, or null if the process did not wait or the trace does not show why.</param>
/// <param name="Start">When the handler ran.</param>
internal readonly record struct HandlerTimes(long Ready, long? Woken, long Start);

/// <summary>The expiries that best explain the handlers of one setting of a periodic timer.</summary>
/// <param name="SkipsLateExpiries">Whether expiries that pass during one late handler count as one.</param>
/// <param name="Expiries">The expiry that each handler takes.</param>
/// <param name="Misfits">The number of handlers that ran before their expiry, or that slept long past it.</param>
internal sealed record ExpiryFit(bool SkipsLateExpiries, long[] Expiries, int Misfits)
{
    /// <summary>A handler fits an expiry that is within this part of the period.</summary>
    private const int PartsOfAPeriod = 4;

    /// <param name="handlers">The handlers in order of time.</param>
    /// <param name="period">The timer's period.</param>
    /// <param name="setAt">When the timer was set, if the trace shows that.</param>
    public static ExpiryFit Of(List<HandlerTimes> handlers, long period, long? setAt)
    {
        // Of equally good fits the first is taken, so late expiries are queued unless the trace shows otherwise.
        var firstExpiries = FirstExpiries(handlers, period, setAt).Distinct().ToList();
        var queued = firstExpiries.Select(first => Replay(handlers, period, first, skipsLateExpiries: false));
        var skipping = firstExpiries.Select(first => Replay(handlers, period, first, skipsLateExpiries: true));
        return queued.Concat(skipping).MinBy(fit => fit.Misfits)!;
    }

    /// <summary>Estimates a period from the handlers alone, or gives null if they are too few.</summary>
    public static long? EstimatePeriod(List<HandlerTimes> handlers)
    {
        var times = handlers.Select(handler => handler.Woken).OfType<long>().ToList();
        if (times.Count < 2)
            times = handlers.ConvertAll(handler => handler.Start);

        var gaps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).Where(gap => gap > 0).ToList();
        if (gaps.Count == 0)
            return null;

        // The usual gap counts the periods, and the whole span then gives their length without the handlers' jitter.
        var usualGap = Median.Of(gaps);
        var periods = gaps.Sum(gap => Math.Round((double)gap / usualGap));
        return Math.Max(1, (long)Math.Round(gaps.Sum() / periods));
    }

    /// <summary>The times that may have been the first expiry, with the likeliest first.</summary>
    private static IEnumerable<long> FirstExpiries(List<HandlerTimes> handlers, long period, long? setAt)
    {
        var tolerance = period / PartsOfAPeriod;
        var latestIfQueued = handlers.Index().Min(entry => EarliestSignOf(entry.Item) - (entry.Index * (Int128)period));
        var latest = (long)Int128.Max(latestIfQueued, handlers[0].Start - (Int128)Period.Latest);
        var anExpiry = UsualWakeUp(handlers, period) ?? setAt ?? latest;

        var beforeFirstHandler = ExpiryUpTo(EarliestSignOf(handlers[0]) + tolerance);
        if (setAt is { } set && handlers[0].Woken is null)
            yield return Math.Min(ExpiryUpTo(set + (2 * period) - tolerance), beforeFirstHandler);
        yield return beforeFirstHandler;

        // A timer that was set before the trace began may have had expiries waiting, but no other timer can.
        var ifQueued = ExpiryUpTo(latest + tolerance);
        if (setAt is null || ifQueued >= setAt - tolerance)
            yield return ifQueued;

        long ExpiryUpTo(long time) => time - Modulo(time - anExpiry, period);
    }

    private static long EarliestSignOf(HandlerTimes handler) => handler.Woken ?? handler.Start;

    /// <summary>
    /// A time that has the usual phase of the wake-ups, or null if the process never waited for the timer.
    /// </summary>
    private static long? UsualWakeUp(List<HandlerTimes> handlers, long period)
    {
        var wakeUps = handlers.Select(handler => handler.Woken).OfType<long>().ToList();
        if (wakeUps.Count == 0)
            return null;

        // Phases lie on a circle, so they are measured from their mean direction, where no outlier can split them.
        var angles = wakeUps.ConvertAll(time => Math.Tau * Modulo(time - wakeUps[0], period) / period);
        var meanAngle = Math.Atan2(angles.Sum(Math.Sin), angles.Sum(Math.Cos));
        var centre = wakeUps[0] + (long)(meanAngle / Math.Tau * period);
        var half = period / 2;
        return centre + Median.Of(wakeUps.ConvertAll(time => Modulo(time - centre + half, period) - half));
    }

    /// <summary>
    /// Gives the handlers their expiries by the engine's rule, and counts those that contradict the trace.
    /// </summary>
    private static ExpiryFit Replay(List<HandlerTimes> handlers, long period, long first, bool skipsLateExpiries)
    {
        var tolerance = period / PartsOfAPeriod;
        var expiries = new long[handlers.Count];
        var misfits = 0;
        var due = first;
        foreach (var (index, handler) in handlers.Index())
        {
            expiries[index] = due;
            if (handler.Start < due - tolerance || handler.Woken > due + tolerance)
                misfits++;

            var skipped = skipsLateExpiries ? Math.Max(handler.Ready - due, 0) / period : 0;
            due = Math.Min(due + ((skipped + 1) * period), Period.Latest);
        }

        return new(skipsLateExpiries, expiries, misfits);
    }

    private static long Modulo(long value, long divisor) => ((value % divisor) + divisor) % divisor;
}
