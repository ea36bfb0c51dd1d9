namespace CompDse.Traces;

/// <summary>Cuts the time of a mode's threads into activations, at each call that may release a job.</summary>
internal sealed class ActivationCutter
{
    private const long ShortestIdleWait = 1_000_000;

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
        var previousEnd = Math.Clamp(firstRun, _span.Start, _span.End);
        thread.Activations.Add(new(thread, previousEnd, cause: null));

        var askedEndpoints = new HashSet<int>();
        foreach (var (index, call) in thread.Process.Calls.Index())
        {
            if (call.Pairing == Pairing.None || call.IsTrigger)
                continue;

            var wait = thread.Timeline.LastBlocked(previousEnd, call.End);
            CutAtIdleWaits(thread, previousEnd, call.Class == CallClass.Send ? call.Start : wait?.Start ?? previousEnd);
            if (call.Class == CallClass.Send)
            {
                NoteSend(thread, call, askedEndpoints);
            }
            else if (!TryContinue(thread.Activations[^1], call, wait, askedEndpoints))
            {
                Begin(thread, wait ?? new(call.Start, call.Start), CauseOf(thread, call, index));
                askedEndpoints.Clear();
            }

            previousEnd = Math.Max(previousEnd, call.End);
        }

        var idleAtEnd = thread.Timeline.LastBlocked(previousEnd, _span.End);
        var end = idleAtEnd?.End == _span.End ? idleAtEnd.Value.Start : _span.End;
        CutAtIdleWaits(thread, previousEnd, end);
        thread.Activations[^1].End = Math.Max(thread.Activations[^1].Start, end);
    }

    /// <summary>Ends a thread's last activation at the start of a wait, and begins the next at its end.</summary>
    private static void Begin(ActiveThread thread, Period wait, ActivationCause? cause)
    {
        var previous = thread.Activations[^1];
        previous.End = Math.Max(previous.Start, wait.Start);
        thread.Activations.Add(new(thread, Math.Max(previous.End, wait.End), cause));
    }

    /// <summary>
    /// A recording has no call for the timeouts at which an idle thread only looks around. What follows such a wait is
    /// no part of the job before it. A shorter wait without a call is one for a lock in the kernel.
    /// </summary>
    private static void CutAtIdleWaits(ActiveThread thread, long from, long to)
    {
        var waits = new Stack<Period>();
        while (thread.Timeline.LastBlocked(from, to) is { } wait)
        {
            if (wait.Length >= ShortestIdleWait)
                waits.Push(wait);
            to = wait.Start;
        }

        foreach (var wait in waits)
            Begin(thread, wait, cause: null);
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
