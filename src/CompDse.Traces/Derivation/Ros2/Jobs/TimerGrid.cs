namespace CompDse.Traces;

/// <summary>
/// Finds the expiry behind each run of a timer's callback. A timer of ROS 2 expires on a grid of its period, and each
/// run is due at the first point of that grid after the start of the run before it.
/// </summary>
internal static class TimerGrid
{
    /// <summary>
    /// The timer's clock may drift against the trace's, so the grid's phase is fitted anew after this many runs.
    /// </summary>
    private const int RunsWithOnePhase = 32;

    private const int FewestRunsWithOnePhase = 4;

    /// <summary>A short trace is fitted in this many parts too, so that another period shows as a drift.</summary>
    private const int FewestFits = 4;

    /// <summary>The share of the time by which two clocks of a machine may drift apart.</summary>
    private const double MostDrift = 0.001;

    /// <summary>
    /// A timer that lets a larger share of its periods pass while its executor is idle has been paused.
    /// </summary>
    private const double MostIdleSkips = 0.05;

    /// <summary>A model has at most this many periods of a timer for each of its runs.</summary>
    private const int MostPeriodsOfARun = 100;

    /// <summary>Gives a job for each period from the first run to the end of the trace.</summary>
    /// <returns>The jobs, or null if the runs do not keep to the timer's period.</returns>
    public static List<TracedJob>? JobsOf(Ros2Callback timer, Executor executor, Period span)
    {
        var period = timer.Period;
        var runs = timer.Runs;
        if (period <= 0 || period > span.Length)
            return null;

        var periodsOfARun = (span.End - runs[0].Start) / period / runs.Count;
        if (periodsOfARun > MostPeriodsOfARun)
            return null;

        var expiries = ExpiriesOf(timer, executor);
        if (!KeepsToPeriod(expiries, timer, executor))
            return null;

        var jobs = new List<TracedJob>();
        TracedJob? latest = null;
        foreach (var (expiry, run) in expiries.Zip(runs))
        {
            while (jobs.Count < expiry.Number)
                jobs.Add(StandInFor(jobs[^1].Release + period, latest!, executor));

            latest = new(expiry.Time, run);
            jobs.Add(latest);
        }

        // A timer that stops before the trace does has nothing to do in its remaining periods.
        while (jobs[0].Release + (jobs.Count * period) <= span.End)
            jobs.Add(new(jobs[^1].Release + period, Run: null));

        return jobs;
    }

    /// <summary>
    /// The job for a period that passed while an earlier job was due. If other runs kept that job waiting, another
    /// design may have time for the period. If the executor was idle, the delay recurs under every design, and so does
    /// the skip.
    /// </summary>
    private static TracedJob StandInFor(long expiry, TracedJob due, Executor executor)
    {
        var wasBusy = expiry < executor.FreeFrom(due.Run!, due.Release);
        return new(expiry, wasBusy ? due.Run : null) { IsStandIn = true };
    }

    /// <summary>
    /// A run may be this far off its expiry without being a sign of another expiry or another period.
    /// </summary>
    private static long ToleranceOf(long period) => period / 4;

    private static List<Expiry> ExpiriesOf(Ros2Callback timer, Executor executor)
    {
        var period = timer.Period;
        var firstStart = timer.Runs[0].Start;
        var sinceCreation = firstStart - timer.CreatedAt;

        // The grid begins at the timer's creation. The run may seem early, as that event comes after the timer's start.
        var periodsBefore = (sinceCreation + ToleranceOf(period)) / period;
        var next = new Expiry(Number: 0, timer.CreatedAt + (periodsBefore * period));

        var expiries = new List<Expiry>();
        var runsOfAFit = Math.Clamp(timer.Runs.Count / FewestFits, FewestRunsWithOnePhase, RunsWithOnePhase);
        foreach (var runs in timer.Runs.Chunk(runsOfAFit))
        {
            var fitted = Fit(next, runs, period, executor);
            expiries.AddRange(fitted[..^1]);
            next = fitted[^1];
        }

        return expiries;
    }

    /// <summary>Moves the grid until one of the runs has no unexplained delay, and none is early.</summary>
    /// <returns>The same as <see cref="Follow"/>.</returns>
    private static List<Expiry> Fit(Expiry first, CallbackRun[] runs, long period, Executor executor)
    {
        // A shift skips only idle time, so it takes further shifts to pass other callbacks' runs.
        const int MostShifts = 16;
        var expiries = Follow(first, runs, period);
        for (var shifts = 0; shifts < MostShifts; shifts++)
        {
            var shift = runs.Zip(expiries).Min(pair => UnexplainedDelay(pair.First, pair.Second.Time, executor));
            if (shift == 0)
                break;

            expiries = Follow(expiries[0] with { Time = expiries[0].Time + shift }, runs, period);
        }

        return expiries;
    }

    /// <returns>The expiry of each run, and then that of the run after the last.</returns>
    private static List<Expiry> Follow(Expiry first, CallbackRun[] runs, long period)
    {
        List<Expiry> expiries = [first];
        foreach (var run in runs)
        {
            // A thread can be preempted after the timer has chosen its next expiry, and before the run starts. The
            // periods that seem skipped then are not, and the next run shows it by coming before its supposed expiry.
            var expiry = expiries[^1];
            var periodsEarly =
                (expiry.Time - run.Start + period - (long)(RunsWithOnePhase * MostDrift * period)) / period;
            var notSkipped = Math.Clamp(periodsEarly, 0, expiry.Skipped);
            expiry = new(expiry.Number - notSkipped, expiry.Time - (notSkipped * period), expiry.Skipped - notSkipped);
            expiries[^1] = expiry;

            var skipped = Math.Max(0, run.Start - expiry.Time) / period;
            var inDoubt = run.Start < expiry.Time ? expiry.Skipped : skipped;
            expiries.Add(new(expiry.Number + skipped + 1, expiry.Time + ((skipped + 1) * period), inDoubt));
        }

        return expiries;
    }

    /// <summary>
    /// The time by which a run began later than its expiry and its executor allowed. It is negative for an early run.
    /// </summary>
    private static long UnexplainedDelay(CallbackRun run, long expiry, Executor executor) =>
        run.Start < expiry ? run.Start - expiry : executor.IdleTime(expiry, run.Start);

    private static bool KeepsToPeriod(List<Expiry> expiries, Ros2Callback timer, Executor executor)
    {
        var period = timer.Period;
        var length = expiries[^1].Number * period;
        var drift = expiries[^1].Time - expiries[0].Time - length;
        if (Math.Abs(drift) > (length * MostDrift) + ToleranceOf(period))
            return false;

        var idleTimes = expiries.Zip(timer.Runs, (expiry, run) => executor.IdleTime(expiry.Time, run.Start));
        var pausedPeriods = idleTimes.Sum(idle => idle / period);
        return pausedPeriods <= MostIdleSkips * expiries[^1].Number;
    }

    /// <param name="Number">The number of periods since the first run's expiry.</param>
    /// <param name="Time">The time on the trace's clock.</param>
    /// <param name="Skipped">
    /// The number of periods that seem skipped, and that no run on time has confirmed since.
    /// </param>
    private readonly record struct Expiry(long Number, long Time, long Skipped = 0);
}
