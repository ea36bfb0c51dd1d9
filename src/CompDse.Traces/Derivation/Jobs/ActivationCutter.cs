namespace CompDse.Traces;

/// <summary>Cuts the time of a mode's threads into activations, at each call that may release a job.</summary>
internal sealed class ActivationCutter
{
    private readonly TracedMode _mode;
    private readonly Period _span;
    private readonly List<ActiveThread> _threads;
    private readonly SampledChannels _sampled;

    /// <summary>A sleep of this length or more is no part of a job.</summary>
    private readonly long _longestPeriod;

    public ActivationCutter(TracedMode mode)
    {
        _mode = mode;
        _span = mode.Span;
        _threads = [.. mode.Processes.Select((process, index) => new ActiveThread(index, process))];
        _sampled = new(mode);
        _longestPeriod = mode.Processes.SelectMany(process => process.PeriodicTimers.All).Max(timer => timer.Period);
    }

    public List<ActiveThread> CutAll()
    {
        _threads.ForEach(Cut);
        return _threads;
    }

    private void Cut(ActiveThread thread)
    {
        var firstRun = thread.Process.Intervals.Select(interval => interval.Start).FirstOrDefault(_span.Start);
        var current = new Activation(thread, Math.Clamp(firstRun, _span.Start, _span.End), cause: null);
        thread.Activations.Add(current);

        var askedEndpoints = new HashSet<int>();
        var previousEnd = current.Start;
        foreach (var (index, call) in thread.Process.Calls.Index())
        {
            if (call.Pairing == Pairing.None || call.IsTrigger)
                continue;

            var wait = thread.Timeline.LastBlocked(previousEnd, call.End);
            if (call.Class == CallClass.Send)
            {
                NoteSend(thread, call, askedEndpoints);
            }
            else if (!TryContinue(current, call, wait, askedEndpoints))
            {
                var start = Math.Max(current.Start, wait?.End ?? call.Start);
                current.End = Math.Clamp(wait?.Start ?? start, current.Start, start);
                current = new(thread, start, CauseOf(thread, call, index));
                thread.Activations.Add(current);
                askedEndpoints.Clear();
            }

            previousEnd = Math.Max(previousEnd, call.End);
        }

        var idleAtEnd = thread.Timeline.LastBlocked(current.Start, _span.End);
        current.End = idleAtEnd?.End == _span.End ? idleAtEnd.Value.Start : Math.Max(current.Start, _span.End);
    }

    private static void NoteSend(ActiveThread thread, in Call send, HashSet<int> askedEndpoints)
    {
        if (send.Pairing == Pairing.Environment)
            askedEndpoints.Add(send.Target);
        else if (send.Partner.Process != thread.Index && !send.SharesItsWait)
            thread.SendTimes.Add(send.Start);
    }

    /// <summary>Makes a receive or a handler a part of the present activation, if it begins no other.</summary>
    private bool TryContinue(Activation current, in Call call, Period? wait, HashSet<int> askedEndpoints)
    {
        if (call.Pairing == Pairing.Periodic)
            return false;
        if (call.IsPairedReceive)
            return TryContinueAtMessage(current, call);
        if (wait is not { } blocked)
            return true;

        var isReply =
            call.Pairing == Pairing.Environment
            && askedEndpoints.Contains(call.Source)
            && current.Cause != new OutsideMessage(call.Source);
        var isSleep = call.Class == CallClass.Handler && _mode.Vocabulary.IdText(call.Id) != InferredIds.Timeout;
        var isPartOfWork = (isReply || isSleep) && blocked.Length < _longestPeriod;
        if (isPartOfWork)
            current.Sleeps.Add(blocked);
        return isPartOfWork;
    }

    private bool TryContinueAtMessage(Activation current, in Call receive)
    {
        var sender = receive.Partner.Process;
        var isRoom = receive is { SharesItsWait: true, Amount: 0 };
        if (sender == current.Thread.Index || isRoom || InferredIds.IsLock(_mode.Vocabulary.IdText(receive.Id)))
            return true;
        if (!_sampled.Contains(sender, current.Thread.Index))
            return false;

        current.Samples.Add((receive.End, MessageOf(receive)));
        return true;
    }

    private ActivationCause? CauseOf(ActiveThread thread, in Call call, int index) =>
        call switch
        {
            { Pairing: Pairing.Periodic } => new TimerExpiry(
                thread.Process.PeriodicTimers.SettingByCall[index].Timer,
                call.PartnerInstant
            ),
            { Pairing: Pairing.Environment } => new OutsideMessage(call.Source),
            { IsPairedReceive: true } => MessageOf(call),
            _ => null,
        };

    private ThreadMessage MessageOf(in Call receive) =>
        new(_threads[receive.Partner.Process], _mode[receive.Partner].Start, Math.Max(0, receive.Amount));
}
