using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The messages and timers that processes wait for during a run of the <see cref="Kernel"/>. An arrival is only noted
/// in a table. It becomes a pending event if its reader waits for it, so most messages cost no event.
/// </summary>
internal readonly ref struct Mailboxes(
    Script script,
    RunState state,
    Span<ProcessEntity> processes,
    Span<ChannelEntity> channels
)
{
    private readonly Table<ProcessEntity> _processes = new(processes);
    private readonly Table<ChannelEntity> _channels = new(channels);
    private readonly Table<Moment> _arrivals = new(state.Arrivals);
    private readonly MessageFabric _fabric = state.Fabric;

    /// <summary>Sends the message or sets the timer with which a burst ends, if it has either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Signal(ref EventCalendar calendar, SyncPoint point, int process)
    {
        if (point.Kind == SyncKind.Channel)
            Send(ref calendar, point.Index);
        else if (point.Kind == SyncKind.Timer)
            SetTimer(ref calendar, point.Index, process);
    }

    /// <summary>Takes what a burst waits for, or arranges for its process to be woken when that comes.</summary>
    /// <returns>Whether the burst can start now.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPass(ref EventCalendar calendar, SyncPoint point, int process) =>
        point.Kind switch
        {
            SyncKind.Channel => TryTakeMessage(ref calendar, ref _channels[point.Index]),
            SyncKind.None => true,
            SyncKind.Timer => PassOrAwait(ref calendar, state.Timers[point.Index]),
            SyncKind.Request => TryTakeRequest(process, calendar.Now, out _),
            _ => TryTakeFromEnvironment(ref calendar, script.EnvironmentMessages[point.Index], process),
        };

    /// <summary>The process that writes a channel, or <see cref="ProcessEntity.None"/> for an endpoint.</summary>
    public int WriterOf(int channel) => Math.Max(_channels[channel].Source, ProcessEntity.None);

    /// <summary>
    /// Moves a server to the burst that serves the request which arrived first, and gives its writer.
    /// </summary>
    /// <returns>Whether any request has arrived.</returns>
    public bool TryTakeRequest(int server, Moment now, out int writer)
    {
        writer = ProcessEntity.None;

        // The search starts just after now, as the event that is being handled may be a request's arrival.
        var earliestArrival = new Moment(now.Time, now.SequenceNumber + 1);
        Client? earliestClient = null;
        var expectsMore = false;
        foreach (var client in script.Clients[server])
        {
            ref var channel = ref _channels[client.Channel];
            var served = channel.NextRead - channel.FirstMessage;
            if (served >= client.Bursts.Count)
                continue;

            expectsMore = true;
            var isSent = channel.NextRead < channel.NextWritten;
            if (isSent && _arrivals[channel.NextRead].IsBefore(earliestArrival))
            {
                earliestClient = client;
                earliestArrival = _arrivals[channel.NextRead];
            }
        }

        ref var process = ref _processes[server];
        process.AwaitsRequest = earliestClient is null && expectsMore;
        if (earliestClient is null)
            return false;

        ref var chosen = ref _channels[earliestClient.Channel];
        process.Burst = earliestClient.Bursts[chosen.NextRead - chosen.FirstMessage];
        chosen.NextRead++;
        writer = WriterOf(earliestClient.Channel);
        return true;
    }

    /// <summary>Counts a message that is written on a channel by other means, and returns its number.</summary>
    public int CountWrite(int channel)
    {
        var message = _channels[channel].NextWritten;
        _channels[channel].NextWritten++;
        return message;
    }

    /// <summary>Passes the present event to the fabric, and notes the arrival that it may settle.</summary>
    public void HandleFabricEvent(ref EventCalendar calendar)
    {
        var delivery = _fabric.HandleEvent(ref calendar);
        if (delivery.Time != MessageFabric.UnderWay)
            NoteArrival(ref calendar, ref _channels[delivery.Channel], delivery.Message, delivery.Time);
    }

    /// <summary>Prefetches the arrivals that will be written and read at the end of a burst.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(Table<Burst> bursts, int burst)
    {
        if (_channels.Length == 0)
            return;

        var nextBurst = Math.Min(burst + 1, bursts.Length - 1);
        var written = bursts[burst].Then.ChannelOrZero;
        var read = bursts[nextBurst].Wait.ChannelOrZero;
        _arrivals.Prefetch(_channels[written].NextWritten);
        _arrivals.Prefetch(_channels[read].NextRead);
    }

    /// <summary>
    /// Returns whether a moment has passed. If it has not, it becomes an event that wakes its subject.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool PassOrAwait(ref EventCalendar calendar, Moment moment)
    {
        if (moment.IsBefore(calendar.Now))
            return true;

        calendar.Add(moment);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Send(ref EventCalendar calendar, int channelIndex)
    {
        ref var channel = ref _channels[channelIndex];
        var message = channel.NextWritten;
        channel.NextWritten++;

        var arrivalTime = _fabric.Send(ref calendar, channelIndex, message, channel.FirstHop);
        if (arrivalTime == MessageFabric.UnderWay)
            _arrivals[message] = Moment.Never;
        else
            NoteArrival(ref calendar, ref channel, message, arrivalTime);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteArrival(ref EventCalendar calendar, ref ChannelEntity channel, int message, long time)
    {
        // Nobody waits for a message to an endpoint, so any process will do as its subject.
        var subject = channel.IsToServer ? state.Subjects.FirstRequest + channel.Target : Math.Max(channel.Target, 0);
        var arrival = calendar.Stamp(time, subject);
        _arrivals[message] = arrival;

        // A server cannot say in advance which message it will wait for, so every request is an event.
        if (channel.Awaited == message || channel.IsToServer)
            calendar.Add(arrival);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTimer(ref EventCalendar calendar, int timer, int process)
    {
        var latency = state.Hosts[_processes[process].Host].TimerLatency;
        var delay = Picoseconds.Add(script.TimerDurations[timer], latency);
        state.Timers[timer] = calendar.Stamp(calendar.After(delay), process);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTakeMessage(ref EventCalendar calendar, ref ChannelEntity channel)
    {
        var message = channel.NextRead;
        channel.NextRead++;

        var isSent = message < channel.NextWritten;
        if (isSent && _arrivals[message].Time != Picoseconds.Never)
            return PassOrAwait(ref calendar, _arrivals[message]);

        channel.Awaited = message;
        return false;
    }

    private bool TryTakeFromEnvironment(ref EventCalendar calendar, EnvironmentMessage reply, int process)
    {
        ref var channel = ref _channels[reply.Channel];
        var delay = Picoseconds.Scale(reply.Delta, state.DelayFactors[channel.SourceEndpoint]);
        if (!reply.HasAnchor)
            delay = Picoseconds.Scale(delay, state.InputTimeFactor);

        var anchorTime = reply.HasAnchor ? _arrivals[reply.Anchor].Time : 0;
        var arrival = calendar.Stamp(Picoseconds.Add(anchorTime, delay), process);
        _arrivals[channel.NextWritten] = arrival;
        channel.NextWritten++;
        return arrival.Time <= calendar.Now.Time || PassOrAwait(ref calendar, arrival);
    }
}
