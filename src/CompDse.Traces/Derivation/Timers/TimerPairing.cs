namespace CompDse.Traces;

/// <summary>Pairs each handler of a process with the trigger that set its one-shot timer.</summary>
internal sealed class TimerPairing(TracedMode mode, Findings findings)
{
    /// <summary>
    /// A timer counts as due after this share of its duration, because the trigger's record may be written just after
    /// the timer starts.
    /// </summary>
    private const double DueShare = 0.9;

    public void Pair()
    {
        foreach (var (processIndex, process) in mode.Processes.Index())
        {
            var calls = process.Calls;
            var timerCalls = Enumerable.Range(0, calls.Length).Where(index => IsUnpairedTimerCall(calls[index]));
            foreach (var callsOfId in timerCalls.GroupBy(index => calls[index].Id))
                PairCallsOfOneId(processIndex, [.. callsOfId]);

            var idsSetSoFar = new HashSet<int>();
            foreach (ref var call in calls.AsSpan())
            {
                if (IsUnpairedTimerCall(call))
                    ReportUnpaired(process, call, wasSetEarlier: idsSetSoFar.Contains(call.Id));
                if (call.IsTrigger)
                    idsSetSoFar.Add(call.Id);
            }
        }
    }

    private static bool IsUnpairedTimerCall(in Call call) =>
        call is { Class: CallClass.Trigger or CallClass.Handler, Pairing: Pairing.None };

    private static bool IsDue(in Call trigger, in Call handler) =>
        handler.Start - trigger.Start >= DueShare * trigger.Amount;

    // The triggers and handlers of one id pair in order. But where an id has more triggers than handlers, some timers
    // were cancelled or set anew. A handler then belongs to the last trigger that was due by its time, or else to the
    // very last trigger. The triggers before that one never fired.
    private void PairCallsOfOneId(int process, int[] indices)
    {
        var calls = mode.Processes[process].Calls;
        var spareTriggers = indices.Sum(index => calls[index].Class == CallClass.Trigger ? 1 : -1);
        var pendingTriggers = new Queue<int>();
        foreach (var index in indices)
        {
            ref var call = ref calls[index];
            if (call.Class == CallClass.Trigger)
            {
                pendingTriggers.Enqueue(index);
                continue;
            }

            // A handler without an earlier trigger uses up no trigger, so one more trigger is spare.
            if (!pendingTriggers.TryDequeue(out var trigger))
            {
                spareTriggers++;
                continue;
            }

            while (spareTriggers > 0 && pendingTriggers.TryPeek(out var nextTrigger))
            {
                var isLastDue = IsDue(calls[trigger], call) && !IsDue(calls[nextTrigger], call);
                if (isLastDue)
                    break;

                trigger = pendingTriggers.Dequeue();
                spareTriggers--;
            }

            mode.Pair(new(process, trigger), new(process, index));
            if (!IsDue(calls[trigger], call))
            {
                Report(
                    mode.Processes[process],
                    call,
                    "is handled before it is due",
                    "The model waits for its whole duration. Check the duration and its unit."
                );
            }
        }
    }

    private void ReportUnpaired(TracedProcess process, in Call call, bool wasSetEarlier)
    {
        if (call.Class == CallClass.Trigger)
        {
            Report(
                process,
                call,
                "is set but never handled",
                "It was cancelled, set anew or outlived the trace, and is left out."
            );
        }
        else if (wasSetEarlier)
        {
            Report(
                process,
                call,
                "is handled more often than it is set",
                "The model does not wait for it, and so runs too fast. If the timer is periodic, give the record that sets it "
                    + "the class 'periodic' in place of 'trigger' (\"class\": \"periodic\" in tracepoints.json)."
            );
        }
        else
        {
            Report(
                process,
                call,
                "is handled but was not set",
                "The model does not wait for it. Start tracing before timers are set. "
                    + "If the timer is periodic, give its handlers the class 'periodic-handler' instead."
            );
        }
    }

    private void Report(TracedProcess process, in Call call, string problem, string remedy)
    {
        var cause = $"timer '{mode.Vocabulary.IdText(call.Id)}' of '{process.Name}' {problem}";
        findings.Add(ErrorCode.UnpairedTimer, process.LocationOf(call), cause, remedy);
    }
}
