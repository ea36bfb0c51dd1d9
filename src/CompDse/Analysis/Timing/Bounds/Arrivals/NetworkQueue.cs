namespace CompDse;

/// <summary>A port or a latency-rate server, which sends the messages of several routes in order of arrival.</summary>
internal sealed class NetworkQueue
{
    private readonly List<(LinkRoute Route, int Stage)> _users = [];

    /// <summary>The longest time from the arrival of a frame or a message to the end of its transmission.</summary>
    public WorstTime Delay { get; private set; }

    public void Add(LinkRoute route, int stage) => _users.Add((route, stage));

    public void AddReplayed(string process) => Delay = WorstTime.None(NoBound.ReplayedTraffic(process));

    /// <summary>Brings the delay up to date with the writers' response bounds, and returns whether it rose.</summary>
    public bool RaiseDelay(SystemAnalysis system, bool givesUp)
    {
        if (!Delay.Exists)
            return false;

        var delay = FindDelay(system);
        if (delay.Time <= Delay.Time)
            return false;

        Delay = givesUp && delay.Exists ? Overload(system.Graph) : delay;
        return true;
    }

    private WorstTime FindDelay(SystemAnalysis system)
    {
        var window = new SingleServerWindow();
        foreach (var (route, stage) in _users)
        {
            foreach (var (position, write) in route.Writer.Node.Writes.Index())
            {
                if (write.Outlet != route.Outlet)
                    continue;

                var arrivals = system.Arrivals.WritesOf(route.Writer, position).Delayed(route.JitterBefore(stage));
                if (arrivals.Reason is { } reason)
                    return WorstTime.None(reason);

                var timeOfOne = route.Stages[stage].TimeFor(write.Bytes);
                window.InOrder.Add(new(arrivals, Saturating.Multiply(Math.Max(write.MostCount, 1), timeOfOne)));
            }
        }

        var delay = window.IsOverloaded() ? Picoseconds.Never : window.LongestResponse();
        return delay == Picoseconds.Never ? Overload(system.Graph) : delay;
    }

    private WorstTime Overload(TaskGraph graph) =>
        WorstTime.None(NoBound.NetworkOverload(graph.Topics[graph.Outlets[_users[0].Route.Outlet].Topic].Name));
}
