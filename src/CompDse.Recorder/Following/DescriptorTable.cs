using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>What one or more descriptors stand for.</summary>
internal sealed class OpenFile
{
    /// <summary>The pipe that reading and writing it goes through. A plain file has one too, as it may be a pipe with a name.</summary>
    public Link? Pipe { get; init; }

    public bool IsReadEnd { get; init; }

    /// <summary>When a recorded call made this socket; null for anything else, and for a socket that came from elsewhere.</summary>
    public long? SocketMade { get; init; }

    public bool IsDatagram { get; init; }

    /// <summary>Known from its first use.</summary>
    public KernelSocket? Socket { get; set; }

    /// <summary>The call that accepted it, until it is known whose connection it is.</summary>
    public (RecordedThread Thread, RecordedCall Call)? Accepted { get; set; }

    /// <summary>Where a UDP socket is connected to.</summary>
    public Ends? Connected { get; set; }

    public int References { get; set; }

    public HashSet<ThreadGroup> Writers => field ??= [];

    public Link? Output => Socket?.Output ?? (IsReadEnd ? null : Pipe);
}

/// <summary>
/// A process's descriptors. Trace points do not show those that pipe and socketpair give, but they are the lowest that are free,
/// so every call that opens or closes one is followed.
/// </summary>
internal sealed class DescriptorTable
{
    private readonly Dictionary<int, (OpenFile File, bool ClosesOnExec)> _open = [];

    /// <summary>All below this are open.</summary>
    private int _firstUnchecked;

    /// <summary>The threads that share it.</summary>
    public int Users { get; set; } = 1;

    public OpenFile? this[int number] => _open.GetValueOrDefault(number).File;

    public int LowestFree()
    {
        while (_open.ContainsKey(_firstUnchecked))
            _firstUnchecked++;
        return _firstUnchecked;
    }

    public void Open(int number, OpenFile file, bool closesOnExec)
    {
        if (_open.Remove(number, out var replaced))
            replaced.File.References--;
        (_open[number], file.References) = ((file, closesOnExec), file.References + 1);
    }

    public void Mark(int number, bool closesOnExec)
    {
        if (this[number] is { } file)
            _open[number] = (file, closesOnExec);
    }

    public List<int> Between(int first, uint last) => [.. _open.Keys.Where(number => number >= first && number <= last)];

    public List<int> ClosedOnExec() => [.. _open.Where(entry => entry.Value.ClosesOnExec).Select(entry => entry.Key)];

    public DescriptorTable Copy()
    {
        var copy = new DescriptorTable();
        foreach (var (number, (file, closesOnExec)) in _open)
            copy.Open(number, file, closesOnExec);
        return copy;
    }

    /// <summary>The end of a stream waits for the processes that wrote to it, and for the last that held it.</summary>
    /// <param name="number">The descriptor.</param>
    /// <param name="thread">Who closes it.</param>
    /// <param name="now">When that became known. For an exec or an exit, the reader may have noticed earlier.</param>
    public void Close(int number, RecordedThread thread, long now)
    {
        if (!_open.Remove(number, out var entry))
            return;

        var file = entry.File;
        (_firstUnchecked, file.References) = (Math.Min(_firstUnchecked, number), file.References - 1);
        if (file.Output is { } link
            && (file.References == 0 || (file.Writers.Contains(thread.Group) && !_open.Values.Any(other => other.File == file)))
            && (file.Writers.Count > 0 || file.Socket is not null || link is { Kind: not Link.File, Reader: null }))
        {
            var time = link.Root.Ended is { } ended && ended >= thread.LastCallStart ? Math.Min(ended, now) : now;
            thread.Calls.Add(new(time, time, CallClass.Send, "close", link));
        }
    }
}
