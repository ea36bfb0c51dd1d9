namespace CompDse;

/// <summary>
/// The most events that a window of any length can hold, as a sum of streams, or the reason why nothing limits them.
/// </summary>
internal readonly record struct EventCurve(EventStream[] Streams, string? Reason = null)
{
    public double EventsPerPicosecond
    {
        get
        {
            var rate = 0.0;
            foreach (var stream in Streams)
                rate += stream.EventsPerPicosecond;
            return rate;
        }
    }

    public static EventCurve Of(EventStream stream) => new([stream]);

    public static EventCurve None(string reason) => new([], reason);

    /// <inheritdoc cref="EventStream.CountIn"/>
    public long CountIn(long window)
    {
        var count = 0L;
        foreach (var stream in Streams)
            count = Saturating.Add(count, stream.CountIn(window));
        return count;
    }

    /// <summary>The most events in a window that includes both its ends.</summary>
    public long CountUpTo(long time) => time < 0 ? 0 : CountIn(Saturating.Add(time, 1));

    /// <inheritdoc cref="EventStream.LastEventIn"/>
    public long LastEventIn(long window)
    {
        var last = 0L;
        foreach (var stream in Streams)
            last = Math.Max(last, stream.LastEventIn(window));
        return last;
    }

    /// <inheritdoc cref="EventStream.Delayed"/>
    public EventCurve Delayed(WorstTime jitter)
    {
        if ((Reason ?? jitter.Reason) is { } reason)
            return None(reason);
        if (jitter.Time == 0)
            return this;

        var delayed = new EventStream[Streams.Length];
        for (var index = 0; index < delayed.Length; index++)
            delayed[index] = Streams[index].Delayed(jitter.Time);
        return new(delayed);
    }

    /// <summary>The events of this curve and of another together.</summary>
    public EventCurve Plus(EventCurve other) =>
        (Reason ?? other.Reason) is { } reason ? None(reason) : new([.. Streams, .. other.Streams]);

    /// <summary>This curve with several events in place of each one.</summary>
    public EventCurve Times(int count) =>
        count == 1
            ? this
            : this with
            {
                Streams = [.. Enumerable.Repeat(Streams, count).SelectMany(streams => streams)],
            };

    /// <summary>
    /// The events that each need one event of this curve and one of another. Either curve can be the one that is waited
    /// for, so the result is at least as dense as the denser.
    /// </summary>
    public EventCurve JoinedWith(EventCurve other)
    {
        if (Streams is not [var mine] || other.Streams is not [var theirs])
            return Plus(other);

        return Of(
            new(
                Math.Min(mine.Period, theirs.Period),
                Math.Max(mine.Jitter, theirs.Jitter),
                Math.Min(mine.Distance, theirs.Distance)
            )
        );
    }
}
