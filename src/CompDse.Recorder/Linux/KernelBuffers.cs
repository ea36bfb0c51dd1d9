namespace CompDse.Recorder;

/// <summary>The sizes of this kernel's buffers, in bytes. The defaults are those of Linux on x86-64.</summary>
internal sealed record KernelBuffers
{
    /// <summary><c>F_GETPIPE_SZ</c>, a command of <c>fcntl</c>.</summary>
    private const int GetPipeSize = 1032;

    /// <summary>A page of memory, which is the unit of a pipe's buffer.</summary>
    public int Page { get; init; } = 4096;

    /// <summary>The buffer of a new pipe.</summary>
    public int Pipe { get; init; } = 65_536;

    /// <summary>The send buffer of a new Unix socket.</summary>
    public int Unix { get; init; } = 212_992;

    /// <summary>The most datagrams that wait in a Unix socket that is not one of a pair.</summary>
    public int UnixDatagrams { get; init; } = 11;

    /// <summary>The most that TCP lets a send buffer grow to.</summary>
    public int TcpSend { get; init; } = 4_194_304;

    /// <summary>The receive buffer of a new TCP socket.</summary>
    public int TcpReceive { get; init; } = 131_072;

    /// <summary>The most that a program may ask for with <c>SO_SNDBUF</c>.</summary>
    public int LargestSend { get; init; } = 212_992;

    /// <summary>The most that a program may ask for with <c>SO_RCVBUF</c>.</summary>
    public int LargestReceive { get; init; } = 212_992;

    public static KernelBuffers Read()
    {
        var usual = new KernelBuffers();
        return new()
        {
            Page = Environment.SystemPageSize,
            Pipe = SizeOfANewPipe() ?? usual.Pipe,
            Unix = Setting("core/wmem_default") ?? usual.Unix,
            UnixDatagrams = (Setting("unix/max_dgram_qlen") + 1) ?? usual.UnixDatagrams,
            TcpSend = Setting("ipv4/tcp_wmem", index: 2) ?? usual.TcpSend,
            TcpReceive = Setting("ipv4/tcp_rmem", index: 1) ?? usual.TcpReceive,
            LargestSend = Setting("core/wmem_max") ?? usual.LargestSend,
            LargestReceive = Setting("core/rmem_max") ?? usual.LargestReceive,
        };
    }

    private static int? Setting(string name, int index = 0) => (int?)KernelFile.Number($"/proc/sys/net/{name}", index);

    // A user who has many pipes gets smaller ones.
    private static int? SizeOfANewPipe()
    {
        Span<int> ends = stackalloc int[2];
        if (Libc.Pipe(ends, Libc.CloseOnExec) != 0)
            return null;

        var size = Libc.FileControl(ends[0], GetPipeSize);
        _ = Libc.Close(ends[0]);
        _ = Libc.Close(ends[1]);
        return size > 0 ? size : null;
    }
}
