namespace CompDse.Tests;

/// <summary>A message that wakes its reader on another core costs both sides the host's <c>remote</c>.</summary>
public class RemoteWakeUpTests
{
    public static readonly TheoryData<string> Schedulers = ["fifo", "rr:50ms", "priority", "edf", "fair:slice=50ms"];

    // B waits from the start. A writes at 2 ms, and has two more bursts, of which the second begins after the wake-up.
    private static readonly Behaviour[] Pair =
    [
        Behaviour.Of(A).Compute(2 * Ms).Write(B).Compute(Ms).Sleep(1.Milliseconds).Compute(Ms),
        Behaviour.Of(B).Read(A).Compute(Ms),
    ];

    private static Design OnCores(int cores, string scheduler = "fifo") =>
        On(Left.WithCores(cores, 1.GHz).WithScheduler(new(SchedulerSpec.Parse($"{scheduler}:remote=250us"))), Pair);

    [Theory]
    [MemberData(nameof(Schedulers))]
    public void The_reader_pays_at_once_and_the_writer_in_its_next_burst(string scheduler) =>
        AssertEnds(OnCores(2, scheduler), 5.25, 3.25);

    [Fact]
    public void A_run_with_jobs_charges_the_same() =>
        AssertEnds(OnCores(2).With(Channel.Between(A, B).Capacity, 5), 5.25, 3.25);

    [Fact]
    public void One_core_makes_no_remote_wake_up() => AssertEnds(OnCores(1), 5, 4);

    [Fact]
    public void A_reader_that_preempts_its_writer_costs_nothing()
    {
        var design = OnCores(2, "priority").With(A.Affinity, CoreSet.Of(1)).With(B.Affinity, CoreSet.Of(1));
        AssertEnds(design.With(B.Priority, 0), 6, 3);
    }

    [Fact]
    public void A_message_that_finds_its_reader_busy_costs_nothing()
    {
        var host = Left.WithCores(2, 1.GHz);
        var design = On(host, Pair[0], Behaviour.Of(B).Compute(3 * Ms).Read(A).Compute(Ms));
        AssertEnds(design.With(host.RemoteWakeCost, 250.Microseconds), 5, 4);
    }

    [Fact]
    public void Less_work_leaves_the_cost_as_it_is() => AssertEnds(OnCores(2).With(B.Work, 50.Percent), 5.25, 2.75);

    [Fact]
    public void The_critical_path_keeps_the_cost_apart_from_the_work()
    {
        var path = CriticalPath.Of(Simulator.Record(OnCores(2)));
        var waits = path.Where(part => part.Cause == Cause.WaitingForCore);
        Assert.Equal(250.Microseconds, Assert.Single(waits).Length);
    }

    [Fact]
    public void Under_sync_a_reader_stays_on_the_core_of_its_writer_beside_an_idle_core()
    {
        // B holds the second core at the start, so that A and C begin on the first.
        var host = Left.WithCores(2, 1.GHz)
            .WithScheduler(new(SchedulerSpec.Parse("fair:slice=50ms:tick=50ms:pack=0s")));
        var design = On(
            host,
            Behaviour.Of(A).Read(C).Compute(Ms),
            Busy(B, 1),
            Behaviour.Of(C).Compute(2 * Ms).Write(A).Compute(3 * Ms)
        );
        Assert.Equal(5.Milliseconds, Makespan(design));
        Assert.Equal(6.Milliseconds, Makespan(design.With(host.WakesInSync, true)));
    }
}
