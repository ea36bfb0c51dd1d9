using System.Runtime.CompilerServices;

namespace CompDse.Simulation;

// What steps set off and wait for: messages, timers and the environment.
internal ref partial struct Kernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetOff(Cue cue, int process)
    {
        if (cue.Kind == Trigger.Channel)
            Travel(cue.Index, _channels[cue.Index].NextWritten++, _channels[cue.Index].Hop);
        else if (cue.Kind == Trigger.Timer)
            state.Timers[cue.Index] = Reserve(After(script.TimerDurations[cue.Index]), process);
    }

    /// <summary>Whether the process can go on now. If not, it will be woken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsThere(Cue cue, int process) => cue.Kind switch
    {
        Trigger.Channel => TakeMessage(ref _channels[cue.Index]),
        Trigger.None => true,
        Trigger.Timer => HasPassed(state.Timers[cue.Index]),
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
        if (hop.Next != Hop.Last)
        {
            _arrivals[message] = new(Picoseconds.Never, ((ulong)channelIndex << 32) | (uint)hop.Next);
            _queue.Add(Reserve(time, _processes.Length + message));
            return;
        }

        // Nobody waits for a message to an endpoint, so its subject does not matter.
        ref var channel = ref _channels[channelIndex];
        var arrival = _arrivals[message] = Reserve(time, Math.Max(channel.Target, 0));
        if (channel.Awaited == message)
            _queue.Add(arrival);
    }

    // Until its arrival is known, a message's entry holds its channel and its next hop in place of a ticket.
    private void Forward(int message)
    {
        var position = _arrivals[message].Ticket;
        Travel((int)(position >> 32), message, state.Hops[(uint)position]);
    }
}
