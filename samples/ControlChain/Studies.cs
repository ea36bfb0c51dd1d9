using static ControlChain.Brake;

namespace ControlChain;

/// <summary>What-ifs about the emergency brake, which must react to an obstacle within 80 ms.</summary>
internal static class Studies
{
    private static readonly Duration LongestReaction = 80.Milliseconds;

    /// <summary>The start of an experiment, with the measures that the sweeps share.</summary>
    private static Experiment Latencies =>
        Experiment
            .From(AsBuilt)
            .Measure("unproven deadlines", Design.UnprovenDeadlines)
            .Measure("reaction", Braking.ReactionTime.Max)
            .Measure("reaction bound", Braking.ReactionBound)
            .Measure("age", Braking.DataAge.Max);

    /// <summary>Does the system as it is built meet every deadline, for any offsets and execution times?</summary>
    [Experiment]
    public static Experiment Built() =>
        Latencies.Require(Design.UnprovenDeadlines, atMost: 0).Require(Braking.ReactionBound, atMost: LongestReaction);

    /// <summary>How slow may the front ECU be? Deadlines are missed before its core is full.</summary>
    [Experiment]
    public static Experiment FrontClock() =>
        Latencies
            .Vary(Front.Clock, [120.MHz, 140.MHz, 160.MHz, 200.MHz, 300.MHz])
            .Measure("front busy", Front.Utilisation);

    /// <summary>What does a flow of data that no longer depends on the schedule cost in latency?</summary>
    [Experiment]
    public static Experiment LogicalExecutionTime() =>
        Latencies.Vary("communication", [Communication.Implicit, Communication.LogicalExecutionTime], (design, rule) =>
            new[] { Track, Decide, Control }.Aggregate(design, (changed, task) =>
                changed.With(task.Communication, rule)
            )
        );

    /// <summary>How many of a tester's requests can the rear ECU serve beside its control tasks?</summary>
    [Experiment]
    public static Experiment TesterRate() =>
        Experiment
            .From(AsBuilt)
            .Vary(Design.InputRate, [100.Percent, 200.Percent, 300.Percent, 400.Percent])
            .Measure("served per second", Diagnose.Throughput)
            .Measure("refused", Requests.Drops)
            .Measure("p99 response", Diagnose.ResponseTime.Percentile(99.Percent));

    /// <summary>
    /// Which clocks, mapping and priorities are proven to meet every deadline and the chain's limit, at the least cost?
    /// The sensors and the valve are wired to their ECUs. The prices are made up.
    /// </summary>
    [Experiment]
    public static Experiment Cheapest()
    {
        var prices = Prices.Empty.PerCore(8, at: 100.MHz).PerCore(14, at: 200.MHz).PerCore(36, at: 400.MHz);
        Clock[] clocks = [100.MHz, 120.MHz, 140.MHz, 160.MHz, 180.MHz, 200.MHz, 300.MHz, 400.MHz];

        // Only bounds decide here, so one short pair of runs is enough for each design.
        var experiment = Experiment
            .From(AsBuilt.With(Design.RunDuration, 1.Seconds).With(Design.Replications, 2))
            .Vary(Front.Clock, clocks)
            .Vary(Rear.Clock, clocks);
        foreach (var task in new[] { Track, Decide, Control, Log })
            experiment = experiment.Vary(task.Host, [Front, Rear]).Vary(task.Priority, [0, 1, 2, 3]);

        return experiment
            .Minimise(prices.Total)
            .SubjectTo(Design.UnprovenDeadlines, atMost: 0)
            .SubjectTo(Braking.ReactionBound, atMost: LongestReaction)
            .Search(evaluations: 1000);
    }
}
