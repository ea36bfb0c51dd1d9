namespace CompDse.Traces.Following;

/// <summary>
/// Accounts for every time that a thread was blocked. A message explains most waits. Otherwise the thread that ended
/// the wait becomes a dependency, and a wait that the clock, a disk or another program ended becomes a timer: a
/// periodic timer if such waits end on a grid, and otherwise a timer of that length.
/// </summary>
internal sealed class WaitCauses
{
    /// <summary>
    /// Timeouts are the exception if they end at most this share of a thread's waits in one system call.
    /// </summary>
    private const double RareShare = 1.0 / 3;

    private readonly RecordedThread _thread;

    /// <summary>The cause of each of the thread's waits, at the wait's index.</summary>
    private readonly Cause[] _causes;

    private WaitCauses(RecordedThread thread)
    {
        _thread = thread;
        _causes = new Cause[thread.Waits.Count];
        Classify();
    }

    private enum Cause
    {
        /// <summary>
        /// The wait is left out. It was for a lock in the kernel, which would tie unrelated threads to the order in
        /// which they met.
        /// </summary>
        None,

        /// <summary>The model waits at a send or a receive already, so nothing is added.</summary>
        Message,

        /// <summary>The wait becomes a dependency on the thread that ended it.</summary>
        Thread,

        /// <summary>The wait becomes a timer.</summary>
        Time,

        /// <summary>The wait becomes a handler of a periodic timer.</summary>
        Period,
    }

    /// <summary>
    /// Adds dependencies and timers to the threads' calls. Each step is made for all threads, as it changes other
    /// threads' calls too.
    /// </summary>
    public static void Explain(List<RecordedThread> threads)
    {
        var causesByThread = threads.ConvertAll(thread => new WaitCauses(thread));
        foreach (var causes in causesByThread)
            causes.AddDependencies();

        foreach (var causes in causesByThread)
        {
            var periodicTimers = causes.TakePeriodicWaits();
            causes.PassOverIdleTimeouts();
            causes.PassOverOverdueWaits();
            causes.AddTimers();
            foreach (var (index, timer) in periodicTimers.Index())
                timer.AddCalls(InferredIds.Grid(index + 1));
        }
    }

    // The model waits in a receive, and in a send to a reader that it has.
    private static bool WaitsInModel(RecordedCall call) =>
        call.Class == CallClass.Receive || call.Link!.Root.IsInternal;

    private static bool WasMostlyQueued(RecordedThread thread, Wait during)
    {
        var woken = during.Wake!.Time;
        return 2 * thread.ReadyTime(during.From, woken) > woken - during.From;
    }

    private IEnumerable<Wait> WaitsWith(Cause cause) => _thread.Waits.Where((_, index) => _causes[index] == cause);

    private void Classify()
    {
        var waits = _thread.Waits;
        var calls = _thread.Calls.InOrderOf(call => call.End);
        var lastFromNetwork = calls.FindLastIndex(call =>
            call is { Class: CallClass.Receive, Link.Root.Addresses: not null }
        );

        // This is the index of the first call that ends after the present wait.
        var nextCall = 0;
        foreach (var (index, wait) in waits.Index())
        {
            if (!wait.HasEnded)
                continue;

            while (nextCall < calls.Count && calls[nextCall].End < wait.Resumed)
                nextCall++;

            // A call can explain the wait only if it has begun by the time of the next wait.
            var nextWaitStart = index + 1 < waits.Count ? waits[index + 1].From : long.MaxValue;
            var hasCall = nextCall < calls.Count && calls[nextCall].Start <= Math.Max(wait.From, nextWaitStart);
            _causes[index] = CauseOf(
                wait,
                hasCall ? calls[nextCall] : null,
                hearsFromNetworkLater: nextCall <= lastFromNetwork
            );
        }
    }

    private Cause CauseOf(Wait wait, RecordedCall? nextCall, bool hearsFromNetworkLater)
    {
        var hasRecordedWaker = wait.Wake!.By is not null;
        var isForLockOrDisk = !wait.IsInterruptible && wait.In?.Kind != CallKind.Clone;
        if (isForLockOrDisk)
            return hasRecordedWaker ? Cause.None : Cause.Time;

        var isInsideCall = nextCall?.Start <= wait.From;
        var isForMessage = isInsideCall
            ? WaitsInModel(nextCall!.Value)
            : IsPollForMessage(wait, nextCall, hearsFromNetworkLater);
        if (isForMessage)
            return Cause.Message;
        return hasRecordedWaker ? Cause.Thread : Cause.Time;
    }

    // No trace point says which descriptor has ended a poll. So the call after it explains the wait only if the wake-up
    // fits that call.
    private bool IsPollForMessage(Wait wait, RecordedCall? nextCall, bool hearsFromNetworkLater)
    {
        var wake = wait.Wake!;
        if (wait.In is not { Kind: CallKind.Poll, Result: > 0 })
            return false;

        // A step of a connection's setup is part of the delay of the next reply.
        if (nextCall is not { } call)
            return wake is { By: null, IsFromTheNetwork: true } && hearsFromNetworkLater;

        if (!WaitsInModel(call))
            return false;

        if (wake.By is not null)
        {
            // The model waits at the call, so much work before that call would seem to need no message.
            var isPrompt = _thread.RunningTime(wait.Resumed, call.Start) <= Overheads.LongestDispatch;
            return isPrompt && wake.During?.Link?.Root is { IsInternal: true };
        }

        if (wake.IsFromAnInterrupt)
            return false;

        // Without a recorded waker, the message must have come from outside, or in a packet.
        var link = call.Link!.Root;
        return !link.IsInternal || (wake.IsFromTheNetwork && link.Kind is Link.Tcp or Link.Udp);
    }

