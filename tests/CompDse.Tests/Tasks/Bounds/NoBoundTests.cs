using static CompDse.Tests.DesignBounds;

namespace CompDse.Tests;

/// <summary>Each cause for which there is no bound, and the reason that names it.</summary>
public class NoBoundTests
{
    private static readonly Topic Queue = Topic.Named("queue");
    private static readonly Topic Value = Topic.LastValue("value");
    private static readonly RealTimeTask High = Every(100, "high", 0).Compute(10);
    private static readonly RealTimeTask Middle = Every(100, "middle", 1);
    private static readonly RealTimeTask Low = Every(100, "low", 2).Compute(10);
    private static readonly RealTimeTask Sink = RealTimeTask.Triggered("sink", Queue).WithPriority(3).Compute(10);
    private static readonly Process Replayed = Process.Named("replayed");
    private static readonly Switch Server = Switch
        .Named("hub")
        .WithModel(DelayModel.LatencyRate(Duration.Zero, new(8_000_000)));

    [Fact]
    public void A_fair_scheduler() =>
        AssertNone(
            "the scheduler fair of host 'ecu'",
            Ecu.WithScheduler(Scheduler.Fair).Running(Low).ResponseOf("low")
        );

    [Fact]
    public void A_cost_of_waking_another_core_where_tasks_exchange_messages()
    {
        static Design OnTwoCores(params RealTimeTask[] tasks) =>
            Ecu.Running(tasks).With(Ecu.Cores, 2).With(Ecu.RemoteWakeCost, 5.Microseconds);

        AssertNone("waking another core of host 'ecu'", OnTwoCores(Low.Write(Queue), Sink).ResponseOf("low"));
        Assert.Equal(10.Microseconds, OnTwoCores(Low).ResponseOf("low").Time);
    }

    [Fact]
    public void Work_without_a_largest_value_leaves_a_bound_only_to_more_urgent_tasks() =>
        AssertOnlyHighHasABound("the work of 'middle' has no largest value", Middle.Compute(Work.Exponential(5)));

    [Fact]
    public void Work_without_a_largest_value_that_cannot_be_preempted() =>
        AssertNone(
            "the work of 'middle' has no largest value",
            Ecu.Running(High, Middle.WithoutPreemption().Compute(Work.Exponential(5))).ResponseOf("high")
        );

    [Fact]
    public void A_read_that_waits_leaves_a_bound_only_to_more_urgent_tasks() =>
        AssertOnlyHighHasABound(
            "'middle' waits in its body for a message of 'queue'",
            Middle.Read(Queue.WithInput(100.Microseconds)).Compute(5)
        );

    [Fact]
    public void A_write_that_waits_leaves_a_bound_only_to_more_urgent_tasks()
    {
        var full = Topic.Queue("full", 1, WhenFull.Block);
        AssertOnlyHighHasABound("'middle' has to wait when 'full' is full", Middle.Poll(full).Compute(5).Write(full));
    }

    [Fact]
    public void A_sporadic_task_without_a_shortest_gap() =>
        AssertOnlyHighHasABound(
            "the releases of 'middle' have no shortest gap",
            RealTimeTask.Sporadic("middle", Duration.Zero, Distribution.Exponential(1.Seconds)).WithPriority(1)
        );

    [Fact]
    public void Input_without_a_shortest_interval() =>
        AssertOnlyHighHasABound(
            "the input of 'queue' has no shortest interval",
            RealTimeTask.Triggered("middle", Queue.WithInput(Distribution.Exponential(1.Seconds))).WithPriority(1)
        );

    [Fact]
    public void A_cycle_of_triggers() =>
        AssertOnlyHighHasABound(
            "'middle' is triggered by a cycle",
            RealTimeTask.Triggered("middle", Queue).WithPriority(1).Compute(5).Write(Queue)
        );

    [Fact]
    public void An_overload() => AssertOnlyHighHasABound("need more than their core of host 'ecu'", Middle.Compute(91));

    [Fact]
    public void A_full_load_with_jitter() =>
        AssertNone(
            "to find an end of its busy window",
            Ecu.Running(Every(100, "a", 0, jitter: 1).Compute(100)).ResponseOf("a")
        );

    [Fact]
    public void Work_beyond_the_clock() =>
        AssertNone("more than 2^63 picoseconds", Ecu.Running(Middle.Compute(long.MaxValue / 2)).ResponseOf("middle"));

    [Fact]
    public void Jitter_that_feeds_on_itself()
    {
        var source = Every(100, "source", 9).Compute(Work.Uniform(0, 1)).Write(Queue);
        var sink = RealTimeTask.Triggered("sink", Queue).WithPriority(0).Compute(50);

        AssertNone("raise each other without end", Ecu.Running(source, sink).ResponseOf("source"));
    }

    [Fact]
    public void Triggers_along_too_many_paths()
    {
        var source = Enumerable.Repeat(Queue, 257).Aggregate(High, (task, topic) => task.Write(topic));

        AssertNone("more than 256 paths", Ecu.Running(source, Sink).ResponseOf("sink"));
    }

    [Fact]
    public void A_replayed_process_of_equal_priority() =>
        AssertNone(
            "can keep 'low' from its core",
            WithReplay(Behaviour.Of(Replayed).Compute(5), Low).With(Replayed.Priority, 2).ResponseOf("low")
        );

