namespace ControlChain;

/// <summary>
/// An emergency brake on two ECUs, with made-up numbers. The front ECU reads the radar and decides, and the rear ECU
/// controls the brake. Both have other work too.
/// </summary>
internal static class Brake
{
    public static readonly Topic Echoes = Topic.LastValue("echoes");
    public static readonly Topic Objects = Topic.LastValue("objects");
    public static readonly Topic Demand = Topic.LastValue("demand");
    public static readonly Topic WheelSpeed = Topic.LastValue("wheel speed");
    public static readonly Topic Pressure = Topic.Named("pressure");

    /// <summary>A tester's requests come at random, and are refused while four are waiting.</summary>
    public static readonly Topic Requests = Topic
        .Queue("requests", capacity: 4, WhenFull.DropNewest)
        .WithInput(Distribution.Exponential(100.Milliseconds), 64.Bytes);

    public static readonly RealTimeTask Radar = RealTimeTask
        .Periodic("radar", 10.Milliseconds, jitter: 500.Microseconds)
        .WithPriority(0)
        .Compute(200_000)
        .Write(Echoes, 2.KB);

    public static readonly RealTimeTask Track = RealTimeTask
        .Periodic("track", 20.Milliseconds)
        .WithPriority(1)
        .Read(Echoes)
        .Compute(Work.Normal(mean: 1_200_000, deviation: 200_000, least: 800_000, most: 1_800_000))
        .Write(Objects, 400.Bytes);

    public static readonly RealTimeTask Decide = RealTimeTask
        .Periodic("decide", 20.Milliseconds)
        .WithPriority(2)
        .Read(Objects)
        .Compute(Work.Uniform(400_000, 900_000))
        .Write(Demand, 16.Bytes);

    public static readonly RealTimeTask Wheels = RealTimeTask
        .Periodic("wheels", 2.Milliseconds)
        .WithPriority(1)
        .Compute(60_000)
        .Write(WheelSpeed, 16.Bytes);

    public static readonly RealTimeTask Control = RealTimeTask
        .Periodic("control", 5.Milliseconds)
        .WithPriority(2)
        .WithDeadline(4.Milliseconds)
        .Read(Demand)
        .Read(WheelSpeed)
        .Compute(Work.Uniform(200_000, 300_000))
        .Write(Pressure, 8.Bytes);

    public static readonly RealTimeTask Valve = RealTimeTask
        .Triggered("valve", by: Pressure)
        .WithPriority(0)
        .WithDeadline(1.Milliseconds)
        .Compute(30_000);

    /// <summary>Writing to the flash memory cannot be interrupted, and so blocks more urgent tasks.</summary>
    public static readonly RealTimeTask Log = RealTimeTask
        .Periodic("log", 100.Milliseconds)
        .WithPriority(3)
        .WithoutPreemption()
        .Read(WheelSpeed)
        .Compute(120_000);

    public static readonly RealTimeTask Diagnose = RealTimeTask
        .Triggered("diagnose", by: Requests)
        .WithPriority(9)
        .Compute(Work.Uniform(500_000, 2_500_000));

    /// <summary>The way from an obstacle to the brake.</summary>
    public static readonly Chain Braking = Chain.Named("braking").Through(Radar, Track, Decide, Control, Valve);

    public static readonly Host Front = Host.Named("front").WithCores(1, 200.MHz).WithScheduler(Scheduler.Priority);
    public static readonly Host Rear = Host.Named("rear").WithCores(1, 200.MHz).WithScheduler(Scheduler.Priority);
    public static readonly Switch Backbone = Switch.Named("backbone").WithDelay(50.Microseconds).WithBandwidth(10.Mbps);

    public static readonly Design AsBuilt = Workload
        .Of(Radar, Track, Decide, Wheels, Control, Valve, Log, Diagnose)
        .On(Platform.Empty.Add(Backbone).Add(Front, on: Backbone).Add(Rear, on: Backbone))
        .MapAll(to: Rear)
        .Map(Radar, to: Front)
        .Map(Track, to: Front)
        .Map(Decide, to: Front)
        .With(Design.RunDuration, 5.Seconds);
}
