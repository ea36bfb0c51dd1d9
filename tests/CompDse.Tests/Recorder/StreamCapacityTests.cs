using CompDse.Recorder;
using CompDse.Traces;
using CompDse.Traces.Following;
using RecordedLink = CompDse.Traces.Following.Link;

namespace CompDse.Tests;

/// <summary>
/// How many bytes a buffer holds, by the sizes of its writes. A Unix socket is charged 752 bytes for each write here.
/// </summary>
public class StreamCapacityTests
{
    // A write of 2,049 bytes leaves no room for another in its page of 4,096, so the 16 pages hold 16 writes.
    [Theory]
    [InlineData(512, 128)]
    [InlineData(2049, 16)]
    [InlineData(8192, 8)]
    public void A_pipe_holds_whole_pages(int bytes, int writesThatFit) =>
        Assert.Equal(writesThatFit, WritesThatFit(new(RecordedLink.Pipe, 65_536), bytes, writes: 200));

    [Fact]
    public void A_pipe_of_packets_takes_a_page_for_each()
    {
        var pipe = new RecordedLink(RecordedLink.Pipe, 65_536) { HasPackets = true };
        Assert.Equal(16, WritesThatFit(pipe, bytes: 100, writes: 40));
    }

    // A socket of 212,992 bytes takes writes as long as it is not full: 278 that are charged 768 bytes each.
    [Fact]
    public void A_Unix_socket_is_filled_by_its_overhead() =>
        Assert.Equal(278, WritesThatFit(new(RecordedLink.Unix, 212_992), bytes: 16, writes: 400));

    [Fact]
    public void Large_writes_after_small_ones_have_the_whole_buffer()
    {
        var capacities = Capacities(
            new(RecordedLink.Unix, 212_992),
            [.. Enumerable.Repeat(16, 400), .. Enumerable.Repeat(20_000, 20)]
        );
        Assert.Equal((278, 11), (capacities[399] / 16, capacities[^1] / 20_000));
    }

    [Fact]
    public void A_Unix_datagram_socket_holds_a_number_of_messages()
    {
        var socket = new RecordedLink(RecordedLink.Unix, 212_992) { MostMessages = 11 };
        Assert.Equal(11, WritesThatFit(socket, bytes: 16, writes: 40));
    }

    // The writer found the buffer full while its fifth write was the only one unread.
    [Fact]
    public void A_buffer_that_was_seen_full_holds_no_more_than_it_held_then()
    {
        var stream = new RecordedLink(RecordedLink.Tcp, 4_194_304) { FullAt = { 8 } };
        Assert.Equal(1000, Capacities(stream, [.. Enumerable.Repeat(1000, 10)])[^1]);
    }

    [Needs("/proc/self")]
    public void The_kernel_charges_a_small_write_far_more_than_its_bytes()
    {
        using var probe = new UnixSocketProbe();
        Assert.InRange(probe.ChargeOf(16), 256, 2048);
        Assert.InRange(probe.ChargeOf(1_000_000), 1_000_000, 1_200_000);
    }

    /// <summary>How many writes of one size the stream holds at the last of them.</summary>
    private static int WritesThatFit(RecordedLink stream, int bytes, int writes) =>
        Capacities(stream, [.. Enumerable.Repeat(bytes, writes)])[^1] / bytes;

    /// <summary>The capacity at each write, where each is read before the next.</summary>
    private static List<int> Capacities(RecordedLink stream, int[] sizes)
    {
        var writer = new RecordedThread(id: 1, new(), new(), born: 0);
        var reader = new RecordedThread(id: 2, new(), new(), born: 0);
        foreach (var (index, bytes) in sizes.Index())
        {
            writer.Calls.Add(new(2 * index, 2 * index, CallClass.Send, "write", stream, bytes));
            reader.Calls.Add(new((2 * index) + 1, (2 * index) + 1, CallClass.Receive, "read", stream, bytes));
        }

        stream.Sent = sizes.Sum();
        stream.Received = sizes.Sum();
        new StreamCapacities(new(), unixCharge: bytes => bytes + 752).Assign([writer, reader]);
        return writer.Calls.ConvertAll(call => call.Capacity);
    }
}
