using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>
/// Accounts for every time that a thread was off its core. A message explains most. Otherwise the thread that woke it
/// becomes a dependency, and a wait that the clock, a disk or a stranger ended becomes a timer of that length.
/// </summary>
internal static class WaitCauses
{
    /// <summary>
    /// Timeouts are the exception if they end at most this share of a thread's waits in one system call.
    /// </summary>
    private const double RareShare = 1.0 / 3;

    private enum Cause
    {
        /// <summary>A lock in the kernel, which would tie unrelated threads to the order in which they met.</summary>
        None,
        Message,
        Thread,
        Time,
    }

    public static void Explain(List<RecordedThread> threads)
    {
        var causes = threads.ConvertAll(Classify);
        foreach (
            var (thread, wait) in threads
                .Zip(causes)
                .SelectMany(pair => Of(Cause.Thread, pair.First, pair.Second).Select(wait => (pair.First, wait)))
        )
        {
            thread.Follow(wait.Wake!.By!, wait.Wake.Time, "wake", wait.Resumed, wait.Resumed);
        }

        foreach (var (thread, own) in threads.Zip(causes))
        {
            PassOverIdleTimeouts(thread, own);
            PassOverOverdueWaits(thread, own);
            foreach (var wait in Of(Cause.Time, thread, own))
            {
                var function = wait.In?.Call.Name ?? "wait";
                thread.Calls.Add(
                    new(
                        wait.From,
                        wait.From,
                        CallClass.Trigger,
                        function,
                        null,
                        Math.Max(0, wait.Wake!.Time - wait.From)
                    )
                );
                thread.Calls.Add(new(wait.Resumed, wait.Resumed, CallClass.Handler, function, null));
            }
        }
    }

    private static IEnumerable<Wait> Of(Cause cause, RecordedThread thread, Cause[] causes) =>
        thread.Waits.Where((_, at) => causes[at] == cause);

    private static Cause[] Classify(RecordedThread thread)
    {
        var calls = thread.Calls.InOrderOf(call => call.End);
        var lastFromNetwork = calls.FindLastIndex(call =>
            call is { Class: CallClass.Receive, Link.Root.Ends: not null }
        );
        var causes = new Cause[thread.Waits.Count];
        var next = 0;
        foreach (var (at, wait) in thread.Waits.Index().Where(wait => wait.Item.Resumed < long.MaxValue))
        {
            while (next < calls.Count && calls[next].End < wait.Resumed)
                next++;
            var isBeforeNextWait =
                next < calls.Count
                && (
                    calls[next].Start <= wait.From
                    || at + 1 == causes.Length
                    || calls[next].Start <= thread.Waits[at + 1].From
                );
            causes[at] = CauseOf(
                thread,
                wait,
                isBeforeNextWait ? calls[next] : null,
                hearsFromNetworkLater: next <= lastFromNetwork
            );
        }

        return causes;
    }

    private static Cause CauseOf(RecordedThread thread, Wait wait, RecordedCall? next, bool hearsFromNetworkLater)
    {
        var wake = wait.Wake!;
        if (!wait.IsInterruptible && wait.In?.Kind != CallKind.Clone)
            return wake.By is null ? Cause.Time : Cause.None;

        var isExplained =
            next?.Start <= wait.From
                ? WaitsInModel(next.Value)
                : IsPollForMessage(thread, wait, next, hearsFromNetworkLater);
        if (isExplained)
            return Cause.Message;
        return wake.By is null ? Cause.Time : Cause.Thread;
    }

    // The model waits in a receive, and in a send to a reader that it has.
    private static bool WaitsInModel(RecordedCall call) =>
        call.Class == CallClass.Receive || call.Link!.Root.IsInternal;

    // No trace point says which descriptor has ended a poll. So the call after it explains the wait only if the wake-up
    // fits that call.
    private static bool IsPollForMessage(
        RecordedThread thread,
        Wait wait,
        RecordedCall? next,
        bool hearsFromNetworkLater
    )
    {
        var wake = wait.Wake!;
        if (wait.In is not { Kind: CallKind.Poll, Result: > 0 })
            return false;

        // A step of a connection's setup is part of the delay of the next reply.
        if (next is not { } call)
            return wake is { By: null, IsFromTheNetwork: true } && hearsFromNetworkLater;

        // The model waits at the call, so much work before that call would seem to need no message.
        var isPrompt = thread.RunningTime(wait.Resumed, call.Start) <= Overheads.LongestDispatch;
        var link = call.Link!.Root;
        if (wake.By is not null)
            return isPrompt && WaitsInModel(call) && wake.During?.Link?.Root.IsInternal == true;
        if (!WaitsInModel(call) || wake.IsFromAnInterrupt)
            return false;
        return !link.IsInternal || (wake.IsFromTheNetwork && link.Kind is Link.Tcp or Link.Udp);
    }

    // A thread that times out again and again until something happens, and says nothing meanwhile, is waiting for that.
    // So is one that sleeps between asking whether a child has ended. As timers, those waits would hold every faster
    // design to the traced time.
    private static void PassOverIdleTimeouts(RecordedThread thread, Cause[] causes)
    {
        var starts = thread.Calls.Select(call => call.Start).Order().ToList();
        var later = default(Wait);
        var hint = 0;
        for (var at = causes.Length - 1; at >= 0; at--)
        {
            if (thread.Waits[at] is not { IsInterruptible: true } wait)
                continue;

            if (causes[at] == Cause.Time && wait.In is { HasTimeout: true } call)
            {
                var next = starts.Seek(wait.From, ref hint) + 1;
                if (
                    (later?.In!.Call == call.Call && starts.Seek(later.In.Start - 1, ref hint) < next)
                    || (wait.FollowsAPoll && next < starts.Count && thread.SuccessfulPolls.Contains(starts[next]))
                )
                {
                    causes[at] = Cause.Message;
                }
            }

            later = causes[at] is Cause.Message or Cause.Thread && wait.In is { HasTimeout: true } ? wait : null;
        }
    }

    // A wait that other threads usually end may time out on a busy machine, only because the awaited thread stood in
    // the run queue. As a timer, that wait would keep the machine's load in every design. Where timeouts are common,
    // they are the thread's period, and stay.
    private static void PassOverOverdueWaits(RecordedThread thread, Cause[] causes)
    {
        var timed = Enumerable
            .Range(0, causes.Length)
            .Where(at => thread.Waits[at] is { IsInterruptible: true, In.HasTimeout: true });
        foreach (var waits in timed.GroupBy(at => thread.Waits[at].In!.Call))
        {
            if (waits.Count(at => causes[at] == Cause.Time) > RareShare * waits.Count())
                continue;

            RecordedThread? awaited = null;
            foreach (var at in waits.Reverse())
            {
                var wait = thread.Waits[at];
                if (wait.Wake?.By is { } waker)
                    awaited = waker;
                else if (causes[at] == Cause.Time && awaited is not null && WasMostlyQueued(awaited, during: wait))
                    causes[at] = Cause.Message;
            }
        }
    }

    private static bool WasMostlyQueued(RecordedThread thread, Wait during) =>
        2 * thread.ReadyTime(during.From, during.Wake!.Time) > during.Wake.Time - during.From;
}
