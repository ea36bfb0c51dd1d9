namespace CompDse.Tests;

public class FairSchedulerTests
{
    private static Host Fair(string settings, int cores = 1) =>
        Left.WithCores(cores, 1.GHz).WithScheduler(new(SchedulerSpec.Parse($"fair:{settings}")));

    [Fact]
    public void A_slice_ends_at_the_first_tick_after_it()
    {
        // a runs from 0 to 4, b from 4 to 8, and a finishes its last millisecond.
        AssertEnds(On(Fair("slice=3ms:tick=4ms"), Busy(A, 5), Busy(B, 6)), 9, 11);
    }

    [Fact]
    public void The_phase_moves_the_ticks() =>
        AssertEnds(On(Fair("slice=1ms:tick=4ms:phase=2ms"), Busy(A, 5), Busy(B, 1)), 6, 3);

    [Fact]
    public void Nice_values_share_a_core_by_the_weights_of_Linux()
    {
        var design = On(Fair("slice=1ms:tick=1ms"), Busy(A, 1024), Busy(B, 1024)).With(B.Nice, 5);
        Assert.InRange(Ends(design)[0], 1024 + 335 - 2, 1024 + 335 + 2);
    }

    [Fact]
    public void A_woken_process_preempts_one_whose_slice_is_spent_and_waits_for_one_whose_slice_is_not()
    {
        Behaviour[] pair = [Behaviour.Of(A).Sleep(2.Milliseconds).Compute(Ms), Busy(B, 8)];
        AssertEnds(On(Fair("slice=1ms:tick=100ms"), pair).With(A.Nice, -1), 3, 9);
        AssertEnds(On(Fair("slice=3ms:tick=100ms"), pair).With(A.Nice, -1), 9, 8);
    }

    [Fact]
    public void A_process_waits_in_its_queue_beside_an_idle_core_unless_that_pulls()
    {
        // a and c share a queue. The core of b falls idle at 1 ms, and the first tick is at 4 ms.
        Behaviour[] three = [Busy(A, 10), Busy(B, 1), Busy(C, 2)];
        AssertEnds(On(Fair("slice=20ms:pull=no", cores: 2), three), 10, 1, 6);
        AssertEnds(On(Fair("slice=20ms:pull=yes", cores: 2), three), 10, 1, 3);
    }

    [Fact]
    public void A_core_that_falls_idle_leaves_a_process_that_has_just_run()
    {
        // c preempts a at the tick at 1 ms. The core of b falls idle at 1.25 ms, and the next tick is at 2 ms.
        Behaviour[] three = [Busy(A, 10), Behaviour.Of(B).Compute(5 * Ms / 4), Busy(C, 2)];
        AssertEnds(On(Fair("slice=1ms:tick=1ms:pull=yes:hot=200us", cores: 2), three), 10.25, 1.25, 3);
        AssertEnds(On(Fair("slice=1ms:tick=1ms:pull=yes:hot=300us", cores: 2), three), 11, 1.25, 3);
    }

    [Fact]
    public void A_sleeper_that_keeps_its_lag_preempts_the_process_that_ran_meanwhile()
    {
        // a wakes at 6 ms with a virtual runtime of 1 ms, when that of b is 5 ms.
        Behaviour[] pair = [Behaviour.Of(A).Compute(Ms).Sleep(5.Milliseconds).Compute(Ms), Busy(B, 10)];
        AssertEnds(On(Fair("slice=20ms:tick=100ms:lag=no"), pair), 12, 11);
        AssertEnds(On(Fair("slice=20ms:tick=100ms:lag=yes"), pair), 7, 12);
    }

    [Fact]
    public void Packing_keeps_a_short_process_on_its_busy_core()
    {
        Behaviour[] pair =
        [
            Behaviour.Of(A).Sleep(2.Milliseconds).Compute(Ms),
            Behaviour.Of(B).Sleep(1.Milliseconds).Compute(2 * Ms),
        ];
        Design Packed(string limit) =>
            On(Fair($"slice=20ms:pack={limit}", cores: 2), pair).With(B.Affinity, CoreSet.Of(0));
        AssertEnds(Packed("0s"), 3, 3);
        AssertEnds(Packed("5ms"), 4, 3);
    }

    [Fact]
    public void Fair_on_a_host_that_has_it_keeps_the_fitted_settings()
    {
        var design = Line.AsTraced.With(Line.Hosts.Main.Slice, 3.Milliseconds);
        Assert.Equal(Makespan(design), Makespan(design.With(Line.Hosts.Main.Scheduler, Scheduler.Fair)));
        Assert.NotEqual(Makespan(design), Makespan(Line.AsTraced));
    }

    [Theory]
    [InlineData("fair:pull=maybe", "yes or no")]
    [InlineData("tick=1ms", "with ':'")]
    [InlineData("fair:slice=1ms:slice=9ms", "twice")]
    [InlineData("fair:tick=0s", "at least 1 us")]
    public void A_mistaken_setting_is_explained(string text, string remedy) =>
        Fails("CDSE3003", () => SchedulerSpec.Parse(text), remedy);

    [Fact]
    public void A_setting_of_another_scheduler_is_refused() =>
        Fails("CDSE3003", () => On(Left, Busy(A, 1)).With(Left.Tick, 1.Milliseconds), "'fifo'", "'fair'");
}
