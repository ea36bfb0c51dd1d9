namespace CompDse;

/// <summary>
/// Decides when each interferer should reach a port. The interferers of one input link form a train, in which they
/// arrive back to back. Times are picoseconds.
/// </summary>
internal static class TrainTiming
{
    /// <summary>
    /// A leaving message is never made later if it is due within this time, one microsecond, of the target frame. It
    /// might otherwise come after the target frame.
    /// </summary>
    private const long CloseToTarget = 1_000_000;

    /// <summary>
    /// Sets the due times. The messages that stay on the route come last, so that they are a train at the next port
    /// too. The messages that leave the route may come as soon as the longest train has made the port busy. More urgent
    /// messages come while the target frame waits.
    /// </summary>
    /// <param name="interferers">The interferers, sorted by input, kind and rank.</param>
    /// <param name="targetArrival">When the target frame reaches the port.</param>
    /// <param name="margin">The time that is kept between trains, so that no order depends on a tie.</param>
    /// <param name="advancesLeaving">Whether the leaving messages of the shorter trains are brought forward.</param>
    /// <returns>When the first interferer is due, which is when the port becomes busy.</returns>
    public static long SetDueTimes(Span<Interferer> interferers, long targetArrival, long margin, bool advancesLeaving)
    {
        // Every train that is timed or moved keeps one margin more than the train before it.
        var stagger = margin;
        var busyFrom = targetArrival;
        var remaining = interferers;
        while (!remaining.IsEmpty)
        {
            var train = TakeTrain(ref remaining);
            LineUp(train, end: targetArrival - stagger);
            stagger += margin;
            busyFrom = Math.Min(busyFrom, train[0].Due);
        }

        if (!advancesLeaving)
            return busyFrom;

        remaining = interferers;
        while (!remaining.IsEmpty)
        {
            var train = TakeTrain(ref remaining);
            if (train[0].Due > busyFrom)
            {
                MoveLeavingMessages(train, newStart: busyFrom + stagger, targetArrival);
                stagger += margin;
            }
        }

        return busyFrom;
    }

    /// <summary>Splits off the first interferers, as far as they have the same input.</summary>
    private static Span<Interferer> TakeTrain(scoped ref Span<Interferer> remaining)
    {
        var length = 1;
        while (length < remaining.Length && remaining[length].InputEdge == remaining[0].InputEdge)
            length++;

        var train = remaining[..length];
        remaining = remaining[length..];
        return train;
    }

    /// <summary>
    /// Makes the train's last message of the target frame's class due at <paramref name="end"/>, with the more urgent
    /// messages after it. If all messages are more urgent, the first is due then.
    /// </summary>
    private static void LineUp(Span<Interferer> train, long end)
    {
        var anchor = 0;
        while (anchor + 1 < train.Length && train[anchor + 1].Kind != InterfererKind.MoreUrgent)
            anchor++;

        // The extra picosecond between messages keeps their order from depending on a tie.
        train[anchor].Due = end;
        for (var index = anchor; index > 0; index--)
            train[index - 1].Due = train[index].Due - train[index].InputBusyTime - 1;

        for (var index = anchor + 1; index < train.Length; index++)
            train[index].Due = train[index - 1].Due + train[index].InputBusyTime;
    }

    private static void MoveLeavingMessages(Span<Interferer> train, long newStart, long targetArrival)
    {
        var advance = train[0].Due - newStart;
        foreach (ref var interferer in train)
        {
            var isSafeToMove = advance > 0 || interferer.Due < targetArrival - CloseToTarget;
            if (interferer.Kind == InterfererKind.Leaving && isSafeToMove)
                interferer.Due -= advance;
        }
    }
}
