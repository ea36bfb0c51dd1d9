namespace CompDse;

/// <summary>
/// The most work that one stream brings to a port within a window: a staircase, since frames come whole. All is in
/// picoseconds, and work is the time for which it holds the port.
/// </summary>
/// <param name="Period">The least time between two messages.</param>
/// <param name="Jitter">By how much their way here varies.</param>
/// <param name="Work">That of a message.</param>
/// <param name="Frame">That of its longest frame.</param>
/// <param name="Spacing">The least time between its frames, or zero if they come at once.</param>
/// <param name="Margin">By how much a window's ends can cut into two periods, counted in periods.</param>
internal readonly record struct ArrivalCurve(
    double Period,
    double Jitter,
    double Work,
    double Frame,
    double Spacing,
    int Margin = 0
)
{
    /// <summary>Within a window of this length, both ends included.</summary>
    public double In(double window)
    {
        var span = window + Jitter;
        var periods = Math.Floor(span / Period);

        // Answers keep their spacing across periods, but a transfer may be late, so that a window meets one more.
        return Margin > 0
            ? Math.Min((periods + 1 + Margin) * Work, (Math.Floor(span / Spacing) + 1) * Frame)
            : (periods * Work)
                + (
                    Spacing == 0
                        ? Work
                        : Math.Min(Work, (Math.Floor((span - (periods * Period)) / Spacing) + 1) * Frame)
                );
    }

    /// <summary>
    /// The lengths of window above zero and up to <paramref name="end"/> at which it may step up, each a little late
    /// for rounding.
    /// </summary>
    public IEnumerable<double> Steps(double end)
    {
        for (var period = Math.Floor(Jitter / Period); period * Period <= end + Jitter; period++)
        {
            var frames = Spacing == 0 || Margin > 0 ? 1 : Math.Ceiling(Work / Frame);
            for (var frame = 0; frame < frames; frame++)
            {
                if ((period * Period) + (frame * Spacing) - Jitter is > 0 and var at && at <= end)
                    yield return at + 0.25;
            }
        }

        for (var frame = Math.Floor(Jitter / Spacing) + 1; Margin > 0 && frame * Spacing <= end + Jitter; frame++)
            yield return (frame * Spacing) - Jitter + 0.25;
    }
}
