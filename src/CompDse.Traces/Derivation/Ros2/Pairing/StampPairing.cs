namespace CompDse.Traces;

/// <summary>Finds the publication of each message that was taken with a source time stamp.</summary>
internal static class StampPairing
{
    /// <summary>A single stamp may seem to come this many nanoseconds before its publication.</summary>
    private const long ClockTolerance = 20_000;

    /// <summary>The wall clock may lag the trace's clock by up to this many nanoseconds.</summary>
    private const long LongestLag = 1_000_000;

    /// <summary>The middleware stamps a message within this many nanoseconds of its publication.</summary>
    private const long LatestStamp = 50_000_000;

    /// <param name="topic">The topic.</param>
    /// <param name="origin">The wall clock's time at the trace's time 0.</param>
    public static void Pair(TracedTopic topic, long origin)
    {
        var published = topic.Published();
        var unpaired = topic.Deliveries.Where(delivery => delivery is { Stamp: not null, Message: null }).ToList();

        var byStamp = new Dictionary<long, Publication>();
        foreach (var message in published.Where(message => message.Stamp is not null))
            byStamp.TryAdd(message.Stamp!.Value, message);

        var unknownStamps = unpaired
            .Select(delivery => delivery.Stamp!.Value)
            .Where(stamp => !byStamp.ContainsKey(stamp));
        foreach (var message in StampByTime(published, [.. unknownStamps.Distinct().Order()], origin))
            byStamp.Add(message.Stamp!.Value, message);

        foreach (var delivery in unpaired)
            delivery.Message = byStamp.GetValueOrDefault(delivery.Stamp!.Value);
    }

    /// <summary>
    /// The nanoseconds to add to the stamps if they usually lie just before a publication, as the wall clock then lags.
    /// Twice the usual lead puts nearly all of them after their publications.
    /// </summary>
    private static long CorrectionFor(List<long> stampTimes, List<long> publishedTimes)
    {
        var leads = new List<long>();
        var hint = 0;
        foreach (var time in stampTimes)
        {
            var next = publishedTimes.Seek(time, ref hint) + 1;
            if (next == publishedTimes.Count)
                continue;

            var lead = publishedTimes[next] - time;
            var isNextNearer = next == 0 || lead < time - publishedTimes[next - 1];
            if (isNextNearer && lead <= LongestLag)
                leads.Add(lead);
        }

        return 2 * leads.Count > stampTimes.Count ? 2 * leads.Order().ElementAt(leads.Count / 2) : 0;
    }

    /// <summary>
    /// Gives stamps to the messages that were published without one, as in Humble and Iron. A stamp is the wall clock's
    /// time just after the publication, so each message gets the first stamp that follows it.
    /// </summary>
    /// <returns>The messages that got a stamp.</returns>
    private static List<Publication> StampByTime(List<Publication> published, List<long> stamps, long origin)
    {
        var times = published.ConvertAll(message => message.Time);
        var stamped = new List<Publication>();
        var stampTimes = stamps.ConvertAll(stamp =>
            (long)Int128.Clamp((Int128)stamp - origin, -Period.Latest, Period.Latest)
        );
        var correction = CorrectionFor(stampTimes, times);
        var hint = 0;
        foreach (var (stamp, stampTime) in stamps.Zip(stampTimes))
        {
            var time = stampTime + correction;
            var index = times.Seek(time, ref hint);
            if (!CanHave(index, time))
                index++;
            if (!CanHave(index, time))
                continue;

            published[index].Stamp = stamp;
            stamped.Add(published[index]);
        }

        return stamped;

        bool CanHave(int index, long time) =>
            index >= 0
            && index < published.Count
            && published[index].Stamp is null
            && time - times[index] is >= -ClockTolerance and <= LatestStamp;
    }
}
