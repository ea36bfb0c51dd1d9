using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// One reception's route in a prospector's runs: it has the route's ports logged, and finds a message in that log.
/// </summary>
internal readonly struct RouteView : IDisposable
{
    private readonly Prospector _prospector;

    public RouteView(Prospector prospector, int reception)
    {
        _prospector = prospector;
        Index = reception;
        Reception = prospector.Table.Receptions[reception];
        Watch(true);
    }

    public int Index { get; }

    public Reception Reception { get; }

    /// <summary>
    /// The last frame, on one hop, of the message that has had the longest latency in the present run.
    /// </summary>
    public Transmission Worst(int hop)
    {
        var leg = Reception.Legs[hop];
        var sent = _prospector.Run.LongestSent[Index];
        foreach (ref var entry in CollectionsMarshal.AsSpan(_prospector.Run.Engine.Log))
        {
            if (entry.Frame.Leg == leg && entry.Frame.Sent == sent && entry.Frame.IsLast)
                return entry;
        }

        throw new InvalidOperationException("The reception has had no message in this run.");
    }

    /// <summary>Simulates until it has had a message that was sent at that time or later.</summary>
    public WorstObservation Try(StartingConditions conditions, long sent)
    {
        _prospector.Begin(conditions);
        _prospector.Run.RunUntilSeen(Index, sent);
        _prospector.End(conditions);
        return new(_prospector.Run.Longest[Index], _prospector.Run.LongestSent[Index], conditions);
    }

    public void Dispose() => Watch(false);

    private void Watch(bool isWatched)
    {
        foreach (var leg in Reception.Legs)
            _prospector.Run.Engine.Watch(_prospector.Table.EdgeOf(leg), isWatched);
    }
}
