using System.Runtime.CompilerServices;

namespace CompDse;

// What steps set off and wait for: messages, timers and the environment.
internal ref partial struct Kernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetOff(Cue cue, int process, long timerLatency)
    {
        if (cue.Kind == Trigger.Channel)
            Travel(cue.Index, _channels[cue.Index].NextWritten++, _channels[cue.Index].Hop);
        else if (cue.Kind == Trigger.Timer)
        {
            state.Timers[cue.Index] = Reserve(
                After(Picoseconds.Add(script.TimerDurations[cue.Index], timerLatency)),
                process
            );
        }
    }

    /// <summary>What the end of a step will write and read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void PrefetchMessages(int step)
    {
        if (_channels.Length == 0)
            return;
        var then = _steps[step].Then;
        var wait = _steps[Math.Min(step + 1, _steps.Length - 1)].Wait;
        _arrivals.Prefetch(_channels[then.Channel].NextWritten);
        _arrivals.Prefetch(_channels[wait.Channel].NextRead);
    }

    /// <summary>Whether the process can go on now. If not, it will be woken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsThere(Cue cue, int process) =>
        cue.Kind switch
        {
            Trigger.Channel => TakeMessage(ref _channels[cue.Index]),
            Trigger.None => true,
            Trigger.Timer => HasPassed(state.Timers[cue.Index]),
            Trigger.Request => TakeRequest(process),
            _ => TakeFromEnvironment(script.EnvironmentMessages[cue.Index], process),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasPassed(Moment moment)
    {
        if (moment.IsBefore(_now))
            return true;
        _queue.Add(moment);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeMessage(ref ChannelEntity channel)
    {
        var message = channel.NextRead++;
        if (message < channel.NextWritten && _arrivals[message].Time != Picoseconds.Never)
            return HasPassed(_arrivals[message]);
        channel.Awaited = message;
        return false;
    }

    /// <summary>Sends a server on to the request whose message came first.</summary>
    private readonly bool TakeRequest(int index)
    {
        var first = default(Client);
        var earliest = new Moment(_now.Time, _now.Ticket + 1);
        var isExpected = false;
        foreach (var client in script.Clients[index])
        {
            ref var channel = ref _channels[client.Channel];
            var isOpen = channel.NextRead - channel.FirstMessage < client.Steps.Count;
            isExpected |= isOpen;
            if (isOpen && channel.NextRead < channel.NextWritten && _arrivals[channel.NextRead].IsBefore(earliest))
            {
                first = client;
                earliest = _arrivals[channel.NextRead];
            }
        }

        _processes[index].AwaitsRequest = first is null && isExpected;
        if (first is not null)
        {
            _processes[index].Step = first.Steps[
                _channels[first.Channel].NextRead++ - _channels[first.Channel].FirstMessage
            ];
        }
        return first is not null;
    }

    private bool TakeFromEnvironment(EnvironmentMessage reply, int process)
    {
        ref var channel = ref _channels[reply.Channel];
        var delta = Picoseconds.Scale(reply.Delta, state.DelayFactors[~channel.Source]);
        var arrival = Reserve(Picoseconds.Add(reply.Anchor < 0 ? 0 : _arrivals[reply.Anchor].Time, delta), process);
        _arrivals[channel.NextWritten++] = arrival;
        return arrival.Time <= _now.Time || HasPassed(arrival);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Travel(int channelIndex, int message, in Hop hop)
    {
        var time = After(hop.TimeFor(script.MessageBytes, message));
        if (hop.Next == Hop.Last)
        {
            Arrive(channelIndex, message, time);
        }
        else if (hop.Next == Hop.Queued)
        {
            Depart(channelIndex, message);
        }
        else
        {
            _arrivals[message] = new(Picoseconds.Never, ((ulong)channelIndex << 32) | (uint)hop.Next);
            _queue.Add(Reserve(time, _processes.Length + message));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(int channelIndex, int message, long time)
    {
        // Nobody waits for a message to an endpoint, so its subject does not matter.
        ref var channel = ref _channels[channelIndex];
        var arrival = _arrivals[message] = Reserve(time, Math.Max(channel.Target, 0));
        if (channel.Awaited == message)
            _queue.Add(arrival);
    }

    // Until its arrival is known, a message's entry holds its channel and its next hop in place of a ticket.
    private void Forward(int message)
    {
        var channel = (int)(_arrivals[message].Ticket >> 32);
        var hop = (int)_arrivals[message].Ticket;
        if (hop == Hop.ToServer)
            ReachServer(channel, message);
        else
            Travel(channel, message, state.Hops[hop]);
    }

    private void ReachServer(int channel, int message)
    {
        _arrivals[message] = _now;
        if (_channels[channel].Target is var server && _processes[server].AwaitsRequest && TakeRequest(server))
            MakeReady(server);
    }
}
