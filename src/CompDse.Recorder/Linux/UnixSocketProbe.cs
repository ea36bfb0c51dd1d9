namespace CompDse.Recorder;

/// <summary>
/// Measures what this kernel charges a write against a Unix socket's send buffer. The charge includes the kernel's own
/// structures, so that a few hundred small writes fill a socket that would hold 200 kB in large ones.
/// </summary>
internal sealed class UnixSocketProbe : IDisposable
{
    // These arguments of socketpair are AF_UNIX, SOCK_STREAM and SOCK_NONBLOCK.
    private const int UnixFamily = 1;
    private const int Stream = 1;
    private const int DoesNotBlock = 0x800;

    /// <summary><c>SIOCOUTQ</c>, the request for what is charged against a send buffer.</summary>
    private const int ChargedBytes = 0x5411;

    /// <summary>The charges that have been measured, by the size of the write.</summary>
    private readonly Dictionary<int, int> _charges = [];

    private readonly byte[] _bytes = new byte[KernelBuffers.LargestUnixPart];
    private readonly int[] _ends = new int[2];

    public UnixSocketProbe()
    {
        if (Libc.SocketPair(UnixFamily, Stream | DoesNotBlock | SystemCall.CloseOnExec, protocol: 0, _ends) != 0)
        {
            throw new CompDseException(
                ErrorCode.Recording,
                "no pair of sockets can be made to measure their capacity. Raise 'ulimit -n'."
            );
        }
    }

    public long ChargeOf(long bytes)
    {
        var (wholeParts, rest) = Math.DivRem(bytes, KernelBuffers.LargestUnixPart);
        return (wholeParts * ChargeOfAPart(KernelBuffers.LargestUnixPart)) + ChargeOfAPart((int)rest);
    }

    public void Dispose()
    {
        foreach (var end in _ends)
            _ = Libc.Close(end);
    }

    private int ChargeOfAPart(int bytes)
    {
        if (_charges.TryGetValue(bytes, out var known))
            return known;

        var sender = _ends[0];
        var receiver = _ends[1];
        var written = Libc.Write(sender, _bytes, bytes);
        _ = Libc.Query(sender, ChargedBytes, out var charge);

        // Reading empties the socket for the next measurement.
        _ = Libc.Read(receiver, _bytes, _bytes.Length);

        // If the write failed or was cut short, nothing was measured, and only the bytes themselves are charged.
        _charges[bytes] = written == bytes ? Math.Max(bytes, charge) : bytes;
        return _charges[bytes];
    }
}
