namespace CompDse;

/// <summary>
/// Traffic with the picoseconds that its messages took. One that has none still loads the network, but is not scored.
/// </summary>
internal sealed record Measurements(Traffic Traffic, long?[] Delays)
{
    public List<int> Scored { get; } = [.. Enumerable.Range(0, Delays.Length).Where(at => Delays[at] is not null)];

    public static Measurements Of(IEnumerable<(Arrival Message, Duration? Delay)> measured)
    {
        var sorted = measured.OrderBy(each => each.Message.Time).ToList();
        return new(
            Traffic.Of("measured", sorted.Select(each => each.Message)),
            [.. sorted.Select(each => each.Delay?.NotNegative("a measured delay").TotalPicoseconds)]
        );
    }

    /// <summary>The value at a share of the way through sorted values, between its two neighbours.</summary>
    public static double Quantile(List<double> sorted, double share)
    {
        var place = share * (sorted.Count - 1);
        return double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }

    /// <summary>
    /// In order of time, since a queue makes each delay depend on the messages before. So the others keep those,
    /// unscored.
    /// </summary>
    public (Measurements First, Measurements Others) Split(double share)
    {
        var at = Scored.ElementAtOrDefault((int)(Scored.Count * share));
        return (
            new(Traffic.Of("training", Traffic.Arrivals.Take(at)), Delays[..at]),
            new(Traffic, [.. new long?[at], .. Delays[at..]])
        );
    }

    /// <summary>With those delays back that are within a factor of two of what the model predicts.</summary>
    public Measurements WithExplained(Measurements unfiltered, DelayModel model) =>
        new(
            Traffic,
            [
                .. model
                    .Delays(Traffic)
                    .Select(
                        (predicted, at) =>
                            Delays[at]
                            ?? (
                                unfiltered.Delays[at] is { } dropped
                                && dropped / 2 <= predicted
                                && predicted / 2 <= dropped
                                    ? dropped
                                    : null
                            )
                    ),
            ]
        );

    /// <summary>
    /// Without the delays that are outliers both among all and among those of a like size, since a few large messages
    /// are none.
    /// </summary>
    public Measurements Filtered()
    {
        const int FewestOfASize = 8;
        var all = Fences(Scored);
        var kept = Delays.ToArray();
        foreach (var alike in Scored.GroupBy(at => long.Log2(Traffic.Arrivals[at].Size.TotalBytes)))
        {
            var own = alike.Count() < FewestOfASize ? all : Fences(alike);
            foreach (
                var at in alike.Where(at =>
                    !(Delays[at] >= all.Low && Delays[at] <= all.High)
                    && !(Delays[at] >= own.Low && Delays[at] <= own.High)
                )
            )
            {
                kept[at] = null;
            }
        }

        return new(Traffic, kept);
    }

    /// <summary>One and a half interquartile ranges outside the quartiles.</summary>
    private (double Low, double High) Fences(IEnumerable<int> messages)
    {
        var sorted = messages.Select(at => (double)Delays[at]!.Value).Order().ToList();
        var low = Quantile(sorted, 0.25);
        var high = Quantile(sorted, 0.75);
        return (low - (1.5 * (high - low)), high + (1.5 * (high - low)));
    }
}
