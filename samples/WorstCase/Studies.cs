using static WorstCaseSample.Car.Flows;
using static WorstCaseSample.Car.Nodes;

namespace WorstCaseSample;

/// <summary>What the network of <c>car.xml</c> needs so that the brake's deadline of 300 us is met.</summary>
public static class Studies
{
    /// <summary>The network is small, so that a short search finds its worst cases.</summary>
    private static Design AsBuilt => Design.Of(Car.FlowSet).With(Design.WorstCaseRuns, 500);

    /// <summary>Does the brake need a priority, a faster link between the zones, or both?</summary>
    [Experiment]
    public static Experiment PriorityOrRate() =>
        Experiment
            .From(AsBuilt)
            .Vary(Brake.TrafficClass, [0, 7])
            .Vary(Design.LinkRate(Front, Cabin), [100.Mbps, 1.Gbps])
            .Measure("brake", Brake.ObservedLatency)
            .Measure("its bound", Brake.LatencyBound)
            .Measure("its slack", Brake.Slack)
            .Measure("missed", Design.MissedDeadlines);

    /// <summary>
    /// What does a shaper cost the lidar, and what do the flows below it gain? A shaper has no bound.
    /// </summary>
    [Experiment]
    public static Experiment Shaper() =>
        Experiment
            .From(AsBuilt.With(Points.TrafficClass, 3).With(Objects.TrafficClass, 3))
            .Vary(Design.IdleSlope(3), [0.Percent, 35.Percent, 50.Percent, 75.Percent])
            .Measure("points", Points.ObservedLatency)
            .Measure("video", Video.ObservedLatency);

    /// <summary>Which rates, classes and routes prove every deadline with the fewest gigabit links?</summary>
    [Experiment]
    public static Experiment Cheapest() =>
        Experiment
            .From(AsBuilt.With(Design.WorstCaseRuns, 50))
            .Vary(Design.LinkRate(Front, Cabin), [100.Mbps, 1.Gbps])
            .Vary(Design.LinkRate(Front, Rear), [100.Mbps, 1.Gbps])
            .Vary(Design.LinkRate(Cabin, Computer), [100.Mbps, 1.Gbps])
            .Vary(Brake.TrafficClass, [0, 7])
            .Vary(Traction.TrafficClass, [0, 6])
            .Vary(
                Brake.RouteTo(Axle),
                [
                    [Front, Rear, Axle],
                    [Front, Cabin, Rear, Axle],
                ]
            )
            .SubjectTo(Design.UnprovenDeadlines, atMost: 0)
            .Minimise(Design.Computed("gigabit links", GigabitLinks))
            .Maximise(Design.LeastSlack);

    /// <summary>A link is an edge in each direction.</summary>
    private static double GigabitLinks(Design design) =>
        design.FlowSet.Network.Edges.Count(edge => edge.Bandwidth == 1.Gbps) / 2;
}
