namespace CompDse.Tests;

/// <summary>Derives replayed processes from BTF traces that show only switches and calls.</summary>
public sealed class BtfReplayTests : BtfTestBase
{
    private static readonly Host Ecu = Host.Named("ecu");

    [Fact]
    public void Tasks_get_their_names_and_priorities_and_the_idle_task_is_left_out()
    {
        var outline = OutlineOf(BtfSamples.Switches);

        Assert.Contains("process main priority=1\nprocess worker priority=2\nprocess worker-2 priority=3\n\n", outline);
        Assert.DoesNotContain("IDLE", outline);
        Assert.Contains("no cause for 1 wait", Warnings);
    }

    [Fact]
    public void A_faster_clock_shortens_the_work_but_not_the_delay()
    {
        var design = DeriveText(BtfSamples.Switches).AsTraced;

        Assert.Equal(890.Microseconds, Makespan(design));
        Assert.Equal(695.Microseconds, Makespan(design.With(Ecu.Clock, 2.MHz)));
    }

    [Fact]
    public void More_cores_run_the_workers_side_by_side()
    {
        var design = DeriveText(BtfSamples.Switches).AsTraced;

        // The longer worker now runs from 20 to 220, in place of 130 to 330.
        Assert.Equal(780.Microseconds, Makespan(design.With(Ecu.Cores, 3)));
    }

    [Fact]
    public void A_wait_without_a_traced_cause_ends_with_the_task_that_ran()
    {
        var withoutQueue = BtfSamples.Switches.Replace("STI,queue", "STI,other");

        Assert.Equal(695.Microseconds, Makespan(DeriveText(withoutQueue).AsTraced.With(Ecu.Clock, 2.MHz)));
        Assert.Contains("2 to be ended by the task that ran", Warnings);
    }

    [Fact]
    public void Delays_that_end_on_a_grid_keep_their_period_under_a_faster_clock()
    {
        var turns = Enumerable
            .Range(0, 7)
            .SelectMany(n => new[] { $"{100 * n} a resume", $"{(100 * n) + 40} a preempt" });

        var design = DeriveText(TraceOf(turns)).AsTraced;

        Assert.Equal(640.Microseconds, Makespan(design));
        Assert.Equal("a-timer", Assert.Single(design.Workload.Tasks).Name);

        // Only the first job's work comes before the timer is set.
        Assert.Equal(600.Microseconds, Makespan(design.With(Ecu.Clock, 2.MHz)));
    }

    [NeedsTheory("../shared/btf")]
    [InlineData("freertos-1core.btf.gz", 1_121_172 - 1_012_956)]
    [InlineData("freertos-4cores.btf.gz", 1_723_057 - 1_013_468)]
    public void A_trace_of_FreeRTOS_replays_within_two_percent(string file, int microseconds)
    {
        var design = Derive(Repository.At($"../shared/btf/{file}")).AsTraced;

        Assert.InRange(Makespan(design) / microseconds.Microseconds, 0.98, 1.02);
    }
}