    private void AddDependencies()
    {
        foreach (var wait in WaitsWith(Cause.Thread))
        {
            var function = wait.In is { AwaitsMutex: true } ? InferredIds.Lock : "wake";
            _thread.DependOn(wait.Wake!.By!, wait.Wake.Time, function, wait.Resumed, wait.Resumed);
        }
    }

    // A thread that only looks around at each expiry, until something happens, is waiting for that event. As a periodic
    // timer, its waits would hold every faster design to the traced time.
    private List<PeriodicWaits> TakePeriodicWaits()
    {
        var timers = PeriodicWaits.Find(_thread, [.. WaitsWith(Cause.Time).Where(wait => wait.IsInterruptible)]);
        if (timers.Count == 0)
            return timers;

        var classified = _causes.ToArray();
        PassOverIdleTimeouts();
        var remaining = WaitsWith(Cause.Time).ToHashSet(ReferenceEqualityComparer.Instance);
        timers.RemoveAll(timer => timer.IsIdle && 2 * timer.Waits.Count(remaining.Contains) < timer.Waits.Count);

        var periodic = timers.SelectMany(timer => timer.Waits).ToHashSet(ReferenceEqualityComparer.Instance);
        foreach (var (index, wait) in _thread.Waits.Index())
            _causes[index] = periodic.Contains(wait) ? Cause.Period : classified[index];
        return timers;
    }

    private void AddTimers()
    {
        foreach (var wait in WaitsWith(Cause.Time))
        {
            var function = wait.In?.Call.Name ?? "wait";
            var duration = Math.Max(0, wait.Wake!.Time - wait.From);
            var id = wait.In is { HasTimeout: true, IsSleep: false } ? InferredIds.Timeout : InferredIds.Timer;
            var trigger = new RecordedCall(wait.From, wait.From, CallClass.Trigger, function, Link: null, duration)
            {
                TimerId = id,
            };
            _thread.Calls.Add(trigger);
            _thread.Calls.Add(
                new(wait.Resumed, wait.Resumed, CallClass.Handler, function, Link: null) { TimerId = id }
            );
        }
    }

    // A thread that times out again and again until something happens, and sends nothing meanwhile, is waiting for that
    // event. So is a thread that sleeps between asking whether a child has ended. As timers, those waits would hold
    // every faster design to the traced time.
    private void PassOverIdleTimeouts()
    {
        var callStarts = _thread.Calls.Select(call => call.Start).Order().ToList();
        var hint = 0;

        // The waits are visited backwards. This is the call of the following wait, if that wait had a timeout and is no
        // timer.
        Invocation? laterExplained = null;
        for (var index = _causes.Length - 1; index >= 0; index--)
        {
            var wait = _thread.Waits[index];
            if (!wait.IsInterruptible)
                continue;

            var timedCall = wait.In is { HasTimeout: true } ? wait.In : null;
            if (_causes[index] == Cause.Time && timedCall is not null)
            {
                var nextCall = callStarts.Seek(wait.From, ref hint) + 1;
                var nextCallStart = nextCall < callStarts.Count ? callStarts[nextCall] : long.MaxValue;
                var isRetriedAtOnce = laterExplained?.Call == timedCall.Call && laterExplained.Start <= nextCallStart;
                var isSleepBetweenPolls = wait.FollowsAPoll && _thread.SuccessfulPolls.Contains(nextCallStart);
                if (isRetriedAtOnce || isSleepBetweenPolls)
                    _causes[index] = Cause.Message;
            }

            laterExplained = _causes[index] is Cause.Message or Cause.Thread ? timedCall : null;
        }
    }

    // A wait that other threads usually end may time out on a busy machine, only because the awaited thread stood in
    // the run queue. As a timer, that wait would keep the machine's load in every design. Where timeouts are common,
    // they are the thread's period, and stay.
    private void PassOverOverdueWaits()
    {
        var waits = _thread.Waits;
        var timedWaits = Enumerable
            .Range(0, waits.Count)
            .Where(index => waits[index] is { IsInterruptible: true, In.HasTimeout: true });
        foreach (var waitsInOneCall in timedWaits.GroupBy(index => waits[index].In!.Call))
        {
            var timeouts = waitsInOneCall.Count(index => _causes[index] == Cause.Time);
            if (timeouts > RareShare * waitsInOneCall.Count())
                continue;

            // The awaited thread is the one that ends the next wait which does not time out.
            RecordedThread? awaited = null;
            foreach (var index in waitsInOneCall.Reverse())
            {
                if (waits[index].Wake?.By is { } waker)
                    awaited = waker;
                else if (
                    _causes[index] == Cause.Time
                    && awaited is not null
                    && WasMostlyQueued(awaited, during: waits[index])
                )
                {
                    _causes[index] = Cause.Message;
                }
            }
        }
    }
}
