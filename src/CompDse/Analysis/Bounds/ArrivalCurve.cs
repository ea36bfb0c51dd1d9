namespace CompDse;

/// <summary>
/// The arrival curve α(t) of one stream at a port: the most work that the stream brings within any window of length t.
/// It is a staircase, since frames arrive whole. Work is the time for which frames hold the port, so all values are
/// picoseconds.
/// </summary>
/// <param name="Period">The least time between the releases of two messages, or of two transfers.</param>
/// <param name="Jitter">The difference between the longest and the shortest time from a release to this port.</param>
/// <param name="PeriodWork">The work that is released in one period.</param>
/// <param name="FrameWork">The work of the stream's longest frame.</param>
/// <param name="Spacing">The least time between two frames of a period, or zero if they are released at once.</param>
/// <param name="IsAnswer">Whether the stream is the blocks or the acknowledgements of a request-reply flow.</param>
internal readonly record struct ArrivalCurve(
    double Period,
    double Jitter,
    double PeriodWork,
    double FrameWork,
    double Spacing,
    bool IsAnswer
)
{
    /// <summary>A step is reported this much late, so that rounding cannot evaluate the curve just before it.</summary>
    public const double StepDelay = 0.25;

    /// <summary>The value α(t), for a window that includes both of its ends.</summary>
    public double WorkWithin(double window)
    {
        // Jitter lets frames that were released over a longer time arrive within the window.
        var releaseWindow = window + Jitter;
        var wholePeriods = Math.Floor(releaseWindow / Period);

        if (IsAnswer)
        {
            // Answers keep their spacing across periods. But a transfer may be late, so a window can meet one more.
            var periodsBegun = wholePeriods + 1;
            return Math.Min((periodsBegun + 1) * PeriodWork, SpacedWorkWithin(releaseWindow));
        }

        var rest = releaseWindow - (wholePeriods * Period);
        var workInLastPeriod = Spacing == 0 ? PeriodWork : Math.Min(PeriodWork, SpacedWorkWithin(rest));
        return (wholePeriods * PeriodWork) + workInLastPeriod;
    }

    /// <summary>The lengths of window, above zero and up to <paramref name="end"/>, at which α may step up.</summary>
    public IEnumerable<double> Steps(double end)
    {
        var stepsInPeriod = Spacing == 0 || IsAnswer ? 1 : Math.Ceiling(PeriodWork / FrameWork);
        for (var period = Math.Floor(Jitter / Period); period * Period <= end + Jitter; period++)
        {
            for (var frame = 0; frame < stepsInPeriod; frame++)
            {
                var window = (period * Period) + (frame * Spacing) - Jitter;
                if (window > 0 && window <= end)
                    yield return window + StepDelay;
            }
        }

        if (!IsAnswer)
            yield break;

        for (var frame = Math.Floor(Jitter / Spacing) + 1; frame * Spacing <= end + Jitter; frame++)
            yield return (frame * Spacing) - Jitter + StepDelay;
    }

    private double SpacedWorkWithin(double window) => (Math.Floor(window / Spacing) + 1) * FrameWork;
}
