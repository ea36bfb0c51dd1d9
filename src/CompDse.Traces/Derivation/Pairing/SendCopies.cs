namespace CompDse.Traces;

/// <summary>
/// Copies each send that is the partner of several receives, so that every message has one send and one receive. The
/// copies follow their send and have its times.
/// </summary>
internal static class SendCopies
{
    public static void Insert(TracedMode mode)
    {
        // A send knows only one of its receives.
        var furtherReceives = mode.PairedReceives()
            .Where(receive => mode[mode[receive].Partner].Partner != receive)
            .ToLookup(receive => mode[receive].Partner);
        if (furtherReceives.Count == 0)
            return;

        var newIndices = new int[mode.Processes.Count][];
        foreach (var (index, process) in mode.Processes.Index())
            newIndices[index] = AddCopies(process, send => furtherReceives[new(index, send)]);

        foreach (var process in mode.Processes)
        {
            foreach (ref var call in process.Calls.AsSpan())
            {
                if (call.Pairing == Pairing.Paired)
                    call.Partner = call.Partner with { Index = newIndices[call.Partner.Process][call.Partner.Index] };
            }
        }

        // The receives of the copies still point to the first send.
        foreach (var send in mode.Calls(CallClass.Send).Where(send => mode[send].Pairing == Pairing.Paired))
            mode[mode[send].Partner].Partner = send;
    }

    /// <returns>For each call that the process had, its index among the calls and their copies.</returns>
    private static int[] AddCopies(TracedProcess process, Func<int, IEnumerable<CallRef>> furtherReceivesOf)
    {
        var newIndices = new int[process.Calls.Length];
        var calls = new List<Call>(process.Calls.Length);
        foreach (var (index, call) in process.Calls.Index())
        {
            newIndices[index] = calls.Count;
            var further = furtherReceivesOf(index);
            if (!further.Any())
            {
                calls.Add(call);
                continue;
            }

            // Every message goes to its receivers in the same order, so that the sender's events keep one pattern.
            foreach (var receive in further.Append(call.Partner).OrderBy(receive => receive.Process))
                calls.Add(call with { Partner = receive });
        }

        process.Calls = [.. calls];
        return newIndices;
    }
}
