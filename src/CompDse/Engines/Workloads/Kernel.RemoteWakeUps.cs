using System.Runtime.CompilerServices;

namespace CompDse;

// A remote wake-up is a message within a host whose waiting reader at once gets another core than the writer had last.
// Linux interrupts that core, which takes time on both sides. So each side owes the host's cost, and pays it at the
// start of its next slice.
internal ref partial struct Kernel
{
    /// <summary>Tells its scheduler that a message has made a process ready.</summary>
    /// <param name="index">The process, which has no core.</param>
    /// <param name="writer">The process that wrote the message, or <see cref="ProcessEntity.None"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WakeByMessage(int index, int writer)
    {
        if (_followsWakers && IsOtherProcessOfSameHost(writer, index))
        {
            _woken = index;
            _waker = writer;
        }

        Wake(index);
        _woken = ProcessEntity.None;
    }

    /// <summary>
    /// Whether a message is waking a process whose writer had this core last, numbered over all hosts.
    /// </summary>
    public readonly bool IsWokenFrom(int index, int core) => index == _woken && _state.LastCores[_waker] == core;

    private readonly bool IsOtherProcessOfSameHost(int other, int index) =>
        other != ProcessEntity.None && other != index && Processes[other].Host == Processes[index].Host;

    /// <summary>Wakes a replayed process for which the message or the time that its burst waits for has come.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WakeAfterWait(int index)
    {
        var wait = _bursts[Processes[index].Burst].Wait;
        WakeByMessage(index, wait.Kind == SyncKind.Channel ? Mailboxes.WriterOf(wait.Index) : ProcessEntity.None);
    }

    /// <summary>Notes the core that a process gets, and charges both sides if that is a remote wake-up.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ChargeRemoteWakeUp(int index, int core, long cost)
    {
        _state.LastCores[index] = core;
        if (index != _woken)
            return;

        _woken = ProcessEntity.None;
        if (_state.LastCores[_waker] == core)
            return;

        Processes[index].Owed = Picoseconds.Add(Processes[index].Owed, cost);
        Processes[_waker].Owed = Picoseconds.Add(Processes[_waker].Owed, cost);
    }
}
