using CompDse.Traces;
using CompDse.Traces.Following;

namespace CompDse.Tests;

/// <summary>
/// A boss waits for a worker with a timeout of 300, and wakes a third thread after each wait. One wait times out at
/// 1,300, and the worker ends the next at 1,400.
/// </summary>
public class OverdueWaitTests
{
    private readonly RecordedThread _boss = NewThread(1);
    private readonly RecordedThread _worker = NewThread(2);
    private readonly RecordedThread _third = NewThread(3);

    [Fact]
    public void A_timeout_is_no_timer_if_the_worker_was_late_only_for_want_of_a_core() =>
        Assert.Equal(0, Timers(earlierWakeUps: 3, workerReady: 350));

    [Fact]
    public void A_timeout_is_a_timer_if_the_worker_would_have_been_late_on_a_core_of_its_own() =>
        Assert.Equal(1, Timers(earlierWakeUps: 3, workerReady: 50));

    [Fact]
    public void A_timeout_is_a_timer_if_timeouts_are_common() =>
        Assert.Equal(1, Timers(earlierWakeUps: 0, workerReady: 350));

    private static RecordedThread NewThread(int id) => new(id, new(), new(), born: 0);

    private int Timers(int earlierWakeUps, long workerReady)
    {
        for (var round = 0; round < earlierWakeUps; round++)
            Wait(from: 100 * round, new((100 * round) + 50, _worker));
        Wait(from: 1000, new(1300));
        Wait(from: 1310, new(1400, _worker));
        _worker.Turns.Add(new(1000, 1000 + workerReady, StatusInterval.InRunQueue));
        _worker.Turns.Add(new(1000 + workerReady, 1400, Core: 0));

        WaitCauses.Explain([_boss, _worker, _third]);
        return _boss.Calls.Count(call => call.Class == CallClass.Trigger);
    }

    private void Wait(long from, Wake wake)
    {
        const int TimeoutArgument = 3;
        var arguments = default(Arguments);
        arguments[TimeoutArgument] = 1;
        var call = new Invocation(SystemCalls.Named("futex"), from, arguments);
        _boss.Waits.Add(new(from, IsInterruptible: true, call) { Wake = wake, Resumed = wake.Time });
        _third.DependOn(_boss, wake.Time + 1, "wake", wake.Time + 1, wake.Time + 1);
    }
}
