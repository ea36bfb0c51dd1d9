namespace CompDse.Recorder;

/// <summary>Follows the socket options that change how much a socket holds, and how a datagram is split.</summary>
internal sealed class SocketOptionCalls(KernelBuffers buffers, Gaps gaps)
{
    private const int OfAnySocket = 1,
        SendBuffer = 7,
        ReceiveBuffer = 8,
        ForcedSendBuffer = 32,
        ForcedReceiveBuffer = 33;
    private const int OfUdp = 17,
        Cork = 1,
        SegmentBytes = 103;

    /// <summary>The kernel gives no buffer less than this.</summary>
    private const int SmallestBuffer = 4608;

    public void Set(RecordedThread thread, Invocation call, UserStack stack)
    {
        var option = (Level: call[1], Name: call[2]);
        if (option is (OfUdp, Cork))
            gaps.Add(Gap.Cork, thread);

        var matters =
            option
            is
                (OfAnySocket, SendBuffer or ReceiveBuffer or ForcedSendBuffer or ForcedReceiveBuffer)
                or
                (OfUdp, SegmentBytes);
        if (!matters || thread.Descriptors[call[0]] is not { TalksToKernel: false } file)
            return;

        if (stack.ReadInt(call.Address(3)) is not { } value)
        {
            // The size of a datagram socket's receive buffer only decides what is dropped, and that is reported by
            // itself.
            if (!file.IsDatagram || option.Name is not (ReceiveBuffer or ForcedReceiveBuffer))
                gaps.Add(Gap.SocketOption, thread);
            return;
        }

        file.Options = option.Name switch
        {
            SendBuffer => file.Options with { SendBuffer = Granted(value, buffers.LargestSend) },
            ForcedSendBuffer => file.Options with { SendBuffer = Granted(value, int.MaxValue) },
            ReceiveBuffer => file.Options with { ReceiveBuffer = Granted(value, buffers.LargestReceive) },
            ForcedReceiveBuffer => file.Options with { ReceiveBuffer = Granted(value, int.MaxValue) },
            _ => file.Options with { SegmentBytes = value },
        };
    }

    // The kernel doubles what is asked for, to leave room for its own structures.
    private static int Granted(int asked, int largest) =>
        (int)Math.Clamp(2L * Math.Min((uint)asked, (uint)largest), SmallestBuffer, int.MaxValue);
}
