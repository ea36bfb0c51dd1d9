using static CompDse.Tests.RecordingFolder;

namespace CompDse.Tests;

/// <summary>
/// The buffers and the ends of pipes and sockets. A program's work is time on a core, of which the tracer's cost takes
/// up to a fifth.
/// </summary>
public sealed class RecordedStreamTests : IDisposable
{
    private static readonly Process Reader = Process.Named("reader");
    private readonly RecordingFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The reader works for 1 ms on each of 300 blocks, and so for 3 ms at 1% of its work.
    [NeedsTheory("root", "cc")]
    [InlineData("unix 16384")]
    [InlineData("tcp 65536")]
    [InlineData("pipe 512")]
    public void A_blocked_writers_wait_is_no_delay(string blocks)
    {
        var model = _folder.Record($"kernel stream {blocks} 300 1 0");
        Assert.InRange(model.Outline.Hosts[0].LocalDelay ?? 0, 0, 200.Microseconds.TotalPicoseconds);
        Assert.InRange(Makespan(model.AsTraced.With(Reader.Work, 1.Percent)) / Makespan(model.AsTraced), 0.005, 0.1);
        Assert.Empty(_folder.Warnings);
    }

    // Both sides have 100 ms of work. The writer begins its own once all but a bufferful is read, which is under a
    // tenth of the blocks.
    [NeedsTheory("root", "cc")]
    [InlineData("unix 16 3000 0.033 100")]
    [InlineData("datagram 16 3000 0.033 100")]
    [InlineData("seqpacket 16 3000 0.033 100")]
    [InlineData("unix 1000 100 1 100 4096")]
    [InlineData("tcp 16384 200 0.5 100 16384")]
    public void A_full_socket_holds_its_writer_back(string stream)
    {
        Assert.InRange(SerialShare(_folder.Record($"kernel stream {stream}")), 0.85, 1.05);
        Assert.Empty(_folder.Warnings);
    }

    [NeedsTheory("root", "cc")]
    [InlineData("seqpacket 100")]
    [InlineData("seqpacket 0")]
    [InlineData("unix 0")]
    public void The_end_of_a_connection_follows_its_close(string connection)
    {
        var model = _folder.Record($"kernel end {connection}");
        Assert.Empty(model.Outline.Endpoints);
        Assert.InRange(SerialShare(model), 0.9, 1.05);
        Assert.InRange(Makespan(model.AsTraced.With(Main.Clock, 1000.Percent)) / Makespan(model.AsTraced), 0.09, 0.15);
    }

    // After a sleep of 50 ms the writer works for 50 ms, and then the reader does. Ten times the writer's work adds 450
    // ms.
    [NeedsTheory("root", "cc")]
    [InlineData("poll")]
    [InlineData("reset")]
    public void A_wait_for_a_TCP_peer_that_exits_follows_that_peer(string noticedBy)
    {
        var model = _folder.Record($"kernel hang-up {noticedBy}");
        Assert.InRange(SerialShare(model), 0.95, 1.05);
        var slower = model.AsTraced.With(Process.Named("writer").Work, 1000.Percent);
        Assert.InRange(Makespan(slower) - Makespan(model.AsTraced), 340.Milliseconds, 550.Milliseconds);
        Assert.DoesNotContain(_folder.Records("trigger"), row => row.Process == "reader" && row.Seconds > 0.04);
    }

    [Needs("root", "cc")]
    public void An_accept_of_a_Unix_connection_follows_its_connect()
    {
        _folder.Record("kernel accept used");
        Assert.Equal("writer", Assert.Single(_folder.Records("send"), row => row.Function == "connect").Process);
        Assert.Empty(_folder.Warnings);
    }

    [Needs("root", "cc")]
    public void A_read_that_another_thread_ends_follows_that_thread()
    {
        var model = _folder.Record("kernel shut");
        Assert.Empty(model.Outline.Endpoints);
        Assert.InRange(SerialShare(model), 0.9, 1.05);
    }

    [Needs("root", "cc", "/proc/sys/net/mptcp")]
    public void Multipath_TCP_pairs_like_TCP()
    {
        var model = _folder.Record("kernel stream mptcp 1000 3 1 0");
        Assert.Equal([1000, 1000, 1000], Reads(model, "reader", from: "writer"));
        Assert.Empty(model.Outline.Endpoints.Concat(_folder.Warnings));
    }

    [NeedsTheory("root", "cc")]
    [InlineData("option")]
    [InlineData("message")]
    public void A_send_that_the_kernel_cuts_into_segments_is_one_message_for_each(string setBy)
    {
        _folder.Record($"kernel datagrams {setBy}");
        var sizes = _folder.Records("send").Where(row => row.Function == "sendmsg").Select(row => row.Bytes);
        Assert.Equal([.. Enumerable.Repeat(1000, 9), 500], sizes);
    }

    [Needs("root", "cc")]
    public void A_datagram_of_two_sends_has_the_bytes_of_both()
    {
        _folder.Record("kernel datagrams corked");
        Assert.Equal(19_000, Assert.Single(_folder.Records("send"), row => row.Function == "sendmsg").Bytes);
    }
}
