namespace CompDse.Tests;

/// <summary>
/// Short ways to build small designs, in which a cycle is a microsecond, and to ask for their bounds.
/// </summary>
internal static class DesignBounds
{
    public static Host Ecu { get; } = Host.Named("ecu").WithCores(1, 1.MHz).WithScheduler(Scheduler.Priority);

    public static RealTimeTask Every(long period, string name, int priority, long jitter = 0) =>
        RealTimeTask.Periodic(name, period.Microseconds, jitter: jitter.Microseconds).WithPriority(priority);

    public static Design Running(this Host host, params RealTimeTask[] tasks) =>
        Workload.Of(tasks).On(Platform.Empty.Add(host)).MapAll(host);

    /// <summary>A design with the senders on one host and the receivers on another, joined by a switch.</summary>
    public static Design OnTwoHosts(Switch hub, RealTimeTask[] senders, RealTimeTask[] receivers)
    {
        var remote = Host.Named("remote").WithCores(1, 1.MHz).WithScheduler(Scheduler.Priority);
        var platform = Platform.Empty.Add(hub).Add(Ecu, on: hub).Add(remote, on: hub);
        var design = Workload.Of([.. senders, .. receivers]).On(platform).MapAll(Ecu);
        return receivers.Aggregate(design, (mapped, task) => mapped.Map(task, to: remote));
    }

    public static TimingBound ResponseOf(this Design design, string task) =>
        TimingBounds.Of(design).ResponseOf(design.TaskGraph.TaskNamed(task));

    public static Duration ResponseBoundOf(this Design design, string task)
    {
        var bound = design.ResponseOf(task);
        Assert.True(bound.Time is not null, bound.Reason);
        return bound.Time.Value;
    }

    public static bool ProvesDeadlineOf(this Design design, string task) =>
        TimingBounds.Of(design).ProvesDeadlineOf(design.TaskGraph.TaskNamed(task));

    public static ChainBounds BoundsOf(this Design design, Chain chain) =>
        TimingBounds.Of(design).OfChain(design.TaskGraph.PathOf(chain.Spec));

    public static ChainBounds BoundsThrough(this Design design, params RealTimeTask[] members) =>
        design.BoundsOf(Chain.Named("chain").Through(members));
}
