namespace CompDse.Traces.Following;

/// <summary>
/// Gives each write to a stream the capacity that the kernel had for it. That depends on the sizes of the writes.
/// </summary>
/// <param name="buffers">The kernel's sizes.</param>
/// <param name="unixCharge">What the kernel charges a write of so many bytes against a Unix socket's buffer.</param>
internal sealed class StreamCapacities(KernelBuffers buffers, Func<long, long> unixCharge)
{
    public void Assign(List<RecordedThread> threads)
    {
        var transfers = threads.SelectMany(SlotsOf).Where(slot => MovesBytesOnInternalStream(slot.Call));
        foreach (var slotsOfStream in transfers.GroupBy(slot => slot.Call.Link!.Root))
            AssignToStream(slotsOfStream.Key, [.. slotsOfStream]);
    }

    private static IEnumerable<CallSlot> SlotsOf(RecordedThread thread) =>
        Enumerable.Range(0, thread.Calls.Count).Select(index => new CallSlot(thread.Calls, index));

    private static bool MovesBytesOnInternalStream(RecordedCall call) =>
        call is { Amount: > 0, Link.Root: { Capacity: > 0, IsInternal: true } };

    private void AssignToStream(Link stream, List<CallSlot> slots)
    {
        var writes = slots.FindAll(slot => slot.Call.Class == CallClass.Send).InOrderOf(slot => slot.Call.Start);
        var reads = slots.Select(slot => slot.Call).Where(call => call.Class == CallClass.Receive).ToList();
        var chargedWrites = Charged(stream, writes.Select(slot => slot.Call)).ToList();

        var buffer = new StreamBuffer(chargedWrites, reads, stream.FullAt);
        foreach (var (writeIndex, slot) in writes.Index())
            slot.Calls[slot.Index] = slot.Call with { Capacity = buffer.CapacityOf(writeIndex) };
    }

    private IEnumerable<ChargedWrite> Charged(Link stream, IEnumerable<RecordedCall> writes) =>
        stream.Kind switch
        {
            Link.Tcp => writes.Select(write => new ChargedWrite(write, write.Amount, TcpCapacity(stream))),
            Link.Unix => writes.Select(write => ChargedToUnixSocket(stream, write)),
            _ => ChargedToPipe(stream, writes),
        };

    // A send buffer that the program did not choose grows to the largest size. A receive buffer grows only while its
    // reader keeps up.
    private long TcpCapacity(Link stream)
    {
        if (stream.ChosenSendBuffer is not { } sendBuffer)
            return buffers.TcpSend;
        return (long)sendBuffer + (stream.ChosenReceiveBuffer ?? buffers.TcpReceive);
    }

    private ChargedWrite ChargedToUnixSocket(Link stream, RecordedCall write)
    {
        var size = stream.ChosenSendBuffer ?? buffers.Unix;
        var charge = unixCharge(write.Amount);

        // A limit on the number of messages acts as a least charge for each message.
        if (stream.MostMessages is { } mostMessages && charge < size / mostMessages)
            return new(write, Charge: size / mostMessages, Limit: size);

        // A Unix socket takes one more part of a write as long as its buffer is not yet full.
        var largestPart = Math.Min(size / 2, KernelBuffers.LargestUnixPart);
        var lastPart = Math.Min(write.Amount, largestPart);
        return new(write, charge, Limit: size + unixCharge(lastPart));
    }

    // A pipe is a ring of pages. What a write has beyond whole pages joins the last page if it fits there, and
    // otherwise takes a new one.
    private IEnumerable<ChargedWrite> ChargedToPipe(Link stream, IEnumerable<RecordedCall> writes)
    {
        var roomInLastPage = 0L;
        foreach (var write in writes)
        {
            var rest = write.Amount % buffers.Page;
            var hasWholePages = write.Amount > rest;
            var restJoinsLastPage = rest == 0 || (rest <= roomInLastPage && !stream.HasPackets);
            if (restJoinsLastPage)
                roomInLastPage -= rest;

            // Once a new page is begun, the room in the page before it is lost, and is charged to this write.
            var lostRoom = 0L;
            if (hasWholePages || !restJoinsLastPage)
            {
                lostRoom = roomInLastPage;
                roomInLastPage = restJoinsLastPage ? 0 : buffers.Page - rest;
            }

            yield return new(write, write.Amount + lostRoom, stream.Capacity);
        }
    }

    /// <summary>The position of a call in its thread's list, through which the call can be replaced.</summary>
    private readonly record struct CallSlot(List<RecordedCall> Calls, int Index)
    {
        public RecordedCall Call => Calls[Index];
    }
}
