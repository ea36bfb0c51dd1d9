namespace CompDse;

/// <summary>
/// The joint arrival curve of the streams that reach a port over one link, with line shaping. The link sends one frame
/// at a time, so within a window it delivers at most one frame and what it can send in that time:
/// α(t) = min(Σ αᵢ(t), L + C t), where L is the longest frame's work and C is the link's relative rate.
/// </summary>
/// <param name="Curves">The arrival curve αᵢ of each stream.</param>
/// <param name="RelativeRate">
/// The link's rate divided by the port's rate. It is infinite for the streams that start at the port's own node.
/// </param>
internal sealed record InputGroup(ArrivalCurve[] Curves, double RelativeRate)
{
    private readonly double _longestFrameWork = Curves.Max(curve => curve.FrameWork);

    /// <summary>The value α(t).</summary>
    public double WorkWithin(double window)
    {
        var unshapedWork = UnshapedWorkWithin(window);
        if (double.IsInfinity(RelativeRate))
            return unshapedWork;

        return Math.Min(unshapedWork, _longestFrameWork + (RelativeRate * window));
    }

    /// <summary>
    /// The length of window at which the line L + C t reaches the height that the staircase has at
    /// <paramref name="step"/>. If the staircase has not risen again by then, α turns flat there.
    /// </summary>
    public double CornerAfter(double step) => (UnshapedWorkWithin(step) - _longestFrameWork) / RelativeRate;

    private double UnshapedWorkWithin(double window)
    {
        var work = 0.0;
        foreach (ref readonly var curve in Curves.AsSpan())
            work += curve.WorkWithin(window);
        return work;
    }
}
