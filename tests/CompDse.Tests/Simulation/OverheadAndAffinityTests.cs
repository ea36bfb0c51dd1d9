namespace CompDse.Tests;

public class OverheadAndAffinityTests
{
    public static readonly TheoryData<string> Schedulers = ["fifo", "rr:50ms", "priority", "fair:slice=50ms"];

    private static Host HostWith(string scheduler, int cores = 1) =>
        Left.WithCores(cores, 1.GHz).WithScheduler(new(SchedulerSpec.Parse(scheduler)));

    [Theory]
    [MemberData(nameof(Schedulers))]
    public void Processes_bound_to_one_core_leave_the_other_to_a_third(string scheduler)
    {
        var design = On(HostWith(scheduler, cores: 2), Busy(A, 3), Busy(B, 2), Busy(C, 1))
            .With(A.Affinity, CoreSet.Of(1))
            .With(B.Affinity, CoreSet.Of(1));
        AssertEnds(design, 3, 5, 1);
    }

    [Theory]
    [MemberData(nameof(Schedulers))]
    public void Each_change_of_process_costs_a_context_switch(string scheduler) =>
        AssertEnds(On(HostWith(scheduler).WithContextSwitch(0.5.Milliseconds), Busy(A, 3), Busy(B, 2)), 3.5, 6);

    [Theory]
    [MemberData(nameof(Schedulers))]
    public void An_idle_core_and_a_timer_are_late_by_their_latencies(string scheduler)
    {
        var host = HostWith($"{scheduler}:wake=250us:timer=1ms");
        AssertEnds(On(host, Behaviour.Of(A).Sleep(2.Milliseconds).Compute(Ms)), 4.5);
    }

    [Fact]
    public void An_affinity_beyond_the_last_core_is_refused() =>
        Fails("CDSE3003", () => Makespan(On(Left, Busy(A, 1)).With(A.Affinity, CoreSet.Of(1))), "'a'", "'left'");
}
