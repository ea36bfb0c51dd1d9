namespace CompDse.Tests;

public class DesignTests
{
    private static readonly Mode Day = Mode.Named("day");
    private static readonly Mode Night = Mode.Named("night");
    private static readonly Design Base = On(Left, Behaviour.Of(A).Compute(4 * Ms), Behaviour.Of(B).Compute(4 * Ms));

    [Fact]
    public void A_change_leaves_its_base_as_it_was()
    {
        AssertEnds(Base.With(Left.Cores, 2).With(A.Work, 50.Percent), 2, 4);
        AssertEnds(Base, 4, 8);
    }

    [Fact]
    public void A_clock_is_a_frequency_or_a_share_of_the_described_one()
    {
        AssertEnds(Base.With(Left.Clock, 4.GHz), 1, 2);
        AssertEnds(Base.With(Left.Clock, 4.GHz).With(Left.Cores, 2).With(Left.Clock, 50.Percent), 8, 8);
    }

    [Theory]
    [InlineData(1, new long[] { 3 })]
    [InlineData(4, new long[] { 3, 1, 1, 1 })]
    public void Changing_the_number_of_cores_drops_or_copies_the_slowest(int count, long[] gigahertz)
    {
        var design = On(Left.WithCores(1.GHz, 3.GHz), Behaviour.Of(A)).With(Left.Cores, count);
        Assert.Equal(gigahertz.Select(number => number.GHz), design.Platform.HostSpecs[0].Cores);
    }

    [Fact]
    public void A_process_can_be_mapped_for_one_mode()
    {
        var design = On(Left, Behaviour.Of(A, Day).Compute(Ms), Behaviour.Of(A, Night).Compute(8 * Ms))
            .Add(Right.WithCores(1, 2.GHz))
            .Map(A, Right, Night);
        Assert.Equal("left", design.HostOf(A).Name);
        Assert.Equal("right", design.In(Night).HostOf(A).Name);
        Assert.Equal(1.Milliseconds, Makespan(design));
        Assert.Equal(4.Milliseconds, Makespan(design.With(Design.OperationMode, Night)));
    }

    [Fact]
    public void A_process_that_takes_no_part_in_a_mode_needs_no_host_there()
    {
        var workload = Workload.Of(Behaviour.Of(A, Day).Compute(Ms), Behaviour.Of(B, Night));
        var design = workload.On(Platform.Empty.Add(Left)).Map(A, Left);
        AssertEnds(design, 1, 0);
    }

    [Fact]
    public void The_switch_of_a_host_is_found_in_the_design()
    {
        var slower = Line.AsTraced.With(Line.Hosts.Main.Switch.Delay, 1.Milliseconds);
        Assert.Equal(1.Milliseconds, slower.Platform.SwitchSpecs.Single().Delay);
        Fails("CDSE3001", () => Base.Add(Right, on: Left.Switch), "'left' has no switch");

        var withTwoSwitches = slower.Add(Switch.Named("x")).Link(Line.Hosts.Main, Switch.Named("x"));
        Fails("CDSE3001", () => withTwoSwitches.Add(Right, on: Line.Hosts.Main.Switch), "several");
    }

    [Fact]
    public void Removing_a_switch_removes_its_links() =>
        Fails("CDSE3005", () => Makespan(Line.AsTraced.Remove(Line.Switches.Net127_0_1_0_mask24)));

    [Fact]
    public void An_unknown_name_comes_with_the_nearest_known_one()
    {
        Fails("CDSE3001", () => Line.AsTraced.Map(Process.Named("overlai"), Line.Hosts.Rt), "'overlay'");
        Fails("CDSE3001", () => Line.AsTraced.Map(Line.Processes.Dose, Host.Named("Main")), "'main'");
        Fails("CDSE3001", () => Line.AsTraced.In(Mode.Named("prod")), "'production'");
        Fails("CDSE3001", () => Line.AsTraced.With(Endpoint.Named("127.0.1.9").Delays, 1.Percent), "'127.0.1.9:41007'");
    }

