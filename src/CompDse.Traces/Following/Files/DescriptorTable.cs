namespace CompDse.Traces.Following;

/// <summary>A process's descriptors, followed through every call that opens or closes one.</summary>
internal sealed class DescriptorTable
{
    private readonly Dictionary<int, (OpenFile File, bool ClosesOnExec)> _open = [];

    /// <summary>The numbers that calls under way have taken, as a blocked <c>accept</c> has.</summary>
    private readonly HashSet<int> _reserved = [];

    /// <summary>All numbers below this one are open.</summary>
    private int _firstUnchecked;

    /// <summary>The number of threads that share the table.</summary>
    private int _users = 1;

    public bool IsShared => _users > 1;

    public OpenFile? this[int number] => _open.GetValueOrDefault(number).File;

    /// <summary>The number that the kernel gives the next descriptor, as far as the table shows.</summary>
    public int LowestFree()
    {
        while (_open.ContainsKey(_firstUnchecked))
            _firstUnchecked++;

        var number = _firstUnchecked;
        while (_open.ContainsKey(number) || _reserved.Contains(number))
            number++;
        return number;
    }

    /// <summary>Takes the lowest free number for a call that is under way.</summary>
    public int Reserve()
    {
        var number = LowestFree();
        _reserved.Add(number);
        return number;
    }

    public void Release(int reserved) => _reserved.Remove(reserved);

    public void Open(int number, OpenFile file, bool closesOnExec)
    {
        if (_open.Remove(number, out var replaced))
            replaced.File.References--;
        _open[number] = (file, closesOnExec);
        file.References++;
    }

    public void SetCloseOnExec(int number, bool closesOnExec)
    {
        if (this[number] is { } file)
            _open[number] = (file, closesOnExec);
    }

    /// <summary>The open descriptors in a range, which includes both its ends.</summary>
    public List<int> Between(int first, uint last) =>
        [.. _open.Keys.Where(number => number >= first && number <= last)];

    public List<int> ClosedOnExec() => [.. _open.Where(entry => entry.Value.ClosesOnExec).Select(entry => entry.Key)];

    /// <returns>This table, for one more thread.</returns>
    public DescriptorTable Share()
    {
        _users++;
        return this;
    }

    /// <returns>A table that the calling thread has for itself.</returns>
    public DescriptorTable Unshare()
    {
        if (!IsShared)
            return this;

        _users--;
        return Copy();
    }

    public DescriptorTable Copy()
    {
        var copy = new DescriptorTable();
        foreach (var (number, (file, closesOnExec)) in _open)
        {
            copy.Open(number, file, closesOnExec);
            if (file.Pipe is { } pipe)
                pipe.IsPrivate = false;
        }

        return copy;
    }

    /// <summary>The last thread that leaves closes all descriptors.</summary>
    public void Leave(RecordedThread thread, long now)
    {
        _users--;
        if (_users > 0)
            return;

        foreach (var number in Between(0, uint.MaxValue))
            Close(number, thread, now);
    }

    /// <summary>
    /// Closes a descriptor. The end of a stream waits for each process that wrote to it, and for the last process that
    /// held it, so their closes become sends.
    /// </summary>
    /// <param name="number">The descriptor.</param>
    /// <param name="thread">The thread that closes it.</param>
    /// <param name="now">
    /// When the close became known. For an exec or an exit, the reader may have noticed earlier.
    /// </param>
    public void Close(int number, RecordedThread thread, long now)
    {
        if (!_open.Remove(number, out var entry))
            return;

        var file = entry.File;
        file.References--;
        _firstUnchecked = Math.Min(_firstUnchecked, number);
        if (file.Output is not { } link)
            return;

        var isWriterDone = file.Writers.Contains(thread.Group) && !_open.Values.Any(other => other.File == file);
        var isLastHolder = file.References == 0;
        if ((isLastHolder || isWriterDone) && MayHaveRecordedReader(file, link))
        {
            var time = now;
            if (link.Root.Ended is { } noticed && noticed >= thread.LastCallStart)
                time = Math.Min(noticed, now);
            thread.Calls.Add(new(time, time, CallClass.Send, "close", link));
        }
    }

    private static bool MayHaveRecordedReader(OpenFile file, Link output)
    {
        var isSocket = file.Socket is not null || file.Pair is not null;
        var isRecordedPipe = output is { MayBeAFile: false, Reader: null };
        return file.Writers.Count > 0 || isSocket || isRecordedPipe;
    }
}
