namespace CompDse.Tests;

/// <summary>
/// Seeded platforms for a <see cref="RandomTaskWorkload"/>. Every host has a little core and an accelerator, so every
/// task can run on every host.
/// </summary>
internal sealed class RandomMixedPlatform(SeededChoices choose)
{
    public static Host FirstHost { get; } = Host.Named("h0");

    public Platform Draw()
    {
        var near = DrawSwitch("near");
        var far = DrawSwitch("far");
        var platform = Platform.Empty.Add(near).Add(far).Link(near, far, choose.Time());
        for (var number = choose.Between(0, 2); number >= 0; number--)
            platform = platform.Add(DrawHost($"h{number}"), on: choose.Pick(near, far));
        return platform;
    }

    private Switch DrawSwitch(string name)
    {
        var time = choose.Time();
        var rate = choose.Rate();
        var model = choose.Pick(
            DelayModel.ConstantDelay(time),
            DelayModel.ConstantBandwidth(rate),
            DelayModel.Congestion(time, rate),
            DelayModel.LatencyRate(time, rate),
            DelayModel.Ethernet(rate, time, choose.Pick(302.Bytes, 1500.Bytes))
        );
        var added = Switch.Named(name).WithDelay(time);
        return choose.OneIn(6) ? added : added.WithModel(model);
    }

    private Host DrawHost(string name)
    {
        var scheduler = DrawScheduler() with
        {
            WakeLatency = choose.Overhead().TotalPicoseconds,
            TimerLatency = choose.Overhead().TotalPicoseconds,
            RemoteWakeCost = choose.Pick(Duration.Zero, choose.Time() / 10).TotalPicoseconds,
        };
        var host = Host.Named(name)
            .WithCores(choose.Pick(1, 1, 2), choose.CoreFrequency(), RandomTaskWorkload.LittleCore)
            .WithScheduler(new(scheduler))
            .WithContextSwitch(choose.Overhead())
            .WithLocalDelay(choose.Pick(Duration.Zero, choose.Time()));
        if (choose.OneIn(2))
            host = host.WithCores(1, choose.CoreFrequency(), RandomTaskWorkload.BigCore);
        for (var count = choose.Between(1, 2); count > 0; count--)
            host = host.WithAccelerator(RandomTaskWorkload.Accelerator, choose.CoreFrequency());
        return host;
    }

    private SchedulerSpec DrawScheduler() =>
        choose.Between(0, 4) switch
        {
            0 => new(SchedulerKind.Fifo),
            1 => new(SchedulerKind.Priority),
            2 => new(SchedulerKind.EarliestDeadline),
            3 => new(SchedulerKind.RoundRobin, (choose.Time() / 2 + 5.Microseconds).TotalPicoseconds),
            _ => new(SchedulerKind.Fair, (choose.Time() + 5.Microseconds).TotalPicoseconds)
            {
                Tick = (choose.Time() + 10.Microseconds).TotalPicoseconds,
                Phase = choose.Time().TotalPicoseconds,
                Packing = choose.Time().TotalPicoseconds,
                PullsWhenIdle = choose.OneIn(2),
                HotTime = choose.Pick(Duration.Zero, choose.Time()).TotalPicoseconds,
                WakesInSync = choose.OneIn(2),
                KeepsLag = choose.OneIn(2),
            },
        };
}
