namespace CompDse.Traces;

/// <summary>Corrects the order of a process's calls where a receive encloses other calls.</summary>
internal static class CallOrder
{
    /// <summary>
    /// If a receive encloses other calls because it hands its message to a callback, the read comes first. But if the
    /// message was not yet sent, the receive was still waiting, and the read belongs after the calls that it encloses.
    /// </summary>
    public static void PlaceEnclosingReceives(TracedMode mode)
    {
        foreach (var (processIndex, process) in mode.Processes.Index())
        {
            var calls = process.Calls;
            var waitingReceives = new List<int>();
            for (var index = 0; index + 1 < calls.Length; index++)
            {
                ref var call = ref calls[index];
                ref var next = ref calls[index + 1];
                var isEnclosingReceive = call.Class == CallClass.Receive && next.Start < call.End;
                if (isEnclosingReceive && WasStillWaiting(mode, process, call, next))
                    waitingReceives.Add(index);
            }

            if (waitingReceives.Count == 0)
                continue;

            // Each waiting receive becomes an instant at its end.
            foreach (var index in waitingReceives)
                calls[index].Start = calls[index].End;
            SortByStart(mode, processIndex);
        }
    }

    private static bool WasStillWaiting(TracedMode mode, TracedProcess process, in Call receive, in Call enclosed) =>
        receive.Pairing switch
        {
            Pairing.Paired => mode[receive.Partner].Start > enclosed.Start,
            Pairing.Environment => process.Timeline.LastBlocked(enclosed.End, receive.End) is not null,
            _ => false,
        };

    /// <summary>Sorts the calls of one process, and updates the references that their partners hold.</summary>
    private static void SortByStart(TracedMode mode, int process)
    {
        var calls = mode.Processes[process].Calls;
        var oldIndices = Enumerable.Range(0, calls.Length).OrderBy(index => calls[index].Start).ToArray();
        var newIndices = new int[calls.Length];
        foreach (var (newIndex, oldIndex) in oldIndices.Index())
            newIndices[oldIndex] = newIndex;

        var sorted = Array.ConvertAll(oldIndices, oldIndex => calls[oldIndex]);
        sorted.CopyTo(calls, 0);

        for (var index = 0; index < calls.Length; index++)
        {
            if (calls[index].Pairing != Pairing.Paired)
                continue;

            // A partner in the same process has moved too. A partner in another process must learn where this call is
            // now.
            var partner = calls[index].Partner;
            if (partner.Process == process)
                calls[index].Partner = new(process, newIndices[partner.Index]);
            else
                mode[partner].Partner = new(process, index);
        }
    }
}
