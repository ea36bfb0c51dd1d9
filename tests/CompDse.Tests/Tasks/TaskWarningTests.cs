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

    private static void AssertWarns(string text, Experiment experiment) =>
        Assert.Contains(experiment.Run().Warnings, warning => warning.Contains(text));
}
