using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class TopicTests
{
    [Theory]
    [InlineData(WhenFull.DropOldest, 2)]
    [InlineData(WhenFull.DropNewest, 9)]
    public void A_full_queue_drops_by_its_rule(WhenFull rule, double age)
    {
        // Messages are written at 0 to 9. The reader takes the first at once, and at 9.5 that of 8 or that of 1.
        var samples = Topic.Queue("samples", capacity: 2, rule);
        var writer = Every(1, "writer").Write(samples, 100.Bytes);
        var reader = Every(9.5, "reader").WithPriority(200).Poll(samples, atMost: 1).Compute(Ms / 2);
        var chain = Chain.Named("chain").Through(writer, reader);

        var run = Run(For(10, Ecu, writer, reader));

        Assert.Equal(age, run.Milliseconds(chain.DataAge.Max));
        Assert.Equal(7, run.Read(samples.Drops));
        Assert.Equal(2, run.Read(samples.Backlog.Max));
        Assert.Equal(200, run.Read(samples.BacklogBytes.Max));
    }

    [Fact]
    public void A_backlog_is_weighted_by_time()
    {
        // Each 10 ms has a backlog of 0, 1, 2, 3 and 4 messages for 2 ms each.
        var samples = Topic.Named("samples").WithInput(2.Milliseconds, 10.Bytes);

        var run = Run(For(100, Ecu, Every(10, "reader").Poll(samples)));

        Assert.Equal(2, run.Read(samples.Backlog.Mean));
        Assert.Equal(20, run.Read(samples.BacklogBytes.Mean));
        Assert.Equal(3, run.Read(samples.Backlog.Percentile(80.Percent)));
        Assert.Equal(10, run.Read(samples.Backlog.CountAbove(2)));
        Assert.Equal(450, run.Read(samples.Throughput), precision: 9);
    }

    [Fact]
    public void A_blocked_writer_waits_off_the_core_for_its_slowest_reader()
    {
        // The slow reader takes its messages at 0, 10, 20 and 30. The fourth write has room once the third is taken.
        var items = Topic.Queue("items", capacity: 1, WhenFull.Block);
        var writer = At(0, "writer").Write(items).Write(items).Write(items).Write(items);
        var fast = RealTimeTask.Triggered("fast", by: items).Compute(Ms);
        var slow = RealTimeTask.Triggered("slow", by: items).Compute(10 * Ms);
        var design = Place(Workload.Of(writer, fast, slow), Ecu).With(Ecu.Cores, 2);

        Assert.Equal(20, Run(design).Milliseconds(writer.ResponseTime.Max));
        Assert.Equal(10, Run(design.With(items.Capacity, 2)).Milliseconds(writer.ResponseTime.Max));
        Assert.Equal(0, Run(design).Read(items.Drops));
    }

    [Fact]
    public void Every_reader_gets_its_copy_over_its_own_route()
    {
        var bus = Switch.Named("bus").WithDelay(2.Milliseconds).WithBandwidth(8.Mbps);
        var news = Topic.Named("news");
        var writer = At(0, "writer").Compute(Ms).Write(news, 3.KB);
        var near = RealTimeTask.Triggered("near", by: news).Compute(Ms);
        var far = RealTimeTask.Triggered("far", by: news).Compute(Ms);
        var platform = Platform.Empty.Add(bus).Add(Left, on: bus).Add(Right, on: bus);

        var design = Workload.Of(writer, near, far).On(platform).MapAll(to: Left).Map(far, to: Right);

        AssertEnds(design, 1 + 2 + 3 + 1, 2, 1);
    }

    [Fact]
    public void A_small_message_does_not_overtake_a_large_one()
    {
        var bus = Switch.Named("bus").WithBandwidth(8.Mbps);
        var news = Topic.Named("news");
        var writer = At(0, "writer").Write(news, 5.KB).Write(news, 1.KB);
        var reader = RealTimeTask.Triggered("reader", by: news).Compute(Ms);
        var platform = Platform.Empty.Add(bus).Add(Left, on: bus).Add(Right, on: bus);

        AssertEnds(Workload.Of(writer, reader).On(platform).Map(writer, to: Left).Map(reader, to: Right), 7, 0);
    }

    [Fact]
    public void A_job_can_wait_for_a_reply()
    {
        var request = Topic.Named("request");
        var reply = Topic.Named("reply");
        var client = Every(10, "client").Compute(Ms).Write(request).Read(reply).Compute(Ms);
        var server = RealTimeTask.Triggered("server", by: request).Compute(3 * Ms).Write(reply);

        AssertResponses(For(30, Ecu, client, server), 5, 3);
    }

    [Fact]
    public void Replayed_processes_and_tasks_exchange_messages_through_topics()
    {
        var frames = Topic.Named("frames");
        var camera = Every(10, "camera").Compute(Ms).Write(frames);
        var filter = Behaviour.Of(A).Repeat(3, frame => frame.Read(frames).Compute(2 * Ms));

        var design = Place(Workload.Of([camera], filter), Ecu).With(Design.RunDuration, 1.Milliseconds);

        Assert.Equal(23.Milliseconds, Makespan(design));
    }

    [Fact]
    public void The_capacity_of_a_channel_holds_back_a_replayed_writer()
    {
        var producer = Behaviour.Of(A).Repeat(5, item => item.Compute(Ms).Write(B, 10.Bytes));
        var consumer = Behaviour.Of(B).Repeat(5, item => item.Read(A).Compute(10 * Ms));
        var channel = Channel.Between(A, B);
        var design = On(Left, producer, consumer).With(Left.Cores, 2);

        AssertEnds(design, 5, 51);
        Assert.Equal(4, Run(design).Read(channel.Backlog.Max));
        Assert.Equal(40, Run(design).Read(channel.BacklogBytes.Max));

        // The consumer takes the third message at 21, which makes room for the fifth.
        AssertEnds(design.With(channel.Capacity, 2), 21, 51);
    }

    [Fact]
    public void A_cycle_of_full_channels_is_an_error()
    {
        var first = Behaviour.Of(A).Write(B).Write(B).Read(B).Read(B);
        var second = Behaviour.Of(B).Write(A).Write(A).Read(A).Read(A);
        var design = On(Left, first, second).With(Channel.Between(A, B).Capacity, 1);

        Assert.Equal(Duration.Zero, Makespan(design));
        Fails(
            "CDSE3030",
            () => Makespan(design.With(Channel.Between(B, A).Capacity, 1)),
            "'a' waits for room in 'a -> b'",
            "'b' waits for room in 'b -> a'"
        );
    }

    [Fact]
    public void A_cycle_of_full_topics_is_an_error_while_other_tasks_go_on()
    {
        var there = Topic.Queue("there", capacity: 1, WhenFull.Block);
        var back = Topic.Queue("back", capacity: 1, WhenFull.Block);
        var first = Every(10, "a").Write(there).Write(there).Poll(back);
        var second = Every(10, "b").Write(back).Write(back).Poll(there);

        Fails(
            "CDSE3030",
            () => Makespan(For(100, Ecu, first, second, Every(1, "c"))),
            "'there'",
            "'back'",
            "larger capacity"
        );
    }

    [Fact]
    public void A_writer_that_is_only_held_back_when_the_run_ends_is_no_deadlock()
    {
        var items = Topic.Queue("items", capacity: 1, WhenFull.Block);
        var writer = Every(1, "writer").WithActivationLimit(1).Write(items);

        var run = Run(For(95, Ecu, writer, Every(10, "reader", offset: 5).Poll(items, atMost: 1)));

        Assert.Equal(10, run.Jobs.Tasks[1].Ended);
    }
}
