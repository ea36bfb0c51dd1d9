namespace CompDse.Traces;

/// <summary>A linear correction to a host's clock.</summary>
/// <param name="Anchor">The time at which the correction equals the offset.</param>
/// <param name="Offset">The nanoseconds that are added at the anchor.</param>
/// <param name="Drift">How much the correction grows with each nanosecond after the anchor.</param>
internal readonly record struct ClockFit(long Anchor, long Offset, double Drift)
{
    /// <summary>The largest drift that is considered, which is ten times that of a poor crystal.</summary>
    private const double LargestDrift = 1e-3;

    /// <summary>Each round of the search for the drift keeps two thirds of the range.</summary>
    private const int SearchRounds = 45;

    /// <summary>The fit that leaves a clock as it is.</summary>
    public static ClockFit None => default;

    /// <summary>
    /// No message is received before it is sent. So each message that the host received bounds its correction from
    /// below, and each message that it sent bounds the correction from above. The fit is the line that keeps furthest
    /// from both kinds of bound. It has a drift only if no level line fits between them.
    /// </summary>
    public static ClockFit Between(List<RemoteMessage> inbound, List<RemoteMessage> outbound)
    {
        if (inbound.Count == 0 || outbound.Count == 0)
            return new(Anchor: 0, OneWayOffset(inbound, outbound), Drift: 0);

        // The bounds are relative to one message, so that doubles keep every nanosecond.
        var anchor = inbound[0].Received;
        var roughOffset = inbound[0].Sent - inbound[0].Received;
        var bounds = new Bounds(
            Lower: inbound.ConvertAll(message => BoundAt(message.Received, peerTime: message.Sent)),
            Upper: outbound.ConvertAll(message => BoundAt(message.Sent, peerTime: message.Received))
        );

        var drift = bounds.Margin(drift: 0) >= 0 ? 0 : FindDriftWithWidestMargin(bounds);
        var middle = (bounds.LeastOffset(drift) + bounds.GreatestOffset(drift)) / 2;
        var offset = long.CreateSaturating((Int128)roughOffset + (long)middle);
        return new(anchor, offset, drift);

        Bound BoundAt(long hostTime, long peerTime) =>
            new(hostTime - anchor, (double)((Int128)peerTime - hostTime - roughOffset));
    }

    public long Correct(long time)
    {
        var drifted = (long)Math.Round(Drift * (time - Anchor));
        return long.CreateSaturating((Int128)time + Offset + drifted);
    }

    // If all messages go one way, the fastest is taken to need no time.
    private static long OneWayOffset(List<RemoteMessage> inbound, List<RemoteMessage> outbound)
    {
        if (inbound.Count > 0)
            return inbound.Max(message => -message.ApparentDelay);
        return outbound.Count > 0 ? outbound.Min(message => message.ApparentDelay) : 0;
    }

    // The margin is concave in the drift, so a ternary search finds its maximum.
    private static double FindDriftWithWidestMargin(Bounds bounds)
    {
        var low = -LargestDrift;
        var high = LargestDrift;
        for (var round = 0; round < SearchRounds; round++)
        {
            var third = (high - low) / 3;
            if (bounds.Margin(low + third) < bounds.Margin(high - third))
                low += third;
            else
                high -= third;
        }

        return (low + high) / 2;
    }

    /// <summary>
    /// The correction with which one message would take no time, and when that message was sent or received.
    /// </summary>
    private readonly record struct Bound(double Time, double Correction);

    /// <summary>The bounds that all messages put on a host's correction.</summary>
    private sealed record Bounds(List<Bound> Lower, List<Bound> Upper)
    {
        public double LeastOffset(double drift) => Lower.Max(bound => bound.Correction - (drift * bound.Time));

        public double GreatestOffset(double drift) => Upper.Min(bound => bound.Correction - (drift * bound.Time));

        /// <summary>
        /// The width of the range of offsets that satisfy every bound. It is negative if no offset does.
        /// </summary>
        public double Margin(double drift) => GreatestOffset(drift) - LeastOffset(drift);
    }
}
