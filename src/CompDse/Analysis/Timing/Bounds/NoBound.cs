namespace CompDse;

/// <summary>
/// The reasons why there is no bound, each as a clause that follows "because". A reason names the task or topic that is
/// the cause, so everything that depends on that task or topic can pass the reason on as it is.
/// </summary>
internal static class NoBound
{
    public const string BeyondTheClock =
        "the bound would be more than 2^63 picoseconds (106 days); check the units of work and times";

    public static string Scheduler(HostSpec host) =>
        $"no analysis covers the scheduler {host.Scheduler} of host '{host.Name}'; use priority, edf or fifo";

    public static string RemoteWakeUps(HostSpec host) =>
        $"no analysis covers the cost of waking another core of host '{host.Name}'; "
        + "set the scheduler's 'remote' to zero, and add that cost to the work";

    public static string Replayed(string process) =>
        $"'{process}' replays a trace, which has no worst case; describe it as a task";

    public static string ReplayedRival(string process, string task) =>
        $"'{process}' replays a trace, which has no worst case, and can keep '{task}' from its core; "
        + "make it less urgent under the scheduler priority, or move it to another core";

    public static string ReplayedTraffic(string process) =>
        $"'{process}' replays a trace, whose messages have no highest rate and share a queue of the network; "
        + "describe it as a task, or give it another route";

    public static string OpenEndedWork(string task) =>
        $"the work of '{task}' has no largest value; give it a distribution with an upper end";

    public static string OpenEndedSleep(string task) =>
        $"a sleep of '{task}' has no longest time; give it a distribution with an upper end";

    public static string RankedTasks(string process) =>
        $"process '{process}' takes its jobs by their tasks' ranks; give each task a process of its own";

    public static string UnequalProcessors(string task) =>
        $"'{task}' can run on processors that differ in speed or kind; give it an affinity for equal ones";

    public static string ChangingCores(string process) =>
        $"the steps of '{process}' need different cores; pin the process to one core, or split it into several tasks";

    public static string OverlappingCores(string process, string task) =>
        $"'{process}' and '{task}' share only some of their cores; give them the same affinity, or no common core";

    public static string WaitingRead(string task, string topic) =>
        $"'{task}' waits in its body for a message of '{topic}'; poll the topic, or let it trigger the task";

    public static string WaitingWrite(string task, string topic) =>
        $"'{task}' has to wait when '{topic}' is full; let the topic drop messages, or give it no capacity";

    public static string NoLeastGap(string task) =>
        $"the releases of '{task}' have no shortest gap; give it a gap above zero";

    public static string NoLeastInterval(string topic) =>
        $"the input of '{topic}' has no shortest interval; give it a fixed interval, or use a sporadic task";

    public static string TriggerCycle(string task) =>
        $"'{task}' is triggered by a cycle of tasks; let one task of the cycle be periodic and poll its input";

    public static string TooManyStreams(string task, int most) =>
        $"the messages that trigger '{task}' come along more than {most} paths, if each message of a write counts "
        + "as a path; trigger it by fewer writers or fewer messages";

    public static string Overload(string task, HostSpec host) =>
        $"in the worst case '{task}' and the work that can delay it need more than their core of host '{host.Name}' has; "
        + "lower the load, or give the host faster cores";

    public static string EndlessBusyWindow(string task, HostSpec host) =>
        $"the worst-case load on '{task}' at host '{host.Name}' is too high for the analysis to find an end of its "
        + "busy window; lower the load, or give the host more or faster processors";

    public static string GrowingJitter(string task) =>
        $"the bound of '{task}' and the jitter of the work that delays it raise each other without end; "
        + "lower the load, or make the earlier tasks of each chain the more urgent";

    public static string NetworkOverload(string topic) =>
        $"in the worst case a queue on the route of '{topic}' gets more than the analysis can show it to send; "
        + "raise the bandwidth, or send less";

    public static string NoLongestGap(string task) => $"the releases of '{task}' have no longest gap; make it periodic";

    public static string NoLongestInterval(string topic) =>
        $"the input of '{topic}' has no longest interval; give it a fixed interval";

    public static string SkippedReleases(string task) =>
        $"'{task}' may skip releases; raise its activation limit, or shorten its response time";

    public static string SkippedWrites(string topic, string task) =>
        $"a job of '{task}' may write no message to '{topic}'; give that write a count of one or more in every job";

    public static string LostMessages(string topic, string task) =>
        $"messages of '{topic}' may be lost before they release a job of '{task}'; "
        + "give the topic a larger capacity, and do not read or poll a trigger in the body";

    public static string Overwritten(string topic) =>
        $"another writer of '{topic}' may displace every message of the chain; give each writer a topic of its own";

    public static string Backlog(string topic, string task) =>
        $"'{task}' may take old messages of '{topic}' while newer ones wait or are dropped; "
        + "let the topic keep its last value";

    public static string PoolInChain(string process) =>
        $"the workers of '{process}' may pass data on out of order; "
        + "give it one worker, or let each member of the chain be triggered only by the member before it";
}
