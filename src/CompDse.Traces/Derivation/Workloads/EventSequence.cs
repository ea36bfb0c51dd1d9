namespace CompDse.Traces;

/// <summary>
/// Turns one process's paired calls into its events, with a computation for the cycles between any two calls.
/// </summary>
/// <param name="mode">The mode that has the process.</param>
/// <param name="processIndex">The process's index in the mode.</param>
/// <param name="channels">
/// The mode's channels. They get the time of each message that the process sends, or that an endpoint sends to it.
/// </param>
/// <param name="pools">The mode's pools, with which the process exchanges messages through topics.</param>
internal sealed class EventSequence(TracedMode mode, int processIndex, ChannelTable channels, ModePools pools)
{
    private readonly TracedProcess _process = mode.Processes[processIndex];
    private readonly Period _span = mode.Span;
    private readonly List<WorkloadEvent> _events = new((2 * mode.Processes[processIndex].Calls.Length) + 1);

    /// <summary>When the process last wrote to each endpoint, by the endpoint's address.</summary>
    private readonly Dictionary<int, long> _lastWriteTo = [];

    /// <summary>When something last arrived from each endpoint, by the endpoint's address.</summary>
    private readonly Dictionary<int, long> _lastArrivalFrom = [];

    /// <summary>
    /// The numbers of the one-shot timers that are set, by the index of the call that stands for each.
    /// </summary>
    private readonly Dictionary<int, int> _timerOfCall = [];

    private readonly PriorityQueue<int, int> _freeTimers = new();

    public WorkloadEvent[] Build()
    {
        foreach (var setting in _process.PeriodicTimers.Untraced)
            AddPeriodicSetting(setting);

        var calls = _process.Calls;
        var kept = Enumerable.Range(0, calls.Length).Where(index => calls[index].Pairing != Pairing.None).ToArray();
        var previousEnd = _span.Start;
        var position = 0;
        while (position < kept.Length)
        {
            var call = calls[kept[position]];
            var next = position + 1;
            while (next < kept.Length && calls[kept[next]].IsCopyOf(call))
                next++;
            if (next < kept.Length)
                EndNoLaterThan(ref call, calls[kept[next]].Start);

            AddComputation(previousEnd, call.Start);
            AddEvents(call, kept[position], previousEnd);

            // The first write of a message has all its cycles, and those to further receivers leave with it.
            foreach (var copy in kept.AsSpan((position + 1)..next))
                _events.Add(Write(call with { Partner = calls[copy].Partner }) with { Cycles = 0 });

            previousEnd = call.End;
            position = next;
        }

        AddComputation(previousEnd, _span.End);
        return [.. _events];
    }

    // A call that encloses another call ends where the other starts, so that no cycle counts twice.
    private void EndNoLaterThan(ref Call call, long nextStart)
    {
        if (call.End <= nextStart)
            return;

        call.End = nextStart;
        if (call.Class == CallClass.Receive)
            call.Instant = nextStart - _process.Timeline.Running(call.Start, nextStart);
        else
            call.Instant = Math.Min(call.Instant, nextStart);
    }

    // A computation is added even if it has no cycles, so that the shape of a sequence does not depend on the status
    // trace.
    private void AddComputation(long from, long to) =>
        _events.Add(new(EventKind.Compute, Cycles: _process.Timeline.Cycles(from, to)));

    private void AddEvents(in Call call, int callIndex, long previousEnd)
    {
        if (call.Pairing == Pairing.Topic)
        {
            AddTopicEvents(call, pools.TopicUses[(_process, callIndex)]);
            return;
        }

        if (call.Pairing != Pairing.Periodic)
        {
            _events.Add(ToEvent(call, callIndex, previousEnd));
            return;
        }

        var setting = _process.PeriodicTimers.SettingByCall[callIndex];
        if (call.IsTrigger)
            AddPeriodicSetting(setting);
        else if (setting.EarlyFirstExpiry is not null && setting.FirstHandler == callIndex)
            _events.Add(HandleTimer(callIndex));
        else
            _events.Add(new(EventKind.HandleTimer, setting.Timer.Number));
    }

    private void AddTopicEvents(in Call call, TopicUse use)
    {
        var isWrite = call.Class == CallClass.Send;
        var kind = isWrite ? EventKind.WriteTopic : EventKind.ReadTopic;
        var message = new WorkloadEvent(kind, use.Topic, Bytes: isWrite ? Math.Max(call.Amount, 0) : 0);
        _events.AddRange(Enumerable.Repeat(message, use.Count));
        AddComputation(call.Start, call.End);
    }

