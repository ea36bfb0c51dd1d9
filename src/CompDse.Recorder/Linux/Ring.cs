namespace CompDse.Recorder;

/// <summary>
/// The buffer into which the kernel writes one core's events, and the nameless file to which they are moved unread. The
/// mapped memory has a control page, and then the data.
/// </summary>
internal sealed unsafe class Ring : IDisposable
{
    // The control page has data_head and data_tail at these offsets.
    private const int HeadOffset = 1024;
    private const int TailOffset = 1032;

    // These arguments and this result of mmap are PROT_READ | PROT_WRITE, MAP_SHARED and MAP_FAILED.
    private const int ReadAndWrite = 3;
    private const int Shared = 1;
    private const int MapFailed = -1;

    /// <summary>
    /// A ring with fewer free bytes than this counts as full. No event without a stack is that large.
    /// </summary>
    private const int LeastFreeBytes = 256;

    private readonly byte* _controlPage;
    private readonly int _size;

    private Ring(int descriptor, nint address, int size)
    {
        Descriptor = descriptor;
        _size = size;
        _controlPage = (byte*)address;
        Events = CreateNamelessFile();
    }

    public int Descriptor { get; }

    /// <summary>The file that has the drained events.</summary>
    public FileStream Events { get; }

    /// <summary>
    /// Whether the ring was full at its last drain. Events were then probably lost unreported, because the kernel
    /// reports a loss only with the next event that fits.
    /// </summary>
    public bool EndedFull { get; private set; }

    /// <summary>The bytes of the events in the file and in the buffer.</summary>
    public long KeptBytes => Events.Position + Volatile.Read(ref Head) - Tail;

    /// <summary>How many bytes the kernel has written in all.</summary>
    private ref long Head => ref *(long*)(_controlPage + HeadOffset);

    /// <summary>How many bytes have been taken in all, which the kernel may so overwrite.</summary>
    private ref long Tail => ref *(long*)(_controlPage + TailOffset);

    /// <returns>The ring, or null if the user may not lock that much memory.</returns>
    public static Ring? Map(int descriptor, int size)
    {
        var address = Libc.Map(
            address: 0,
            Environment.SystemPageSize + size,
            ReadAndWrite,
            Shared,
            descriptor,
            offset: 0
        );
        return address == MapFailed ? null : new(descriptor, address, size);
    }

    /// <summary>Moves the new events to the file.</summary>
    public void Drain()
    {
        var head = Volatile.Read(ref Head);
        var length = (int)(head - Tail);
        var start = (int)(Tail % _size);
        var lengthBeforeWrap = Math.Min(length, _size - start);

        var data = new ReadOnlySpan<byte>(_controlPage + Environment.SystemPageSize, _size);
        Events.Write(data.Slice(start, lengthBeforeWrap));
        Events.Write(data[..(length - lengthBeforeWrap)]);

        EndedFull = length > _size - LeastFreeBytes;
        Volatile.Write(ref Tail, head);
    }

    /// <summary>Drops the new events.</summary>
    public void Discard() => Volatile.Write(ref Tail, Volatile.Read(ref Head));

    /// <summary>Unmaps the buffer. The file stays open, and its reader closes it.</summary>
    public void Dispose() => _ = Libc.Unmap((nint)_controlPage, Environment.SystemPageSize + _size);

    private static FileStream CreateNamelessFile()
    {
        if (!Directory.Exists(Path.GetTempPath()))
        {
            throw new CompDseException(
                ErrorCode.FileAccess,
                "there is no such folder for the events. Set TMPDIR to one.",
                new(Path.GetTempPath())
            );
        }

        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return file;
    }
}
