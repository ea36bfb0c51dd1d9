namespace CompDse.Traces;

/// <summary>Pairs each handler of a process with the trigger that set its timer.</summary>
internal static class TimerPairing
{
    public static void Pair(TracedMode mode, Findings findings)
    {
        foreach (var (number, process) in mode.Processes.Index())
        {
            var calls = process.Calls;
            var timers = Enumerable.Range(0, calls.Length).Where(index => !calls[index].IsMessage);
            foreach (
                var (trigger, handler) in timers
                    .GroupBy(index => calls[index].Id)
                    .SelectMany(timer => Pair(calls, [.. timer]))
            )
            {
                calls[handler].Pairing = Pairing.Paired;
                calls[handler].Partner = new(number, trigger);
                calls[trigger].Pairing = Pairing.Paired;
                calls[trigger].Partner = new(number, handler);
                if (!IsDue(calls[trigger], calls[handler]))
                {
                    var cause =
                        $"timer '{mode.Vocabulary.IdText(calls[handler].Id)}' of '{process.Name}' is handled before it is due";
                    findings.Add(
                        ErrorCode.UnpairedTimer,
                        process.LocationOf(calls[handler]),
                        cause,
                        "The model waits for its whole duration. Check the duration and its unit."
                    );
                }
            }

            foreach (var call in calls.Where(call => !call.IsMessage && call.Pairing == Pairing.None))
                Report(call, process, mode.Vocabulary.IdText(call.Id), findings);
        }
    }

    // Recurring ids pair in order. But where an id has triggers to spare, some were cancelled or set anew. A handler
    // then belongs to the last one that was due by its time, or else to the very last, and those before that one never
    // fired.
    private static IEnumerable<(int Trigger, int Handler)> Pair(Call[] calls, int[] timer)
    {
        var spare = timer.Sum(index => calls[index].Class == CallClass.Trigger ? 1 : -1);
        var pending = new Queue<int>();
        foreach (var index in timer)
        {
            if (calls[index].Class == CallClass.Trigger)
            {
                pending.Enqueue(index);
            }
            else if (pending.TryDequeue(out var trigger))
            {
                for (
                    ;
                    spare > 0
                        && pending.TryPeek(out var next)
                        && (IsDue(calls[next], calls[index]) || !IsDue(calls[trigger], calls[index]));
                    spare--
                )
                {
                    trigger = pending.Dequeue();
                }
                yield return (trigger, index);
            }
            else
            {
                spare++;
            }
        }
    }

    // The trigger's record may be written just after the timer starts.
    private static bool IsDue(in Call trigger, in Call handler) =>
        handler.Start - trigger.Start >= 0.9 * trigger.Amount;

    private static void Report(in Call call, TracedProcess process, string timer, Findings findings)
    {
        var (cause, remedy) =
            call.Class == CallClass.Trigger
                ? ("is set but never handled", "It was cancelled, set anew or outlived the trace, and is left out.")
                : (
                    "is handled but was not set",
                    "The model does not wait for it. Start tracing before timers are set."
                );
        findings.Add(
            ErrorCode.UnpairedTimer,
            process.LocationOf(call),
            $"timer '{timer}' of '{process.Name}' {cause}",
            remedy
        );
    }
}
