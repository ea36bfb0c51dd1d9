namespace CompDse.Traces;

/// <summary>
/// Makes sure that a mode's paired calls can be run to their end, by running them without time. If processes wait for
/// each other in a cycle, some message was paired wrongly or its clocks are off. Of the messages in that cycle, the one
/// that was sent longest after its receive began is dropped.
/// </summary>
internal sealed class DeadlockRemoval(TracedMode mode, Findings findings)
{
    /// <summary>For each process, the index of the first call that it has not yet made.</summary>
    private readonly int[] _nextCall = new int[mode.Processes.Count];

    private readonly Queue<int> _runnable = new(Enumerable.Range(0, mode.Processes.Count));

    public void Run()
    {
        RunUntilAllAreBlocked();
        for (var process = 0; process < mode.Processes.Count; process++)
        {
            while (_nextCall[process] < mode.Processes[process].Calls.Length)
            {
                var receive = FindCycleFrom(process).MaxBy(LatenessOfSend);
                DropMessage(receive);
                _runnable.Enqueue(receive.Process);
                RunUntilAllAreBlocked();
            }
        }
    }

    private void RunUntilAllAreBlocked()
    {
        while (_runnable.TryDequeue(out var process))
            RunUntilBlocked(process);
    }

    private void RunUntilBlocked(int process)
    {
        var calls = mode.Processes[process].Calls;
        while (_nextCall[process] < calls.Length)
        {
            ref var call = ref calls[_nextCall[process]];
            if (call.IsPairedReceive && !HasMade(call.Partner))
                return;

            if (call is { Class: CallClass.Send, Pairing: Pairing.Paired } && IsNext(call.Partner))
                _runnable.Enqueue(call.Partner.Process);
            _nextCall[process]++;
        }
    }

    private bool HasMade(CallRef call) => _nextCall[call.Process] > call.Index;

    private bool IsNext(CallRef call) => _nextCall[call.Process] == call.Index;

    private long LatenessOfSend(CallRef receive) => mode[mode[receive].Partner].Start - mode[receive].Start;

    /// <summary>Goes from each blocked process to the sender that it waits for, until a process recurs.</summary>
    /// <returns>The blocked receives of the cycle. The first process need not be part of the cycle.</returns>
    private List<CallRef> FindCycleFrom(int firstProcess)
    {
        var blockedReceives = new OrderedDictionary<int, CallRef>();
        var process = firstProcess;
        while (!blockedReceives.ContainsKey(process))
        {
            var receive = new CallRef(process, _nextCall[process]);
            blockedReceives.Add(process, receive);
            process = mode[receive].Partner.Process;
        }

        var startOfCycle = blockedReceives.IndexOf(process);
        return [.. blockedReceives.Values.Skip(startOfCycle)];
    }

    private void DropMessage(CallRef receiveRef)
    {
        ref var receive = ref mode[receiveRef];
        receive.Pairing = Pairing.None;
        mode[receive.Partner].Pairing = Pairing.None;

        var receiver = mode.ProcessOf(receiveRef);
        findings.Add(
            ErrorCode.UnpairedMessage,
            receiver.LocationOf(receive),
            $"'{mode.Vocabulary.IdText(receive.Id)}' is sent only because '{receiver.Name}' has received it",
            "The message is left out, as it would deadlock the model. Check that ids are not reused too soon, and that no clock jumps."
        );
    }
}