    [Fact]
    public void A_trigger_from_a_replayed_process() =>
        AssertNone(
            "'replayed' replays a trace",
            WithReplay(Behaviour.Of(Replayed).Write(Queue), Sink).ResponseOf("sink")
        );

    [Fact]
    public void A_replayed_member_of_a_chain()
    {
        var design = WithReplay(Behaviour.Of(Replayed).Read(Queue), High.Write(Queue));

        AssertNone(
            "'replayed' replays a trace",
            design.BoundsOf(Chain.Named("chain").Through(High).Through(Replayed)).Age
        );
    }

    [Fact]
    public void Cores_of_different_speeds() =>
        AssertNone("processors that differ", Ecu.WithCores(1.MHz, 2.MHz).Running(Low).ResponseOf("low"));

    [Fact]
    public void Steps_on_different_cores()
    {
        var host = Host.Named("soc").WithCores(1, 1.MHz, "a").WithCores(1, 1.MHz, "b");
        var task = Middle.Compute(Work.OnlyOn("a", 5)).Compute(Work.OnlyOn("b", 5));

        AssertNone("the steps of 'middle' need different cores", host.Running(task).ResponseOf("middle"));
    }

    [Fact]
    public void Affinities_that_overlap()
    {
        var design = Ecu.WithCores(2, 1.MHz).Running(High, Low).With(Low.Process.Affinity, CoreSet.Of(0));

        AssertNone("'high' and 'low' share only some of their cores", design.ResponseOf("low"));
    }

    [Fact]
    public void An_overloaded_queue_of_the_network() =>
        AssertNone(
            "a queue on the route of 'queue'",
            OnTwoHosts(Server, [High.Write(Queue, 101.Bytes)], [Sink]).ResponseOf("sink")
        );

    [Fact]
    public void Replayed_traffic_in_a_queue_of_the_network()
    {
        var platform = OnTwoHosts(Server, [High], []).Platform;
        var workload = Workload.Of([High.Write(Queue), Sink.Read(Value)], Behaviour.Of(Replayed).Write(Value));

        var design = workload.On(platform).MapAll(Ecu).Map(Sink, to: platform.Host("remote"));

        AssertNone("share a queue of the network", design.ResponseOf("sink"));
    }

    [Fact]
    public void A_first_member_without_a_longest_gap_leaves_only_the_age()
    {
        var irq = RealTimeTask.Sporadic("irq", 100.Microseconds, Distribution.Exponential(1.Seconds)).Write(Queue);

        AssertOnlyAge("the releases of 'irq' have no longest gap", Ecu.Running(irq, Sink).BoundsThrough(irq, Sink));
    }

    [Fact]
    public void Input_without_a_longest_interval_leaves_only_the_age()
    {
        var handler = RealTimeTask.Triggered("handler", Queue.WithInput(Distribution.Pareto(1.Seconds))).Compute(5);

        AssertOnlyAge("the input of 'queue' has no longest interval", Ecu.Running(handler).BoundsThrough(handler));
    }

    [Fact]
    public void Skipped_releases_leave_only_the_age()
    {
        var task = Every(100, "a", 0, jitter: 95).WithActivationLimit(1).Compute(10);

        AssertOnlyAge("'a' may skip releases", Ecu.Running(task).BoundsThrough(task));
    }

    [Fact]
    public void Triggers_that_may_be_dropped_leave_only_the_age()
    {
        var small = Topic.Queue("small", 1, WhenFull.DropNewest);
        var source = High.Write(small).Write(small).Write(small);
        var sink = RealTimeTask.Triggered("sink", small).Compute(10);

        AssertOnlyAge("messages of 'small' may be lost", Ecu.Running(source, sink).BoundsThrough(source, sink));
    }

    [Fact]
    public void A_last_value_with_two_writers() =>
        AssertNone(
            "another writer of 'value'",
            Ecu.Running(High.Write(Value), Middle.Write(Value), Low.Read(Value)).BoundsThrough(High, Low).Age
        );

    [Fact]
    public void A_poll_that_leaves_messages_in_the_queue() =>
        AssertNone(
            "'low' may take old messages of 'queue'",
            Ecu.Running(High.Write(Queue), Low.Poll(Queue, atMost: 1)).BoundsThrough(High, Low).Age
        );

    [Fact]
    public void A_pool_in_a_sampled_chain() =>
        AssertNone(
            "the workers of 'high' may pass data on out of order",
            Ecu.Running(High.Write(Value), Low.Read(Value)).With(High.Process.Workers, 2).BoundsThrough(High, Low).Age
        );

    private static Design WithReplay(Behaviour replay, RealTimeTask task) =>
        Workload.Of([task], replay).On(Platform.Empty.Add(Ecu)).MapAll(Ecu);

    private static void AssertNone(string cause, TimingBound bound)
    {
        Assert.Null(bound.Time);
        Assert.Contains(cause, bound.Reason, StringComparison.Ordinal);
    }

    private static void AssertOnlyHighHasABound(string cause, RealTimeTask middle)
    {
        var design = Ecu.Running(High, middle, Low);

        Assert.Equal(10.Microseconds, design.ResponseBoundOf("high"));
        AssertNone(cause, design.ResponseOf("middle"));
        AssertNone(cause, design.ResponseOf("low"));
        Assert.False(design.ProvesDeadlineOf("low"));
    }

    private static void AssertOnlyAge(string cause, ChainBounds bounds)
    {
        AssertNone(cause, bounds.Reaction);
        Assert.NotNull(bounds.Age.Time);
    }
}
