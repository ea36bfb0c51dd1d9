using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The processes of a host that wait for a core, as a list that is linked through
/// <see cref="ProcessEntity.NextReady"/>.
/// </summary>
internal struct ReadyQueue()
{
    private const int None = ProcessEntity.None;

    private int _last = None;

    /// <summary>The process at the front, or <see cref="ProcessEntity.None"/> if the queue is empty.</summary>
    public int First { get; private set; } = None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(Table<ProcessEntity> processes, int process)
    {
        processes[process].NextReady = None;
        if (First == None)
            First = process;
        else
            processes[_last].NextReady = process;
        _last = process;
    }

    /// <summary>Puts a process behind <paramref name="previous"/>, or at the front if that is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void InsertAfter(Table<ProcessEntity> processes, int previous, int process)
    {
        var next = previous == None ? First : processes[previous].NextReady;
        Link(processes, previous, process);
        processes[process].NextReady = next;
        if (next == None)
            _last = process;
    }

    /// <summary>Takes out a process that is in the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(Table<ProcessEntity> processes, int process)
    {
        var previous = None;
        for (var other = First; other != process; other = processes[other].NextReady)
            previous = other;

        Link(processes, previous, processes[process].NextReady);
        if (_last == process)
            _last = previous;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(Table<ProcessEntity> processes, int previous, int next)
    {
        if (previous == None)
            First = next;
        else
            processes[previous].NextReady = next;
    }
}
