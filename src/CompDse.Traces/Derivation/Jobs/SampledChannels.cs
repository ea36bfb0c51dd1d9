namespace CompDse.Traces;

/// <summary>
/// Tells the messages that a thread samples from those that it awaits. A thread awaits a channel if its messages wake
/// the thread. It samples the channel if it sleeps through most of them, and takes them once something else has woken
/// it.
/// </summary>
internal sealed class SampledChannels
{
    private readonly HashSet<(int Writer, int Reader)> _sampled = [];

    public SampledChannels(TracedMode mode)
    {
        foreach (var (reader, process) in mode.Processes.Index())
        {
            foreach (var messages in SleptThrough(process).GroupBy(message => message.Writer))
            {
                var pair = new ThreadPair(mode.Processes[messages.Key].Name, process.Name);
                var seemsSampled = 2 * messages.Count(message => message.WasSleptThrough) > messages.Count();
                var isSampled = seemsSampled || mode.JobSettings.Sampled.Contains(pair);
                if (isSampled && !mode.JobSettings.Awaited.Contains(pair))
                    _sampled.Add((messages.Key, reader));
            }
        }
    }

    public bool Contains(int writer, int reader) => _sampled.Contains((writer, reader));

    /// <summary>
    /// For each message that a thread took, whether it was there during a wait that something else ended.
    /// </summary>
    private static IEnumerable<(int Writer, bool WasSleptThrough)> SleptThrough(TracedProcess process)
    {
        var previousEnd = -Period.Latest;
        var lastWakeUp = -Period.Latest;
        int? lastWaker = null;
        foreach (var call in process.Calls)
        {
            if (call.Pairing == Pairing.None || call.Class == CallClass.Send || call.IsTrigger)
                continue;

            int? writer = call.IsPairedReceive ? call.Partner.Process : null;
            if (process.Timeline.LastBlocked(previousEnd, call.End) is { } wait)
            {
                lastWakeUp = wait.End;
                lastWaker = writer;
            }

            previousEnd = Math.Max(previousEnd, call.End);
            if (writer is { } source)
            {
                yield return (
                    source,
                    lastWaker != source && call.PartnerInstant + Overheads.LongestWakeUp < lastWakeUp
                );
            }
        }
    }
}