    private void AddPeriodicSetting(TimerSetting setting)
    {
        var handler = _process.Calls[setting.FirstHandler];
        _events.Add(new(EventKind.SetTimer, setting.Timer.Number, Time: ToPicoseconds(setting.Timer.Period, handler)));
        if (setting.EarlyFirstExpiry is { } delay)
            _events.Add(SetTimer(setting.FirstHandler, ToPicoseconds(delay, handler)));
    }

    private WorkloadEvent ToEvent(in Call call, int callIndex, long previousEnd) =>
        call.Class switch
        {
            CallClass.Trigger => SetTimer(callIndex, ToPicoseconds(call.Amount, call)),
            CallClass.Handler => HandleTimer(call.Partner.Index),
            CallClass.Send => Write(call),
            _ => Read(call, previousEnd),
        };

    // A timer takes the lowest number that is free, so that one more timer in a trace does not renumber all the rest.
    private WorkloadEvent SetTimer(int callIndex, long picoseconds)
    {
        var unused = _process.PeriodicTimers.All.Count + _timerOfCall.Count;
        var timer = _freeTimers.Count > 0 ? _freeTimers.Dequeue() : unused;
        _timerOfCall[callIndex] = timer;
        return new(EventKind.SetTimer, timer, Time: picoseconds);
    }

    private WorkloadEvent HandleTimer(int callIndex)
    {
        _timerOfCall.Remove(callIndex, out var timer);
        _freeTimers.Enqueue(timer, priority: timer);
        return new(EventKind.HandleTimer, timer);
    }

    private WorkloadEvent Write(in Call send)
    {
        var channel = channels.FindOrAdd(processIndex, send);
        channels.AddMessageTime(channel, ToPicoseconds(send.Instant - _span.Start, send));
        if (send.Pairing == Pairing.Environment)
            _lastWriteTo[send.Target] = send.Instant;
        return MessageEvent(EventKind.Write, channel, send);
    }

    private WorkloadEvent Read(in Call receive, long previousEnd)
    {
        var channel = channels.FindOrAdd(processIndex, receive);
        var read = MessageEvent(EventKind.Read, channel, receive);
        if (receive.Pairing != Pairing.Environment)
            return read;

        // An endpoint's message is a reply if the process has written to that endpoint. Its time then counts from the
        // last such write, and otherwise from the start of the mode.
        long? request = _lastWriteTo.TryGetValue(receive.Source, out var written) ? written : null;
        var arrival = EstimateArrival(receive, request, previousEnd);
        _lastArrivalFrom[receive.Source] = arrival;
        channels.AddMessageTime(channel, ToPicoseconds(arrival - _span.Start, receive));
        return read with { Time = ToPicoseconds(arrival - (request ?? _span.Start), receive) };
    }

    private WorkloadEvent MessageEvent(EventKind kind, int channel, in Call call) =>
        new(kind, channel, _process.Timeline.Cycles(call.Start, call.End), Math.Max(call.Amount, 0));

    /// <summary>
    /// Estimates when an endpoint's message arrived: when it was taken, less the reader's wait for a core.
    /// </summary>
    /// <param name="receive">The call that took the message.</param>
    /// <param name="request">When the process last wrote to the endpoint, if it has.</param>
    /// <param name="previousEnd">When the call before the receive ended.</param>
    private long EstimateArrival(in Call receive, long? request, long previousEnd)
    {
        var taken = receive.Instant;
        var woken = _process.Timeline.LastBlocked(previousEnd, taken)?.End;

        // A stream that did not keep its reader waiting had a backlog, so the time of the read says nothing of the
        // sender. The bytes are taken to have come with those of the previous read, unless they answer a later request.
        if (receive.IsOfAStream && woken is null)
        {
            var previousArrival = _lastArrivalFrom.GetValueOrDefault(receive.Source, _span.Start);
            if (request is null || previousArrival > request)
                return previousArrival;
        }

        // Run-queue time from before the process blocked passed while the endpoint was working, and did not delay the
        // reply.
        var queuedSince = woken ?? request ?? taken;
        var arrival = taken - _process.Timeline.Ready(queuedSince, taken);
        return Math.Max(request ?? _span.Start, arrival);
    }

    // The checked conversion is slow, so only a time that may overflow goes through it.
    private long ToPicoseconds(long nanoseconds, in Call call)
    {
        if (Math.Abs(nanoseconds) < long.MaxValue / TraceTimes.PicosecondsPerNanosecond)
            return nanoseconds * TraceTimes.PicosecondsPerNanosecond;
        return TraceTimes.ToPicoseconds(nanoseconds, _process.LocationOf(call));
    }
}
