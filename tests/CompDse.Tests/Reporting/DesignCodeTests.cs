namespace CompDse.Tests;

public class DesignCodeTests
{
    [Fact]
    public void The_code_has_only_what_differs_from_the_traced_design() =>
        Assert.Equal(
            "Line.AsTraced\n    .With(Line.Hosts.Main.Cores, 4)\n    .Map(Line.Processes.Overlay, to: Line.Hosts.Rt)",
            DesignCode.Of(
                Line.AsTraced.Map(Line.Processes.Overlay, Line.Hosts.Rt)
                    .With(Line.Hosts.Main.Cores, 4)
                    .With(Line.Hosts.Rt.Cores, 1)
            )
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
            designs.Select((design, at) => $"public static Design M{at}(Workload workload) => {DesignCode.Of(design)};")
        );

        foreach (var (at, design) in designs.Index())
        {
            var again = (Design)methods.GetMethod($"M{at}").Invoke(null, [design.Workload]);
            Assert.Equal(Ends(design), Ends(again));
            Assert.Equal(
                DesignCode.Canonical(design).Split('\n').Order(),
                DesignCode.Canonical(again).Split('\n').Order()
            );
        }
    }

    private static Type Compile(IEnumerable<string> methods) =>
        Compiler
            .Compile($"using CompDse; public static class Printed {{ {string.Join('\n', methods)} }}")
            .GetType("Printed");
}
