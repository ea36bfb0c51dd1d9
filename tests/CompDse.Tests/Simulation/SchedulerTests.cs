namespace CompDse.Tests;

public class SchedulerTests
{
    private static readonly Host TwoCores = Left.WithCores(2, 1.GHz);
    private static readonly Host RoundRobin = Left.WithScheduler(Scheduler.RoundRobin(2.Milliseconds));
    private static readonly Host Preemptive = Left.WithScheduler(Scheduler.Priority);

    private static Behaviour Late(Process process, int after, long milliseconds) =>
        Behaviour.Of(process).Sleep(after.Milliseconds).Compute(milliseconds * Ms);

    [Fact]
    public void Two_processes_on_one_core_take_turns() => AssertEnds(On(Left, Busy(A, 3), Busy(B, 2)), 3, 5);

    [Fact]
    public void Processes_start_in_ordinal_order_of_names() =>
        AssertEnds(On(Left, Busy(A, 3), Busy(Process.Named("Z"), 2)), 2, 5);

    [Fact]
    public void A_third_process_gets_the_first_core_to_come_free() =>
        AssertEnds(On(TwoCores, Busy(A, 5), Busy(B, 2), Busy(C, 1)), 5, 2, 3);

    [Fact]
    public void The_fastest_idle_core_is_taken_first() =>
        AssertEnds(On(Left.WithCores(1.GHz, 4.GHz), Busy(A, 4), Busy(B, 4)), 1, 4);

    [Fact]
    public void Hosts_of_more_than_64_cores_use_them_all()
    {
        var design = On(
            Left.WithCores(70, 1.GHz),
            [.. Enumerable.Range(100, 141).Select(n => Busy(Process.Named($"p{n}"), 1))]
        );
        Assert.Equal([70, 70, 1], Ends(design).CountBy(end => end).Select(group => group.Value));
    }

    [Fact]
    public void A_woken_process_rejoins_at_the_back() =>
        AssertEnds(On(Left, Late(A, 1, 1), Busy(B, 3), Busy(C, 2)), 6, 3, 5);

    [Fact]
    public void A_process_keeps_its_core_across_a_write_and_a_read_that_need_no_wait()
    {
        var writer = Behaviour.Of(A).Write(B, cycles: Ms).Write(B, cycles: Ms);
        AssertEnds(On(Left, writer, Behaviour.Of(B).Read(A, Ms).Read(A, Ms), Busy(C, 1)), 2, 4, 5);
    }

    [Fact]
    public void Events_at_one_instant_happen_in_the_order_of_their_scheduling()
    {
        // Both timers are due at 3 ms. The timer of b was set at 1 ms, and the timer of a at 2 ms.
        var a = Behaviour.Of(A).Sleep(2.Milliseconds).Sleep(1.Milliseconds).Compute(Ms);
        var b = Behaviour.Of(B).Sleep(1.Milliseconds).Sleep(2.Milliseconds).Compute(Ms);
        AssertEnds(On(Left, a, b), 5, 4);
    }

    [Fact]
    public void Round_robin_sends_a_process_to_the_back_after_a_quantum() =>
        AssertEnds(On(RoundRobin, Busy(A, 5), Busy(B, 3)), 8, 7);

    [Fact]
    public void A_quantum_spans_several_events()
    {
        var a = Behaviour.Of(A).Repeat(3, round => round.Write(Stage, cycles: Ms));
        AssertEnds(On(RoundRobin, a, Busy(B, 1)), 4, 3);
    }

    [Fact]
    public void Work_that_ends_with_its_quantum_needs_no_further_turn() =>
        AssertEnds(On(RoundRobin, Busy(A, 2), Busy(B, 5)), 2, 7);

    [Fact]
    public void The_rest_of_a_burst_runs_at_the_speed_of_its_new_core()
    {
        // a does 4 of its 5 million cycles on the fast core, and the last on the slow one, where b does 2 of its 3.
        var host = RoundRobin.WithCores(2.GHz, 1.GHz);
        AssertEnds(On(host, Busy(A, 5), Busy(B, 3), Busy(C, 4)), 3, 4, 4);
    }

    [Fact]
    public void A_more_urgent_process_preempts() =>
        AssertEnds(On(Preemptive, Late(A, 1, 2), Busy(B, 5)).With(A.Priority, 10), 3, 7);

    [Fact]
    public void An_equally_urgent_process_does_not_preempt() =>
        AssertEnds(On(Preemptive, Late(A, 1, 2), Busy(B, 5)), 7, 5);

    [Fact]
    public void A_preempted_process_resumes_ahead_of_its_equals() =>
        AssertEnds(On(Preemptive, Late(A, 1, 2), Busy(B, 5), Busy(C, 1)).With(A.Priority, 10), 3, 7, 8);

    [Fact]
    public void The_least_urgent_running_process_is_the_one_preempted()
    {
        var design = On(Preemptive.WithCores(2, 1.GHz), Late(A, 1, 2), Busy(B, 5), Busy(C, 5))
            .With(A.Priority, 1)
            .With(B.Priority, 200);
        AssertEnds(design, 3, 7, 5);
    }

    [Fact]
    public void Cycles_that_end_at_the_instant_of_a_preemption_are_done() =>
        AssertEnds(On(Preemptive, Late(A, 5, 2), Busy(B, 5)).With(A.Priority, 10), 7, 5);

    [Fact]
    public void Priorities_mean_nothing_to_fifo() =>
        AssertEnds(On(Left, Busy(A, 3), Busy(B, 2)).With(B.Priority, 0), 3, 5);
}
