using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>
/// Gives each write to a stream the capacity that the kernel had for it. That depends on the sizes of the writes.
/// </summary>
/// <param name="buffers">The kernel's sizes.</param>
/// <param name="unixCharge">What the kernel charges a write of so many bytes against a Unix socket's buffer.</param>
internal sealed class StreamCapacities(KernelBuffers buffers, Func<long, long> unixCharge)
{
    public void Assign(List<RecordedThread> threads)
    {
        var streams = threads
            .SelectMany(
                thread => Enumerable.Range(0, thread.Calls.Count),
                (thread, index) => new Place(thread.Calls, index)
            )
            .Where(place => place.Call is { Amount: > 0, Link.Root: { Capacity: > 0, IsInternal: true } })
            .GroupBy(place => place.Call.Link!.Root);
        foreach (var stream in streams)
        {
            var writes = stream
                .Where(place => place.Call.Class == CallClass.Send)
                .ToList()
                .InOrderOf(place => place.Call.Start);
            var reads = stream.Select(place => place.Call).Where(call => call.Class == CallClass.Receive).ToList();
            var buffer = new StreamBuffer(
                [.. Charged(stream.Key, writes.Select(place => place.Call))],
                reads,
                stream.Key.FullAt
            );
            foreach (var (number, place) in writes.Index())
                place.Calls[place.Index] = place.Call with { Capacity = buffer.CapacityOf(number) };
        }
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
    private long TcpCapacity(Link stream) =>
        stream.ChosenBuffers.Send is { } chosen
            ? (long)chosen + (stream.ChosenBuffers.Receive ?? buffers.TcpReceive)
            : buffers.TcpSend;

    // A Unix socket takes one more part as long as its buffer is not yet full.
    private ChargedWrite ChargedToUnixSocket(Link stream, RecordedCall write)
    {
        var size = stream.ChosenBuffers.Send ?? buffers.Unix;
        var leastCharge = size / stream.MostMessages ?? 0;
        var charge = unixCharge(write.Amount);
        return charge < leastCharge
            ? new(write, leastCharge, size)
            : new(
                write,
                charge,
                size + unixCharge(Math.Min(write.Amount, Math.Min(size / 2, UnixSocketProbe.LargestPart)))
            );
    }

    // A pipe is a ring of pages. What a write has beyond whole pages joins the last page if it fits there, and
    // otherwise takes a new one.
    private IEnumerable<ChargedWrite> ChargedToPipe(Link stream, IEnumerable<RecordedCall> writes)
    {
        var roomInLastPage = 0L;
        foreach (var write in writes)
        {
            var rest = write.Amount % buffers.Page;
            var joinsLastPage = rest == 0 || (rest <= roomInLastPage && !stream.HasPackets);
            var takesNewPages = !joinsLastPage || write.Amount > rest;
            var wasted = takesNewPages ? roomInLastPage - (joinsLastPage ? rest : 0) : 0;
            roomInLastPage = joinsLastPage ? roomInLastPage - rest - wasted : buffers.Page - rest;
            yield return new(write, write.Amount + wasted, stream.Capacity);
        }
    }

    private readonly record struct Place(List<RecordedCall> Calls, int Index)
    {
        public RecordedCall Call => Calls[Index];
    }
}
