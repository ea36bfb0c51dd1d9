namespace CompDse;

/// <summary>
/// Finds out whether a mode of a workload runs to its end. Without capacities writes never block, and every read names
/// its channel, so the answer does not depend on any timing. One untimed pass therefore settles it for every design,
/// before anything is simulated or rendered. Capacities and topics add waits that this pass ignores, and that only a
/// run can check.
/// </summary>
internal sealed class DeadlockCheck
{
    /// <summary>The most waiting processes that the error describes.</summary>
    private const int MostDescribed = 12;

    private readonly Workload _workload;

    /// <summary>The events of each process, or null for a process that is not in the mode.</summary>
    private readonly WorkloadEvent[]?[] _sequences;

    private readonly int[] _nextEventByProcess;
    private readonly int[] _writesByChannel;
    private readonly int[] _readsByChannel;
    private readonly bool[] _isChannelAwaited;
    private readonly Queue<int> _runnable;

    private DeadlockCheck(Workload workload, int mode)
    {
        _workload = workload;
        _sequences = workload.EventsOf(mode).ByProcess;
        _nextEventByProcess = new int[_sequences.Length];
        _writesByChannel = new int[workload.Channels.Count];
        _readsByChannel = new int[workload.Channels.Count];
        _isChannelAwaited = new bool[workload.Channels.Count];
        _runnable = new(Enumerable.Range(0, _sequences.Length));
    }

    /// <summary>Throws if the mode deadlocks, and names the processes and what each waits for.</summary>
    public static void Verify(Workload workload, int mode)
    {
        var check = new DeadlockCheck(workload, mode);
        var stuck = check.FindStuckProcesses();
        if (stuck.Count == 0)
            return;

        var waits = string.Join("; ", stuck.Take(MostDescribed).Select(check.DescribeWait));
        var more = stuck.Count > MostDescribed ? $"; and {stuck.Count - MostDescribed} more processes wait" : "";
        throw new CompDseException(
            ErrorCode.Deadlock,
            $"mode '{workload.Modes[mode]}' deadlocks: {waits}{more}. "
                + "Every read needs a write that does not itself depend on that read."
        );
    }

    private List<int> FindStuckProcesses()
    {
        while (_runnable.TryDequeue(out var process))
            RunUntilBlocked(process);
        return [.. Enumerable.Range(0, _sequences.Length).Where(HasEventsLeft)];
    }

    private bool HasEventsLeft(int process) => _nextEventByProcess[process] < (_sequences[process]?.Length ?? 0);

    private void RunUntilBlocked(int process)
    {
        var sequence = _sequences[process] ?? [];
        ref var next = ref _nextEventByProcess[process];
        while (next < sequence.Length)
        {
            var kind = sequence[next].Kind;
            var channel = sequence[next].Subject;
            if (kind == EventKind.Write)
                Write(channel);
            else if (kind == EventKind.Read && !TryRead(channel))
                return;

            next++;
        }
    }

    private void Write(int channel)
    {
        _writesByChannel[channel]++;
        if (_isChannelAwaited[channel])
            _runnable.Enqueue(_workload.Wiring[channel].Target);
        _isChannelAwaited[channel] = false;
    }

    private bool TryRead(int channel)
    {
        var isFromEndpoint = _workload.Wiring[channel].Source < 0;
        if (isFromEndpoint)
            return true;

        var isEmpty = _readsByChannel[channel] == _writesByChannel[channel];
        _isChannelAwaited[channel] = isEmpty;
        if (isEmpty)
            return false;

        _readsByChannel[channel]++;
        return true;
    }

    private string DescribeWait(int process)
    {
        var channel = _sequences[process]![_nextEventByProcess[process]].Subject;
        var writer = _workload.Wiring[channel].Source;
        var wait =
            $"'{_workload.Processes[process]}' waits for message {_readsByChannel[channel] + 1} "
            + $"from '{_workload.Processes[writer]}'";

        if (_sequences[writer] is null)
            return $"{wait}, which is not in this mode";
        return HasEventsLeft(writer) ? wait : $"{wait}, which has ended";
    }
}
