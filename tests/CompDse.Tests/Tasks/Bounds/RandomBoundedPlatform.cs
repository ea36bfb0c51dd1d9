namespace CompDse.Tests;

/// <summary>The hosts and switches of a <see cref="RandomBoundedDesign"/>.</summary>
internal static class RandomBoundedPlatform
{
    public const string Accelerator = "gpu";
    private static readonly Frequency Clock = 1000.GHz;

    public static List<Host> Hosts(RandomChoices random)
    {
        var count = random.Stresses(TaskFeature.Network) ? random.Pick(2, 3) : random.Pick(1, 1, 1, 2);
        return [.. Enumerable.Range(0, count).Select(index => NewHost($"h{index}", random))];
    }

    public static Platform Joining(List<Host> hosts, RandomChoices random)
    {
        var near = NewSwitch("near", random);
        var far = NewSwitch("far", random);
        var platform = Platform.Empty.Add(near).Add(far).Link(near, far, random.Time(0, 3));
        return hosts.Aggregate(platform, (known, host) => known.Add(host, on: random.Pick(near, near, far)));
    }

    private static Host NewHost(string name, RandomChoices random)
    {
        var scheduler = random.Pick(Scheduler.Priority, Scheduler.Priority, Scheduler.EarliestDeadline, Scheduler.Fifo);
        var cores = random.Stresses(TaskFeature.SharedCores) ? random.Pick(2, 2, 3) : random.Pick(1, 1, 1, 2);
        var host = Host.Named(name).WithCores(cores, Clock, "big").WithScheduler(scheduler);
        if (random.Rarely(0.5))
            host = host.WithCores(1, 700.GHz, "little");
        for (var count = random.Pick(0, 1, 1, 1, 2); count > 0; count--)
            host = host.WithAccelerator(Accelerator, Clock);

        var contextSwitch = random.Has(TaskFeature.Overheads) ? random.Pick(1, 2) : 0;
        var localDelay = random.Rarely() ? random.Pick(1, 5) : 0;
        return host.WithContextSwitch(new(contextSwitch)).WithLocalDelay(new(localDelay));
    }

    private static Switch NewSwitch(string name, RandomChoices random)
    {
        var rate = new DataRate(random.Pick(40_000_000_000_000, 100_000_000_000_000));
        var delay = random.Time(0, 10);
        var model = random.Pick(
            DelayModel.ConstantDelay(delay),
            DelayModel.Congestion(delay, rate),
            DelayModel.LatencyRate(delay, rate),
            DelayModel.Ethernet(new DataRate(4 * rate.BitsPerSecond), delay, mtu: random.Pick(50, 100).Bytes)
        );
        return Switch.Named(name).WithModel(model);
    }
}
