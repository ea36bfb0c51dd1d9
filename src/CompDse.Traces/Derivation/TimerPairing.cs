namespace CompDse.Traces;

/// <summary>Pairs each handler of a process with the trigger that set its timer.</summary>
internal static class TimerPairing
{
    public static void Pair(TracedMode mode, Findings findings)
    {
        foreach (var (number, process) in mode.Processes.Index())
        {
            var calls = process.Calls;
            var pending = new Dictionary<int, Queue<int>>();
            for (var index = 0; index < calls.Length; index++)
            {
                ref var call = ref calls[index];
                if (call.Class == CallClass.Trigger)
                {
                    pending.TryAdd(call.Id, new(1));
                    pending[call.Id].Enqueue(index);
                }
                else if (call.Class == CallClass.Handler && pending.TryGetValue(call.Id, out var triggers) && triggers.TryDequeue(out var trigger))
                {
                    (call.Pairing, call.Partner) = (Pairing.Paired, new(number, trigger));
                    (calls[trigger].Pairing, calls[trigger].Partner) = (Pairing.Paired, new(number, index));
                }
            }

            foreach (var call in calls.Where(call => !call.IsMessage && call.Pairing == Pairing.None))
                Report(call, process, mode.Vocabulary.IdText(call.Id), findings);
        }
    }

    private static void Report(in Call call, TracedProcess process, string timer, Findings findings)
    {
        var (cause, remedy) = call.Class == CallClass.Trigger
            ? ("is set but never handled", "It was cancelled, set anew or outlived the trace, and is left out.")
            : ("is handled but was not set", "The model does not wait for it. Start tracing before timers are set.");
        findings.Add(ErrorCode.UnpairedTimer, process.LocationOf(call), $"timer '{timer}' of '{process.Name}' {cause}", remedy);
    }
}
