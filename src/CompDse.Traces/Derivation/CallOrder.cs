namespace CompDse.Traces;

/// <summary>Makes the order of a mode's paired calls one that can be run.</summary>
internal static class CallOrder
{
    /// <summary>
    /// A receive may enclose other calls. If it hands its message to a callback, the read comes first. But if the
    /// message was not yet sent, the receive was still waiting, and the read belongs after the calls that it encloses.
    /// </summary>
    public static void PlaceEnclosingReceives(TracedMode mode)
    {
        foreach (var (number, process) in mode.Processes.Index())
        {
            var calls = process.Calls;
            var moved = new HashSet<int>();
            for (var at = 0; at + 1 < calls.Length; at++)
            {
                if (
                    calls[at] is { Class: CallClass.Receive } receive
                    && calls[at + 1].Start < receive.End
                    && WasWaiting(mode, process, receive, calls[at + 1])
                )
                {
                    moved.Add(at);
                }
            }

            if (moved.Count > 0)
                MoveToTheirEnds(mode, number, moved);
        }
    }

    /// <summary>
    /// Runs the calls without time. If processes wait for each other in a circle, some message was paired wrongly or
    /// its clocks are off, and the one that was sent longest after its receive began is given up.
    /// </summary>
    public static void BreakCycles(TracedMode mode, Findings findings)
    {
        var position = new int[mode.Processes.Count];
        var runnable = new Queue<int>(Enumerable.Range(0, position.Length));
        for (var unfinished = 0; unfinished < position.Length; )
        {
            if (runnable.TryDequeue(out var process))
                Advance(process);
            else if (position[unfinished] == mode.Processes[unfinished].Calls.Length)
                unfinished++;
            else
            {
                runnable.Enqueue(
                    GiveUp(CircleFrom(unfinished).MaxBy(call => mode[mode[call].Partner].Start - mode[call].Start))
                );
            }
        }

        void Advance(int process)
        {
            var calls = mode.Processes[process].Calls;
            for (ref var at = ref position[process]; at < calls.Length; at++)
            {
                var isPaired = calls[at].Pairing == Pairing.Paired;
                var partner = calls[at].Partner;
                if (isPaired && calls[at].Class == CallClass.Receive && position[partner.Process] <= partner.Index)
                    return;
                if (isPaired && calls[at].Class == CallClass.Send && position[partner.Process] == partner.Index)
                    runnable.Enqueue(partner.Process);
            }
        }

        List<CallRef> CircleFrom(int process)
        {
            var path = new OrderedDictionary<int, CallRef>();
            while (path.TryAdd(process, new(process, position[process])))
                process = mode[path[process]].Partner.Process;
            return [.. path.Values.Skip(path.IndexOf(process))];
        }

        int GiveUp(CallRef at)
        {
            ref var receive = ref mode[at];
            receive.Pairing = mode[receive.Partner].Pairing = Pairing.None;
            findings.Add(
                ErrorCode.UnpairedMessage,
                mode.Processes[at.Process].LocationOf(receive),
                $"'{mode.Vocabulary.IdText(receive.Id)}' is sent only because '{mode.Processes[at.Process].Name}' has received it",
                "The message is left out, as it would deadlock the model. Check that ids are not reused too soon, and that no clock jumps."
            );
            return at.Process;
        }
    }

    private static bool WasWaiting(TracedMode mode, TracedProcess process, in Call receive, in Call enclosed) =>
        receive.Pairing switch
        {
            Pairing.Paired => mode[receive.Partner].Start > enclosed.Start,
            Pairing.Environment => process.Timeline.LastBlocked(enclosed.End, receive.End) is not null,
            _ => false,
        };

    private static void MoveToTheirEnds(TracedMode mode, int process, HashSet<int> moved)
    {
        var calls = mode.Processes[process].Calls;
        foreach (var at in moved)
            calls[at].Start = calls[at].End;

        var order = Enumerable.Range(0, calls.Length).OrderBy(at => calls[at].Start).ToArray();
        var newIndex = new int[calls.Length];
        foreach (var (to, from) in order.Index())
            newIndex[from] = to;

        Array.ConvertAll(order, from => calls[from]).CopyTo(calls, 0);
        for (var at = 0; at < calls.Length; at++)
        {
            if (calls[at].Pairing == Pairing.Paired && calls[at].Partner.Process == process)
                calls[at].Partner = new(process, newIndex[calls[at].Partner.Index]);
            else if (calls[at].Pairing == Pairing.Paired)
                mode[calls[at].Partner].Partner = new(process, at);
        }
    }
}
