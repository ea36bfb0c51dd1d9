namespace CompDse.Tests;

public class DesignCodeTests
{
    [Fact]
    public void The_code_has_only_what_differs_from_the_traced_design() =>
        Assert.Equal(
            "Line.AsTraced\n    .With(Line.Hosts.Main.Cores, 4)\n    .Map(Line.Processes.Overlay, to: Line.Hosts.Rt)",
            CodeOf(
                Line.AsTraced.Map(Line.Processes.Overlay, Line.Hosts.Rt)
                    .With(Line.Hosts.Main.Cores, 4)
                    .With(Line.Hosts.Rt.Cores, 1)
            )
        );

    [Fact]
    public void A_task_that_was_added_to_a_traced_design_is_a_variable() =>
        Assert.Equal(
            "Line.AsTraced\n    .Add(Tick)\n    .Map(Process.Named(\"tick\"), to: Line.Hosts.Rt)",
            CodeOf(Line.AsTraced.Add(RealTimeTask.Periodic("tick", 1.Milliseconds), on: Line.Hosts.Rt))
        );

    [Fact]
    public void The_code_compiles_and_gives_the_same_design()
    {
        var main = Line.Hosts.Main;
        var rt = Line.Hosts.Rt;
        var net = Line.Hosts.Main.Switch;
        var other = Switch.Named("other").WithBandwidth(1234567.891.Mbps);
        List<Design> designs =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(RandomExperiment.Create)
                .SelectMany(each => Enumerable.Range(0, 3).Select(each.DesignAt)),
            DesignWithEveryParameterOfTasks(),
            .. AwkwardNames.All.Select(name => On(Host.Named(name).WithCores(1, 1.GHz), Busy(Process.Named(name), 1))),
            Line
                .AsTraced.Remove(rt)
                .MapAll(to: main)
                .With(main.Clock, 133.3.Percent)
                .With(main.Scheduler, Scheduler.RoundRobin(2.Milliseconds)),
            Line
                .AsTraced.Remove(rt)
                .Add(Host.Named("rt").WithCores(3.GHz, 1.GHz), on: net)
                .With(Line.Processes.Scan.Order, ReadOrder.Traced),
            Line
                .AsTraced.Remove(net)
                .Add(other)
                .Link(main, other)
                .Link(rt, other)
                .With(Design.EnvironmentDelays, new Ratio(1 / 3.0)),
            Line
                .AsTraced.With(main.Scheduler, Scheduler.Fifo)
                .With(main.Scheduler, Scheduler.Fair)
                .With(rt.Clock, 3.GHz)
                .With(rt.Cores, 3),
        ];

        var methods = Compile(
            designs.Select((design, at) => $"public static Design M{at}(Workload workload) => {CodeOf(design)};")
        );

        foreach (var (at, design) in designs.Index())
        {
            var again = (Design)methods.GetMethod($"M{at}").Invoke(null, [design.Workload]);
            Assert.Equal(Ends(design), Ends(again));
            Assert.Equal(design.Identity.Split('\n').Order(), again.Identity.Split('\n').Order());
        }
    }

    /// <summary>
    /// The text is what release 0.1.0 hashed for this design, so its checkpoints depend on every character.
    /// </summary>
    [Fact]
    public void The_identity_of_a_design_keeps_its_released_spelling()
    {
        var net = Switch.Named("nét\n").WithBandwidth(1.5.Gbps).WithDelay(20.Microseconds);
        var design = Workload
            .Of(Behaviour.Of(A).Write(Stage, cycles: 1))
            .On(Platform.Empty.Add(net).Add(Left, on: net))
            .MapAll(to: Left)
            .With(Left.Clock, 125.Percent)
            .With(Left.Scheduler, Scheduler.RoundRobin(2.Milliseconds))
            .With(A.Work, new Ratio(1 / 3.0))
            .With(A.Affinity, CoreSet.Of(0))
            .With(Stage.Delays, 50.Percent);

        const string Expected = """
            Add(Switch.Named("nét\u000a"))
            Add(Host.Named("left").WithCores(1, 1.GHz))
            Link(Host.Named("left"), Switch.Named("nét\u000a"))
            With(Host.Named("left").Clock, 125.Percent)
            With(Host.Named("left").Scheduler, Scheduler.RoundRobin(2.Milliseconds))
            With(Switch.Named("nét\u000a").Delay, 20.Microseconds)
            With(Switch.Named("nét\u000a").Bandwidth, 1.5.Gbps)
            Map(Process.Named("a"), to: Host.Named("left"))
            With(Process.Named("a").Work, new Ratio(0.3333333333333333))
            With(Process.Named("a").Affinity, CoreSet.Of(0))
            With(Endpoint.Named("stage").Delays, 50.Percent)
            """;
        Assert.Equal(Expected.ReplaceLineEndings("\n"), design.Identity);
    }

    private static Design DesignWithEveryParameterOfTasks()
    {
        var host = Host.Named("soc").WithCores(3.GHz, 1.GHz).WithCores(2, 2.GHz, "big").WithAccelerator("gpu", 1.GHz);
        var items = Topic.Named("items");
        var writer = RealTimeTask
            .Periodic("writer", 1.Milliseconds)
            .Compute(Work.Uniform(1, 900).On("big", 5))
            .Write(items);
        var reader = RealTimeTask.Triggered("reader", by: items).Offload("gpu", 1000);
        var workload = Workload.Of([writer, reader], Behaviour.Of(A).Write(B), Behaviour.Of(B).Read(A));
        return TaskFixtures
            .Place(workload, host)
            .With(host.Scheduler, Scheduler.EarliestDeadline)
            .With(writer.Period, 2.Milliseconds)
            .With(writer.Offset, 3.Microseconds)
            .With(writer.Jitter, 4.Microseconds)
            .With(writer.Deadline, 1.5.Milliseconds)
            .With(writer.ActivationLimit, 2)
            .With(writer.Communication, Communication.LogicalExecutionTime)
            .With(writer.Preemptive, false)
            .With(reader.Process.Workers, 3)
            .With(items.Capacity, 4)
            .With(items.WhenFull, WhenFull.DropNewest)
            .With(Channel.Between(A, B).Capacity, 5)
            .With(Design.RunDuration, 10.Milliseconds)
            .With(Design.InputRate, 150.Percent)
            .With(Design.Replications, 3)
            .With(Design.Seed, -7);
    }

    private static string CodeOf(Design design) => design.Kind.CodeOf(design);

    private static Type Compile(IEnumerable<string> methods) =>
        Compiler
            .Compile($"using CompDse; public static class Printed {{ {string.Join('\n', methods)} }}")
            .GetType("Printed");
}
