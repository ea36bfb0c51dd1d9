using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// Makes a worker's runs for one reception. Until the observer is disposed, the ports on the reception's route log what
/// they send.
/// </summary>
internal readonly struct RouteObserver : IDisposable
{
    private readonly SearchWorker _worker;
    private readonly int _receptionIndex;

    public RouteObserver(SearchWorker worker, int receptionIndex)
    {
        _worker = worker;
        _receptionIndex = receptionIndex;
        Reception = worker.Table.Receptions[receptionIndex];
        SetLogging(isOn: true);
    }

    public Reception Reception { get; }

    /// <summary>
    /// Makes a run that lasts until the reception has had a message that was sent at <paramref name="earliestSent"/> or
    /// later.
    /// </summary>
    public WorstObservation Simulate(StartingConditions conditions, long earliestSent)
    {
        var run = _worker.Run;
        _worker.BeginRun(conditions);
        run.RunUntilSeen(_receptionIndex, earliestSent);
        _worker.EndRun(conditions);
        return new(run.LongestLatencies[_receptionIndex], run.LongestLatencySentAt[_receptionIndex], conditions);
    }

    /// <summary>
    /// How one hop sent the last frame of the message that had the longest latency in the latest run.
    /// </summary>
    public Transmission WorstFrameOn(int hop)
    {
        var leg = Reception.Legs[hop];
        var sent = _worker.Run.LongestLatencySentAt[_receptionIndex];
        foreach (ref var transmission in CollectionsMarshal.AsSpan(_worker.Run.Engine.Log))
        {
            if (transmission.Frame.Leg == leg && transmission.Frame.Sent == sent && transmission.Frame.IsLast)
                return transmission;
        }

        throw new InvalidOperationException("The reception has had no message in this run.");
    }

    public void Dispose() => SetLogging(isOn: false);

    private void SetLogging(bool isOn)
    {
        foreach (var leg in Reception.Legs)
            _worker.Run.Engine.Watch(_worker.Table.EdgeOf(leg), isOn);
    }
}
