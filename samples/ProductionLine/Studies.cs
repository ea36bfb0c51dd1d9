namespace ProductionLine;

/// <summary>
/// What-ifs about a small production line. Seven Linux processes on two one-core hosts work 100 items, with a stage
/// controller that is not traced. <c>scan</c> tells <c>sequencer</c> when an item is finished.
/// </summary>
internal static class Studies
{
    /// <summary>A third host, which the traced line does not have.</summary>
    private static readonly Host Vision = Host.Named("vision").WithCores(4, 3.2.GHz);

    private static Design WithVisionHost => Line.AsTraced.Add(Vision, on: Line.Hosts.Main.Switch);

    /// <summary>The start of an experiment, with the measures that the sweeps share.</summary>
    private static Experiment Baseline(Design design) =>
        Experiment
            .From(design)
            .Measure("per item", Line.Channels.ScanToSequencer.MeanInterval)
            .Measure("item latency", Line.Channels.SequencerToAlign.MeanLatencyTo(Line.Channels.ScanToSequencer))
            .Measure("main busy", Line.Hosts.Main.Utilisation)
            .Measure("rt busy", Line.Hosts.Rt.Utilisation);

    /// <summary>What do more cores on the main host gain? An item may take at most 13.5 ms.</summary>
    [Experiment]
    public static Experiment MainCores() =>
        Baseline(Line.AsTraced)
            .Vary(Line.Hosts.Main.Cores, [1, 2, 3, 4, 8])
            .Require(Line.Channels.ScanToSequencer.MeanInterval, atMost: 13.5.Milliseconds);

    /// <summary>What do more cores on the embedded host gain?</summary>
    [Experiment]
    public static Experiment EmbeddedCores() => Baseline(Line.AsTraced).Vary(Line.Hosts.Rt.Cores, [1, 2, 3, 4]);

    /// <summary>
    /// What do faster clocks gain? The gain levels off, because the stage and the timers get no faster.
    /// </summary>
    [Experiment]
    public static Experiment ClockFrequency() =>
        Baseline(Line.AsTraced)
            .Vary(
                "all clocks",
                [50.Percent, 75.Percent, 100.Percent, 125.Percent, 150.Percent, 200.Percent, 400.Percent],
                (design, clock) => design.With(Line.Hosts.Main.Clock, clock).With(Line.Hosts.Rt.Clock, clock)
            );

    /// <summary>
    /// Is a third, faster host for the heaviest process worth more than moving work between the two that exist?
    /// </summary>
    [Experiment]
    public static Experiment Remapping() =>
        Baseline(WithVisionHost)
            .Vary(Line.Processes.Overlay.Host, [Line.Hosts.Main, Line.Hosts.Rt, Vision])
            .Vary(Line.Processes.Dose.Host, [Line.Hosts.Rt, Line.Hosts.Main]);

    /// <summary>What is the most speed for each budget? The prices and powers are made up.</summary>
    [Experiment]
    public static Experiment SpeedForMoney()
    {
        var prices = Prices.Empty.PerHost(600).PerCore(80, at: 2.GHz).PerCore(260, at: 3.2.GHz);
        var power = PowerDraw
            .Empty.PerHost(15.Watts)
            .PerCore(idle: 1.Watts, busy: 7.Watts, at: 2.GHz)
            .PerCore(idle: 2.Watts, busy: 22.Watts, at: 3.2.GHz);

        return Experiment
            .From(WithVisionHost)
            .VaryMapping()
            .Pin(Line.Processes.Scan)
            .KeepApart(Line.Processes.Watchdog, Line.Processes.Sequencer)
            .Vary(Line.Hosts.Main.Cores, [1, 2, 4])
            .Vary(Line.Hosts.Rt.Cores, [1, 2])
            .Vary(Line.Hosts.Rt.Clock, [100.Percent, 125.Percent, 150.Percent])
            .Measure("per item", Line.Channels.ScanToSequencer.MeanInterval)
            .Minimise(Line.Channels.ScanToSequencer.MeanInterval)
            .Minimise(prices.Total)
            .SubjectTo(power.Energy, atMost: 80.Joules)
            .Search(evaluations: 1000);
    }
}
