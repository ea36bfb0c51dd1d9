namespace CompDse.Recorder;

/// <summary>
/// The buffer into which the kernel writes one core's events, and the nameless file to which they are moved unread.
/// </summary>
internal sealed unsafe class Ring : IDisposable
{
    private const int HeadOffset = 1024,
        TailOffset = 1032,
        ReadAndWrite = 3,
        Shared = 1;

    /// <summary>More than any event without a stack takes.</summary>
    private const int Margin = 256;

    private readonly byte* _control;
    private readonly int _size;

    private Ring(int descriptor, nint address, int size)
    {
        Descriptor = descriptor;
        _size = size;
        _control = (byte*)address;
        var path = Directory.Exists(Path.GetTempPath())
            ? Path.GetTempFileName()
            : throw new CompDseException(
                ErrorCode.FileAccess,
                "there is no such folder for the events. Set TMPDIR to one.",
                new(Path.GetTempPath())
            );
        Events = new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
    }

    public int Descriptor { get; }

    public FileStream Events { get; }

    /// <summary>The kernel reports a loss with the next event that fits, and after the last there is none.</summary>
    public bool EndedFull { get; private set; }

    /// <returns>Null if the user may not lock that much memory.</returns>
    public static Ring? Map(int descriptor, int size) =>
        Libc.Map(0, Environment.SystemPageSize + size, ReadAndWrite, Shared, descriptor, 0) is not -1 and var address
            ? new(descriptor, address, size)
            : null;

    public void Drain(bool keeps = true)
    {
        var head = Volatile.Read(ref *(long*)(_control + HeadOffset));
        var tail = *(long*)(_control + TailOffset);
        var data = new ReadOnlySpan<byte>(_control + Environment.SystemPageSize, _size);
        var from = (int)(tail % _size);
        var length = keeps ? (int)(head - tail) : 0;
        Events.Write(data.Slice(from, Math.Min(length, _size - from)));
        Events.Write(data[..Math.Max(0, length - (_size - from))]);
        EndedFull = keeps ? length > _size - Margin : EndedFull;
        Volatile.Write(ref *(long*)(_control + TailOffset), head);
    }

    /// <summary>Leaves the file, which its reader closes.</summary>
    public void Dispose() => _ = Libc.Unmap((nint)_control, Environment.SystemPageSize + _size);
}
