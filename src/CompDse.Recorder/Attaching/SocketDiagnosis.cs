using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// Lists the Unix, TCP and UDP sockets of one network namespace through the kernel's <c>sock_diag</c>.
/// </summary>
internal sealed class SocketDiagnosis(int descriptor) : IDisposable
{
    // A struct nlmsghdr has the message's length, and then its type and flags. Lower types end a list or report errors.
    private const int HeaderBytes = 16;
    private const ushort EndOfList = 3;
    private const ushort ByFamily = 20;
    private const uint RequestsOne = 0x1;
    private const uint RequestsAll = 0x301;

    private readonly byte[] _buffer = new byte[1 << 16];

    /// <summary>Whether the kernel has refused a list, as it does without the modules for it.</summary>
    public bool HasFailed { get; private set; }

    /// <param name="networkNamespace">The path of the namespace under /proc.</param>
    public static SocketDiagnosis Open(string networkNamespace)
    {
        const int NetlinkFamily = 16;
        const int RawType = 3;
        const int DiagnosisProtocol = 4;

        // A socket stays in the namespace in which it was made, so a thread enters that namespace just to make it.
        var opened = -1;
        var thread = new Thread(() =>
        {
            if (Enter(networkNamespace))
                opened = Libc.Socket(NetlinkFamily, RawType | SystemCall.CloseOnExec, DiagnosisProtocol);
        });
        thread.Start();
        thread.Join();
        return new(opened);
    }

    /// <returns>The sockets by their inodes.</returns>
    public Dictionary<long, DiagnosedSocket> List()
    {
        var sockets = new Dictionary<long, DiagnosedSocket>();
        foreach (var request in DiagnosisRequest.OfAllSockets())
        {
            var replies = new List<DiagnosedSocket>();
            HasFailed |= !Send(request, RequestsAll, replies);
            foreach (var socket in replies)
                sockets[socket.Inode] = socket;
        }

        return sockets;
    }

    /// <summary>Asks again about one Unix or TCP socket, which takes microseconds where a list takes milliseconds.</summary>
    /// <returns>The socket as it is now, or null if it has been closed.</returns>
    public DiagnosedSocket? Refresh(DiagnosedSocket socket)
    {
        var replies = new List<DiagnosedSocket>();
        Send(socket.Request, RequestsOne, replies);
        return replies.FirstOrDefault();
    }

    public void Dispose() => _ = Libc.Close(descriptor);

    private static bool Enter(string networkNamespace)
    {
        if (KernelFile.LinkTarget(networkNamespace) == KernelFile.LinkTarget("/proc/self/ns/net"))
            return true;

        var handle = Libc.Open(networkNamespace, SystemCall.CloseOnExec);
        var hasEntered = Libc.EnterNamespace(handle, kind: 0) == 0;
        _ = Libc.Close(handle);
        return hasEntered;
    }

    /// <returns>Whether the kernel has answered without an error.</returns>
    private bool Send(DiagnosisRequest request, uint flags, List<DiagnosedSocket> replies)
    {
        uint[] header = [(uint)(HeaderBytes + request.Bytes.Length), ByFamily | (flags << 16), 0, 0];
        byte[] message = [.. MemoryMarshal.AsBytes<uint>(header), .. request.Bytes];
        if (Libc.Write(descriptor, message, message.Length) <= 0)
            return false;

        do
        {
            var received = (int)Libc.Read(descriptor, _buffer, _buffer.Length);
            if (received <= 0)
                return false;
            if (ReadReplies(_buffer.AsSpan(0, received), request, replies) is { } hasSucceeded)
                return hasSucceeded;
        } while (flags == RequestsAll);

        return true;
    }

    /// <returns>Whether the answer has ended without an error, or null if it may go on.</returns>
    private static bool? ReadReplies(ReadOnlySpan<byte> bytes, DiagnosisRequest request, List<DiagnosedSocket> replies)
    {
        while (!bytes.IsEmpty)
        {
            var length = MemoryMarshal.Read<int>(bytes);
            var type = MemoryMarshal.Read<ushort>(bytes[sizeof(int)..]);
            var body = bytes[HeaderBytes..length];
            if (type != ByFamily)
                return type == EndOfList && MemoryMarshal.Read<int>(body) == 0;

            replies.Add(request.ParseReply(body));
            bytes = DiagnosisRequest.After(bytes, length);
        }

        return null;
    }
}
