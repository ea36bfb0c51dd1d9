namespace CompDse.Traces.Following;

/// <summary>Follows the socket options that change how much a socket holds, and how a datagram is split.</summary>
internal sealed class SocketOptionCalls(KernelBuffers buffers, Gaps gaps)
{
    // SOL_SOCKET has the options SO_SNDBUF, SO_RCVBUF, SO_SNDBUFFORCE and SO_RCVBUFFORCE.
    private const int SocketLevel = 1;
    private const int SendBuffer = 7;
    private const int ReceiveBuffer = 8;
    private const int ForcedSendBuffer = 32;
    private const int ForcedReceiveBuffer = 33;

    // SOL_UDP has the options UDP_CORK and UDP_SEGMENT.
    private const int UdpLevel = 17;
    private const int Cork = 1;
    private const int SegmentBytes = 103;

    /// <summary>The kernel gives no buffer less than this.</summary>
    private const int SmallestBuffer = 4608;

    /// <summary>Follows a successful <c>setsockopt(descriptor, level, option, value, length)</c>.</summary>
    public void Set(RecordedThread thread, Invocation call, UserStack stack)
    {
        var level = call[1];
        var option = call[2];
        if (level == UdpLevel && option == Cork)
            gaps.Add(Gap.Cork, thread);

        var setsSendBuffer = level == SocketLevel && option is SendBuffer or ForcedSendBuffer;
        var setsReceiveBuffer = level == SocketLevel && option is ReceiveBuffer or ForcedReceiveBuffer;
        var setsSegments = level == UdpLevel && option == SegmentBytes;
        if (!setsSendBuffer && !setsReceiveBuffer && !setsSegments)
            return;
        if (thread.Descriptors[call[0]] is not { TalksToKernel: false } file)
            return;

        if (stack.ReadInt(call.Address(3)) is not { } value)
        {
            // The size of a datagram socket's receive buffer only decides what is dropped, and that is reported by
            // itself.
            if (!(file.IsDatagram && setsReceiveBuffer))
                gaps.Add(Gap.SocketOption, thread);
            return;
        }

        file.Options = option switch
        {
            SendBuffer => file.Options with { SendBuffer = Granted(value, buffers.LargestSend) },
            ForcedSendBuffer => file.Options with { SendBuffer = Granted(value, int.MaxValue) },
            ReceiveBuffer => file.Options with { ReceiveBuffer = Granted(value, buffers.LargestReceive) },
            ForcedReceiveBuffer => file.Options with { ReceiveBuffer = Granted(value, int.MaxValue) },
            _ => file.Options with { SegmentBytes = value },
        };
    }

    // The kernel doubles what is asked for, to leave room for its own structures.
    private static int Granted(int asked, int largest)
    {
        var allowed = Math.Min((uint)asked, (uint)largest);
        return (int)Math.Clamp(2L * allowed, SmallestBuffer, int.MaxValue);
    }
}
