namespace CompDse.Tests;

/// <summary>Traces of two processes on one core, in 60 rounds of 10 ms.</summary>
public class SchedulerChoiceTests
{
    private static Model Derive(Action<TraceFolder.Writer, TraceFolder.Writer, decimal> round)
    {
        using var traces = new TraceFolder();
        var a = traces.Process("a").Main(0, 600_000);
        var b = traces.Process("b").Main(0, 600_000);
        for (var start = 0; start < 600_000; start += 10_000)
            round(a, b, start);
        return traces.Derive();
    }

    private static string SchedulerOf(Model model) => model.Outline.Hosts[0].Scheduler.Format(whole: false);

    [Fact]
    public void A_core_that_is_never_taken_away_is_fifo()
    {
        var model = Derive(
            (a, b, t) =>
            {
                a.Runs(t, t + 5000);
                b.Waits(t + 1000, t + 5000).Runs(t + 5000, t + 8000);
            }
        );
        Assert.Equal("fifo", SchedulerOf(model));
    }

    [Fact]
    public void Equal_turns_are_round_robin()
    {
        var model = Derive(
            (a, b, t) =>
            {
                a.Runs(t, t + 2000).Waits(t + 2000, t + 4000).Runs(t + 4000, t + 5000);
                b.Waits(t + 500, t + 2000).Runs(t + 2000, t + 4000).Waits(t + 4000, t + 5000).Runs(t + 5000, t + 6000);
            }
        );
        Assert.Equal("rr:2ms", SchedulerOf(model));
    }

    [Fact]
    public void One_process_that_always_displaces_another_has_priority_over_it()
    {
        var model = Derive(
            (a, b, t) =>
            {
                a.Runs(t, t + 1010).Waits(t + 1010, t + 3000).Runs(t + 3000, t + 5000);
                b.Waits(t + 1000, t + 1010).Runs(t + 1010, t + 3000);
            }
        );
        Assert.Equal("priority", SchedulerOf(model));
        Assert.Equal([100, 99], model.Outline.Processes.Select(process => process.Priority));
    }

    [Fact]
    public void Linux_gets_fair_with_its_tick_and_latencies()
    {
        var hosts = Fixtures.Derive(Repository.SampleTraces).Outline.Hosts.ConvertAll(host => host.Scheduler);
        Assert.All(hosts, host => Assert.Equal(SchedulerKind.Fair, host.Kind));
        Assert.Equal(4.Milliseconds, new Duration(hosts[0].Tick));
        Assert.InRange(new Duration(hosts[1].TimerLatency), 10.Microseconds, 100.Microseconds);
    }

    [Fact]
    public void A_trace_without_waits_for_a_core_stays_fifo()
    {
        var hosts = Fixtures.Derive(Repository.SyntheticTraces).Outline.Hosts;
        Assert.All(hosts, host => Assert.Equal(new(SchedulerKind.Fifo), host.Scheduler));
    }

    [Fact]
    public void Much_work_of_other_programs_on_the_same_cores_gets_a_warning()
    {
        using var traces = new TraceFolder();
        traces.Process("a").Main(0, 1000).Runs(0, 300).Waits(300, 700).Runs(700, 1000);
        traces.Process("compiler").Runs(300, 700);
        traces.Process("elsewhere").Runs(0, 1000, core: 1);
        traces.Derive();
        Assert.Contains("'compiler', took 40%", Assert.Single(traces.Warnings).ToString());
    }
}
