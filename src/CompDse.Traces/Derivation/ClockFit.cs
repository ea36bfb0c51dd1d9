namespace CompDse.Traces;

/// <summary>
/// A message between two hosts: the start of its send and the end of its receive, each on its own host's clock.
/// </summary>
internal readonly record struct Crossing(long Sent, long Received);

/// <summary>
/// A correction to a host's clock: <paramref name="Offset"/> nanoseconds at <paramref name="Anchor"/>, growing by
/// <paramref name="Drift"/>.
/// </summary>
internal readonly record struct ClockFit(long Anchor, long Offset, double Drift)
{
    /// <summary>Ten times what a poor crystal does.</summary>
    private const double LargestDrift = 1e-3;

    /// <summary>
    /// Each message that the host received bounds its correction from below, and each that it sent from above. This is
    /// the line that keeps furthest from both bounds. It has a slope only if no level line fits between them.
    /// </summary>
    public static ClockFit Between(List<Crossing> inbound, List<Crossing> outbound)
    {
        if (inbound.Count == 0 || outbound.Count == 0)
        {
            return new(
                0,
                inbound.Count > 0
                    ? inbound.Max(m => m.Sent - m.Received)
                    : outbound.Select(m => m.Received - m.Sent).DefaultIfEmpty().Min(),
                0
            );
        }

        // Relative to one message, so that doubles keep every nanosecond.
        var anchor = inbound[0].Received;
        var rough = inbound[0].Sent - inbound[0].Received;
        var lower = inbound.ConvertAll(m =>
            (Time: (double)(m.Received - anchor), Bound: (double)((Int128)m.Sent - m.Received - rough))
        );
        var upper = outbound.ConvertAll(m =>
            (Time: (double)(m.Sent - anchor), Bound: (double)((Int128)m.Received - m.Sent - rough))
        );

        var drift = Room(0) >= 0 ? 0 : Widest();
        var (least, most) = Bounds(drift);
        return new(anchor, long.CreateSaturating((Int128)rough + (long)((least + most) / 2)), drift);

        (double Least, double Most) Bounds(double slope) =>
            (lower.Max(p => p.Bound - (slope * p.Time)), upper.Min(p => p.Bound - (slope * p.Time)));

        double Room(double slope) => Bounds(slope) is var (low, high) ? high - low : 0;

        // The room is concave in the slope.
        double Widest()
        {
            var left = -LargestDrift;
            var right = LargestDrift;
            for (var round = 0; round < 45; round++)
            {
                var a = left + ((right - left) / 3);
                var b = right - ((right - left) / 3);
                (left, right) = Room(a) < Room(b) ? (a, right) : (left, b);
            }

            return (left + right) / 2;
        }
    }

    public long At(long time) =>
        long.CreateSaturating((Int128)time + Offset + (long)Math.Round(Drift * (time - Anchor)));
}
