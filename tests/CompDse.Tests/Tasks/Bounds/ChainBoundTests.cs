using static CompDse.Tests.DesignBounds;

namespace CompDse.Tests;

/// <summary>Bounds of chains that are worked out by hand, in microseconds.</summary>
public class ChainBoundTests
{
    private static readonly Topic Value = Topic.LastValue("value");
    private static readonly Topic Queue = Topic.Named("queue");
    private static readonly Switch Hub = Switch.Named("hub").WithDelay(7.Microseconds);
    private static readonly DataRate ByteInAMicrosecond = new(8_000_000);

    [Fact]
    public void A_sampled_hop_adds_the_period_of_the_reader_to_the_reaction_and_that_of_the_writer_to_the_age()
    {
        var sensor = Every(100, "sensor", 0, jitter: 4).Compute(10).Write(Value);
        var actuator = Every(300, "actuator", 0).Read(Value).Compute(20);

        var bounds = OnTwoHosts(Hub, [sensor], [actuator]).BoundsThrough(sensor, actuator);

        AssertBounds(reaction: 104 + 10 + 7 + 300 + 20, age: 104 + 10 + 7 + 20, bounds);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 10 + 3)]
    public void A_less_urgent_reader_on_the_same_core_saves_the_response_of_the_writer_unless_messages_take_time(
        long localDelay,
        long delivery
    )
    {
        var sensor = Every(100, "sensor", 0).Compute(10).Write(Value);
        var actuator = Every(300, "actuator", 1).Read(Value).Compute(20);

        var design = Ecu.WithLocalDelay(localDelay.Microseconds).Running(sensor, actuator);

        AssertBounds(
            reaction: 100 + delivery + 300 + 30,
            age: 100 + delivery + 30,
            design.BoundsThrough(sensor, actuator)
        );
    }

    [Fact]
    public void A_logical_execution_time_ends_at_the_deadline()
    {
        var sensor = Every(100, "sensor", 0)
            .WithDeadline(40.Microseconds)
            .WithCommunication(Communication.LogicalExecutionTime)
            .Compute(10)
            .Write(Queue);
        var actuator = RealTimeTask.Triggered("actuator", Queue).Compute(20);

        var bounds = OnTwoHosts(Hub, [sensor], [actuator]).BoundsThrough(sensor, actuator);

        AssertBounds(reaction: 100 + 40 + 7 + 20, age: 40 + 7 + 20, bounds);
    }

    [Theory]
    [InlineData(Communication.Implicit, 0)]
    [InlineData(Communication.Direct, 200)]
    public void A_task_that_writes_before_it_reads_holds_the_data_for_a_period(Communication communication, long held)
    {
        var sensor = Every(100, "sensor", 0).Compute(10).Write(Value);
        var filter = Every(200, "filter", 0).WithCommunication(communication).Write(Queue).Read(Value).Compute(20);
        var actuator = RealTimeTask.Triggered("actuator", Queue).WithPriority(1).Compute(5);

        var bounds = OnTwoHosts(Hub, [sensor], [filter, actuator]).BoundsThrough(sensor, filter, actuator);

        AssertBounds(reaction: 100 + 10 + 7 + 200 + held + 20 + 25, age: 100 + 10 + 7 + held + 20 + 25, bounds);
    }

    [Fact]
    public void A_join_of_last_values_samples_them()
    {
        var other = Topic.LastValue("other");
        var camera = Every(100, "camera", 0).Write(Value);
        var lidar = Every(300, "lidar", 0).Write(other);
        var fusion = RealTimeTask.Triggered("fusion", Value, other).Compute(20);

        var bounds = OnTwoHosts(Hub, [camera, lidar], [fusion]).BoundsThrough(camera, fusion);

        // After a job of 20 has ended, the next may wait 300 for the lidar.
        AssertBounds(reaction: 100 + 7 + (20 + 300) + 20, age: 100 + 7 + 20, bounds);
    }

    [Fact]
    public void A_message_can_be_as_slow_as_the_largest_on_its_link()
    {
        var hub = Switch.Named("hub").WithModel(DelayModel.Congestion(5.Microseconds, ByteInAMicrosecond));
        var sensor = Every(1000, "sensor", 0).Write(Queue, 100.Bytes).Write(Queue, 1.Bytes);
        var actuator = RealTimeTask.Triggered("actuator", Queue);

        var bounds = OnTwoHosts(hub, [sensor], [actuator]).BoundsThrough(sensor, actuator);

        Assert.Equal((5 + 100).Microseconds, bounds.Age.Time);
    }

    [Fact]
    public void At_a_latency_rate_server_a_message_waits_for_those_of_other_tasks()
    {
        var hub = Switch.Named("hub").WithModel(DelayModel.LatencyRate(5.Microseconds, ByteInAMicrosecond));
        var sensor = Every(1000, "sensor", 0).Write(Queue, 100.Bytes);
        var logger = Every(1000, "logger", 0).Write(Value, 50.Bytes);
        var actuator = RealTimeTask.Triggered("actuator", Queue).Read(Value);

        var bounds = OnTwoHosts(hub, [sensor, logger], [actuator]).BoundsThrough(sensor, actuator);

        Assert.Equal((5 + 50 + 100).Microseconds, bounds.Age.Time);
    }

    [Fact]
    public void Over_Ethernet_a_message_takes_each_port_with_the_overhead_and_the_gap_of_its_frames()
    {
        var hub = Switch.Named("hub").WithModel(DelayModel.Ethernet(ByteInAMicrosecond, 5.Microseconds));
        var sensor = Every(10_000, "sensor", 0).Write(Queue, 1600.Bytes);
        var actuator = RealTimeTask.Triggered("actuator", Queue);

        var bounds = OnTwoHosts(hub, [sensor], [actuator]).BoundsThrough(sensor, actuator);

        Assert.Equal((5 + (2 * (1600 + (2 * (26 + 12))))).Microseconds, bounds.Age.Time);
    }

    [Fact]
    public void The_time_at_one_port_is_jitter_at_the_next()
    {
        var hub = Switch.Named("hub").WithModel(DelayModel.Ethernet(ByteInAMicrosecond));
        var sensor = Every(1000, "sensor", 0).Write(Queue, (600 - 26 - 12).Bytes);
        var actuator = RealTimeTask.Triggered("actuator", Queue);

        var bounds = OnTwoHosts(hub, [sensor], [actuator]).BoundsThrough(sensor, actuator);

        // Two messages are taken to reach the second port 400 apart.
        Assert.Equal((600 + ((2 * 600) - 400)).Microseconds, bounds.Age.Time);
    }

    [Fact]
    public void A_reader_whose_first_step_may_take_no_time_does_not_wait_for_a_more_urgent_writer()
    {
        var sensor = Every(100, "sensor", 0).WithoutPreemption().Compute(10).Write(Value);
        var actuator = Every(300, "actuator", 1).Read(Value).Compute(Work.Uniform(0, 20));

        var bounds = Ecu.Running(sensor, actuator).BoundsThrough(sensor, actuator);

        AssertBounds(reaction: 100 + 10 + 300 + 30, age: 100 + 10 + 30, bounds);
    }

    private static void AssertBounds(long reaction, long age, ChainBounds bounds) =>
        Assert.Equal(new(new(reaction.Microseconds), new(age.Microseconds)), bounds);
}