    [Fact]
    public void A_host_needs_a_core()
    {
        Fails("CDSE3006", () => Base.With(Left.Cores, 0), "'left'");
        Fails("CDSE3006", () => Base.Add(Host.Named("bare")), "'bare'");
    }

    [Fact]
    public void Values_out_of_range_are_refused()
    {
        Fails("CDSE3003", () => Base.With(Left.Clock, 0.Percent));
        Fails("CDSE3003", () => Base.With(A.Work, (-1).Percent));
        Fails("CDSE3003", () => Base.With(A.Work, double.NaN.Percent));
        Fails("CDSE3003", () => Base.With(A.Priority, 256));
        Fails("CDSE3003", () => Switch.Named("s").WithDelay((-1).Seconds));
        Fails("CDSE3003", () => Switch.Named("s").WithBandwidth(0.Mbps));
        Fails("CDSE3003", () => Scheduler.RoundRobin(Duration.Zero));
        Fails("CDSE3003", () => Behaviour.Of(A).Compute(-1));
    }

    [Fact]
    public void Describing_anew_what_is_in_the_platform_is_refused_as_it_would_be_ignored()
    {
        Fails(
            "CDSE3003",
            () => Line.AsTraced.MapAll(to: Line.Hosts.Main.WithCores(8, 5.GHz)),
            "design.With(host.Cores"
        );
        Fails("CDSE3003", () => Base.With(Left.Cores, 2).Map(A, Left.WithScheduler(Scheduler.Priority)));
        Fails(
            "CDSE3003",
            () => Line.AsTraced.Add(Right, on: Line.Switches.Net127_0_1_0_mask24.WithBandwidth(1.Gbps)),
            "design.With(switch.Bandwidth"
        );
        AssertEnds(Base.Add(Right.WithCores(1, 4.GHz)).Map(B, Right), 4, 1);
    }

    [Fact]
    public void Things_of_one_name_are_equal()
    {
        Assert.True(Line.AsTraced.HostOf(Process.Named("overlay")) == Line.Hosts.Main);
        Assert.True(Process.Named("overlay") == Line.Processes.Overlay);
        Assert.False(Line.Hosts.Rt == Line.Hosts.Main);
        Assert.False(Process.Named("stage") == Stage);
    }

    [Fact]
    public void A_name_can_be_added_once() => Fails("CDSE3002", () => Base.Add(Left), "'left'");

    [Fact]
    public void A_hand_written_workload_is_checked()
    {
        Fails("CDSE3001", () => Workload.Of(Behaviour.Of(A).Write(B)), "no process 'b'");
        Fails("CDSE3002", () => Workload.Of(Behaviour.Of(A), Behaviour.Of(A)), "two behaviours");
        Fails(
            "CDSE3002",
            () => Workload.Of(Behaviour.Of(A).Write(Endpoint.Named("a"))),
            "both a process and an endpoint"
        );
        Fails(
            "CDSE3001",
            () => Makespan(On(Left, Behaviour.Of(A).SetTimer("tick", 1.Seconds).WaitForTimer("tock"))),
            "'tick'"
        );
    }

    [Fact]
    public void No_public_type_clashes_with_the_implicit_usings()
    {
        string[] usings =
        [
            "System",
            "System.IO",
            "System.Linq",
            "System.Collections.Generic",
            "System.Net.Http",
            "System.Threading",
            "System.Threading.Tasks",
        ];
        Type[] oneTypePerAssembly =
        [
            typeof(object),
            typeof(Enumerable),
            typeof(HttpClient),
            typeof(Console),
            typeof(Queue<>),
            typeof(SortedSet<>),
            typeof(Parallel),
            typeof(Uri),
        ];
        var frameworkNames = oneTypePerAssembly
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => usings.Contains(type.Namespace))
            .Select(type => type.Name)
            .ToList();
        var libraryNames = typeof(Design).Assembly.GetExportedTypes().Select(type => type.Name);

        Assert.Contains("Timer", frameworkNames);
        Assert.Empty(libraryNames.Intersect(frameworkNames));
    }
}
