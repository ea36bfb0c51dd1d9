using CompDse.Traces;

namespace CompDse.Tests;

public class PriorityHistoryTests
{
    [Fact]
    public void A_thread_that_gives_up_its_real_time_priority_before_it_ends_keeps_it_in_the_model()
    {
        var log = new SchedulerLog("perf.txt");
        var thread = new NamedThread(7, "control");
        (long Time, int Priority)[] departures = [(100, 120), (5000, 69), (10_000, 69), (10_100, 120)];
        foreach (var (time, priority) in departures)
        {
            log.AddSwitch(time - 50, core: 0, new(NamedThread.Idle, Priority: 120, State: 0, thread));
            log.AddSwitch(time, core: 0, new(thread, priority, State: 1, NamedThread.Idle));
        }

        Assert.Equal(69, log.ToStatus(new()).Tasks.Single(task => task.Id == thread.Id).KernelPriority);
    }
}
