namespace CompDse.Traces.Following;

/// <summary>The sizes of a kernel's buffers, in bytes. The defaults are those of Linux on x86-64.</summary>
internal sealed record KernelBuffers
{
    /// <summary>The kernel splits a larger write to a Unix socket into parts of about this size.</summary>
    public const int LargestUnixPart = 32_768;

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
}
