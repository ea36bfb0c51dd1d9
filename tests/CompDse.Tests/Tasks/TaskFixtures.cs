namespace CompDse.Tests;

/// <summary>
/// Small parts for task sets that can be worked out by hand. At 1 GHz, <see cref="Ms"/> cycles take a millisecond.
/// </summary>
internal static class TaskFixtures
{
    public static readonly Host Ecu = Host.Named("ecu").WithCores(1, 1.GHz).WithScheduler(Scheduler.Priority);

    public static RealTimeTask Every(double milliseconds, string name, double offset = 0) =>
        RealTimeTask.Periodic(name, milliseconds.Milliseconds, offset.Milliseconds);

    public static RealTimeTask At(double milliseconds, string name) =>
        RealTimeTask.Once(name, milliseconds.Milliseconds);

    /// <summary>Adds a sleep of varying picoseconds to the task's body. The DSL has no such member.</summary>
    public static RealTimeTask Sleep(this RealTimeTask task, Sampler time) =>
        new(task.Spec with { Body = task.Spec.Body.Add(new(BodyEventKind.Sleep) { Time = time }) });

    /// <summary>Has the task skip a release while one of its jobs waits. The DSL has no such member.</summary>
    public static RealTimeTask SkippingWhileWaiting(this RealTimeTask task) =>
        new(task.Spec with { Settings = task.Spec.Settings with { SkipsWhileWaiting = true } });

    /// <summary>Gives the task a rank among the tasks of its process. The DSL has no such member.</summary>
    public static RealTimeTask WithRank(this RealTimeTask task, int rank) =>
        new(task.Spec with { Settings = task.Spec.Settings with { Rank = rank } });

    /// <summary>Gives a count to the write with which the task's body ends. The DSL has no such member.</summary>
    public static RealTimeTask WithCount(this RealTimeTask task, Sampler? count)
    {
        var body = task.Spec.Body;
        return new(task.Spec with { Body = body.SetItem(body.Count - 1, body[^1] with { Count = count }) });
    }

    /// <summary>Adds work that may be a critical section. The DSL has no such member.</summary>
    public static RealTimeTask Critical(this RealTimeTask task, Work cycles, bool isCritical = true)
    {
        var section = new BodyEvent(BodyEventKind.Compute) { Work = cycles, IsCritical = isCritical };
        return new(task.Spec with { Body = task.Spec.Body.Add(section) });
    }

    /// <summary>A design with all the tasks on one host, which runs for some milliseconds.</summary>
    public static Design For(double milliseconds, Host host, params RealTimeTask[] tasks) =>
        Place(Workload.Of(tasks), host).With(Design.RunDuration, milliseconds.Milliseconds);

    public static Design Place(Workload workload, Host host) => workload.On(Platform.Empty.Add(host)).MapAll(to: host);

    public static Simulator Run(Design design)
    {
        var simulator = new Simulator();
        simulator.Run(design);
        return simulator;
    }

    public static double Milliseconds(this Simulator run, Measure<Duration> measure) =>
        run.Read(measure) / 1.Milliseconds;

    /// <summary>Asserts the longest response time of each task, in milliseconds and in order of names.</summary>
    public static void AssertResponses(Design design, params double[] milliseconds)
    {
        var run = Run(design);
        Assert.Equal(milliseconds, design.Workload.Tasks.Select(task => run.Milliseconds(task.ResponseTime.Max)));
    }
}
