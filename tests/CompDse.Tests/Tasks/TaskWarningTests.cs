using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class TaskWarningTests
{
    [Fact]
    public void The_priority_of_a_task_on_a_traced_fair_host_has_no_effect() =>
        AssertWarns(
            "the priority of 'irq' has no effect",
            Experiment.From(Line.AsTraced.Add(Every(1, "irq").WithPriority(0), on: Line.Hosts.Main))
        );

    [Fact]
    public void Deadlines_that_an_axis_brings_in_need_a_column()
    {
        var experiment = Experiment
            .From(On(Ecu, Busy(B, 5)).With(Design.RunDuration, 20.Milliseconds))
            .Vary("period", [1, 2], (design, period) => design.Add(Every(period, "irq"), on: Ecu));

        AssertWarns("Measure Design.MissedDeadlines", experiment);
        Assert.Empty(experiment.Measure("missed", Design.MissedDeadlines).Run().Warnings);
    }

    [Fact]
    public void A_misspelt_topic_is_read_but_never_written()
    {
        var design = For(
            20,
            Ecu,
            Every(1, "a").Write(Topic.LastValue("speed")),
            Every(1, "b").Read(Topic.LastValue("sped"))
        );

        AssertWarns("reading 'sped' has no effect", Experiment.From(design));
    }

    [Fact]
    public void Replayed_processes_that_leave_a_topics_messages_unread_get_a_warning()
    {
        var items = Topic.Named("items");
        var design = On(
            Left,
            Behaviour.Of(A).Repeat(100, item => item.Write(items)),
            Behaviour.Of(B).Repeat(10, item => item.Read(items))
        );

        AssertWarns("90 of 100 messages of 'items' to 'b' are never read", Experiment.From(design));
    }

    [Fact]
    public void A_task_that_drains_its_trigger_in_batches_is_no_overload()
    {
        var items = Topic.Named("items").WithInput(1.Milliseconds);
        var batch = RealTimeTask.Triggered("batch", by: items).Poll(items).Compute(5 * Ms);

        var results = Experiment.From(For(1000, Ecu, batch)).Measure("backlog", items.Backlog.Max).Run();

        Assert.Empty(results.Warnings);
        Assert.InRange(results.Points[0].Read(items.Backlog.Max), 4, 5);
    }

    [Fact]
    public void A_switch_without_a_queue_that_gets_more_than_its_bandwidth_gets_a_warning()
    {
        var bus = Switch.Named("bus").WithBandwidth(0.5.Mbps);
        var items = Topic.Named("items");
        var design = Workload
            .Of(Every(1, "a").Write(items, 250.Bytes), RealTimeTask.Triggered("b", by: items))
            .On(Platform.Empty.Add(bus).Add(Left, on: bus).Add(Right, on: bus))
            .Map(A, to: Left)
            .Map(B, to: Right)
            .With(Design.RunDuration, 20.Milliseconds);

        AssertWarns("need 400% of the bandwidth of switch 'bus'", Experiment.From(design));
        Assert.Empty(Experiment.From(design.With(bus.Bandwidth, 2.Mbps)).Run().Warnings);
    }

    [Fact]
    public void A_task_that_reads_its_own_trigger_gets_a_warning()
    {
        var items = Topic.Named("items").WithInput(4.Milliseconds);

        AssertWarns(
            "Leave the read out",
            Experiment.From(For(20, Ecu, RealTimeTask.Triggered("a", by: items).Read(items)))
        );
    }

    [Fact]
    public void A_model_file_of_tasks_is_warned_of_its_idle_priorities_and_not_of_a_trace()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "model/outline.compdse",
            """
            compdse-model 2
            host mcu cores=1x1GHz accelerators=1x1GHz:gpu scheduler=fifo
            topic items
            task a periodic period=10ms host=mcu priority=1
              offload gpu 4000000
              write items
            task b triggered items host=mcu
              compute 1000000
            chain loop a b
            end

            """
        );

        var timing = ToolJson("timing", scratch["model"], "--duration", "100ms");
        RunTool("new", scratch["study"], "--model", scratch["model"]).Succeeded();

        var warning = Assert.Single(timing.GetProperty("warnings").EnumerateArray());
        Assert.Contains("the priority of 'a' has no effect", warning.GetProperty("message").GetString());

        var host = timing.GetProperty("hosts")[0];
        Assert.Equal(0.1, host.GetProperty("load").GetDouble());
        Assert.Equal(0.4, host.GetProperty("accelerators")[0].GetProperty("load").GetDouble());

        var study = File.ReadAllText(scratch["study/Studies.cs"]);
        Assert.Contains("Machine.AsTraced.With(Design.RunDuration, 10.Seconds)", study);
        Assert.Contains("Machine.Chains.Loop.ReactionTime.Max", study);
    }

    private static void AssertWarns(string text, Experiment experiment) =>
        Assert.Contains(experiment.Run().Warnings, warning => warning.Contains(text));
}
