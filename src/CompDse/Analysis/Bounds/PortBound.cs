namespace CompDse;

/// <summary>
/// The streams that come to a port over one link. That link sends one frame at a time, so within a window they bring at
/// most one frame and what the link sends in that time. This is line shaping.
/// </summary>
/// <param name="Curves">The streams.</param>
/// <param name="Slope">The link's rate over the port's; infinite for the node's own streams.</param>
internal sealed record InputGroup(ArrivalCurve[] Curves, double Slope)
{
    private readonly double _frame = Curves.Max(curve => curve.Frame);

    public double In(double window) =>
        double.IsInfinity(Slope) ? Unshaped(window) : Math.Min(Unshaped(window), _frame + (Slope * window));

    /// <summary>The window at which the link has caught up with what the streams may bring within this one.</summary>
    public double Corner(double window) => (Unshaped(window) - _frame) / Slope;

    private double Unshaped(double window)
    {
        var work = 0.0;
        foreach (ref readonly var curve in Curves.AsSpan())
            work += curve.In(window);
        return work;
    }
}

/// <summary>
/// The longest that a frame of one class stays at a port which serves by priority without preemption, and in order
/// within a class.
/// </summary>
/// <param name="same">The class's own arrivals.</param>
/// <param name="higher">Those of the more urgent classes.</param>
/// <param name="blocking">The work of the longest frame of a less urgent class.</param>
/// <param name="least">
/// The work of the class's shortest frame, which is the longest at the mercy of the more urgent ones.
/// </param>
internal sealed class PortBound(List<InputGroup> same, List<InputGroup> higher, double blocking, double least)
{
    private const int MostSteps = 20_000;

    /// <summary>Until the frame and its gap have left, or null if the port stays busy for too long to follow.</summary>
    public double? Delay()
    {
        if (Settle(blocking, [.. same, .. higher], 0) is not { } busy)
            return null;

        var steps = same.SelectMany(group => group.Curves)
            .SelectMany(curve => curve.Steps(busy))
            .Take(MostSteps)
            .Append(0)
            .Append(busy)
            .Distinct()
            .Order()
            .ToList();
        if (steps.Count >= MostSteps)
            return null;

        // Between these instants the work that has come is linear in the frame's own arrival.
        var corners = steps
            .Zip(steps.Skip(1))
            .SelectMany(span =>
                same.Select(group => group.Corner(span.First)).Where(at => at > span.First && at < span.Second)
            );
        var worst = 0.0;
        var start = 0.0;
        var before = (Time: 0.0, Work: Work(same, 0));
        foreach (var time in steps.Concat(corners).Order())
        {
            var work = Work(same, time);
            if (Settle(blocking + work - least, higher, start) is not { } settled)
                return null;

            // Where work comes slower than it leaves, an earlier frame may have waited longer by the difference, if a
            // more urgent one just caught it.
            var rise = Math.Min(time - before.Time, Work(same, Math.Max(before.Time, time - 0.5)) - before.Work);
            var slack = higher.Count > 0 && rise > 0 ? time - before.Time - rise : 0;
            worst = Math.Max(worst, settled + least - time + slack + 0.25);
            start = settled;
            before = (time, work);
        }

        return worst;
    }

    private static double Work(List<InputGroup> groups, double window)
    {
        var work = 0.0;
        foreach (var group in groups)
            work += group.In(window);
        return work;
    }

    /// <summary>
    /// The first time from <paramref name="time"/> on at which the port has done some work and all that the groups have
    /// brought by then.
    /// </summary>
    private static double? Settle(double work, List<InputGroup> groups, double time)
    {
        for (var round = 0; round < MostSteps; round++)
        {
            var next = work + Work(groups, time);
            if (next <= time || groups.Count == 0)
                return Math.Max(next, time);
            time = Math.Ceiling(next);
        }

        return null;
    }
}
