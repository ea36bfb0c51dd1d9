using System.Diagnostics;
using StreamLink = CompDse.Traces.Following.Link;

namespace CompDse.Recorder;

/// <summary>A pipe, with or without a name, of which attached processes hold one end or both.</summary>
/// <param name="usualBytes">The size of a new pipe.</param>
internal sealed class ExistingPipe(int usualBytes)
{
    /// <summary><c>FIONREAD</c>, a request of <c>ioctl</c>.</summary>
    private const uint CountUnreadBytes = 0x541B;

    private OpenFile? _readEnd;
    private OpenFile? _writeEnd;
    private bool _hasReader;

    /// <summary>One descriptor of the pipe, with the text of its link under /proc.</summary>
    private (int Process, int Number, string Target) _holder;

    public StreamLink Link { get; } = new(StreamLink.Pipe, usualBytes);

    public bool HasBothEnds => _hasReader && _writeEnd is not null;

    /// <summary>
    /// Notes a descriptor of the pipe, and gives its file. A named pipe may be open in both directions.
    /// </summary>
    public OpenFile AddHolder(int process, int number, string target, FileAccess access)
    {
        if (_holder.Target is null)
            _holder = (process, number, target);

        _hasReader |= access != FileAccess.Write;
        if (access == FileAccess.Read)
            return _readEnd ??= new() { Pipe = Link, IsReadEnd = true };
        return _writeEnd ??= new() { Pipe = Link };
    }

    /// <summary>Gives the pipe a peer outside the recording if no attached process holds its other end.</summary>
    public void Complete()
    {
        if (HasBothEnds)
            return;

        var peer = new ExternalPeer(FileCalls.NameOfInherited(_holder.Number));
        Link.Reader = peer;
        Link.Writer = peer;
    }

    /// <summary>
    /// Looks at the pipe through a copy of a holder's descriptor, which is closed at once. Unlike opening the pipe,
    /// that adds no reader or writer.
    /// </summary>
    /// <returns>The sample, or null if the descriptor has been closed or the kernel gives no copy.</returns>
    public BufferSample? Sample()
    {
        var (process, number, target) = _holder;
        if (KernelFile.LinkTarget($"/proc/{process}/fd/{number}") != target)
            return null;

        var handle = (int)Libc.Call(SystemCalls.Named("pidfd_open")!.Number, process, 0, 0, 0, 0);
        var copy = (int)Libc.Call(SystemCalls.Named("pidfd_getfd")!.Number, handle, number, 0, 0, 0);
        var size = Libc.FileControl(copy, ThisMachine.GetPipeSize);
        var start = Stopwatch.GetTimestamp();
        var isCounted = Libc.Query(copy, CountUnreadBytes, out var unread) == 0;
        var during = new Period(start, Stopwatch.GetTimestamp());
        _ = Libc.Close(copy);
        _ = Libc.Close(handle);
        if (size <= 0 || !isCounted)
            return null;

        Link.Capacity = size;
        return new(during, unread);
    }
}
