namespace CompDse;

// The designs of flow sets, and what an experiment varies and measures of a whole set.
public sealed partial class Design
{
    /// <summary>The rate of every link of a flow set's network.</summary>
    public static Parameter<DataRate> LinkRates { get; } =
        FlowDesign.ParameterOf<DataRate>("link rates", (flows, rate) => flows.WithLinkRates(rate), overlaps: true);

    /// <summary>
    /// Whether all ports of a flow set's network serve by traffic class. If not, all serve in order of arrival, and no
    /// shaper has an effect.
    /// </summary>
    public static Parameter<bool> PriorityQueues { get; } =
        FlowDesign.ParameterOf<bool>("priority queues", (flows, isOn) => flows.WithPriorityQueues(isOn));

    /// <summary>
    /// The number of simulations with which the worst cases of a flow set are searched for. The default is that of
    /// <see cref="CompDse.FlowSet.FindWorstCases"/>.
    /// </summary>
    public static Parameter<int> WorstCaseRuns { get; } =
        new("worst-case runs", (design, runs) => design.WithWorstCaseRuns(runs));

    /// <summary>How the search for a flow set's worst cases chooses the starting conditions of its runs.</summary>
    public static Parameter<WorstCaseMethod> WorstCaseMethod { get; } =
        new("worst-case method", (design, method) => design.WithWorstCaseMethod(method));

    /// <summary>
    /// The longest latency that was observed for any flow. An experiment on flows always measures it.
    /// </summary>
    public static Measure<Duration> LongestObservedLatency { get; } = new(MeasureKind.ObservedLatency);

    /// <summary>
    /// The least time by which the bound of a flow or a task is below its deadline. It has no value if one that has a
    /// deadline has no bound.
    /// </summary>
    public static Measure<Duration> LeastSlack { get; } = new(MeasureKind.Slack);

    /// <summary>The number of receptions, or of tasks, whose deadline some run missed.</summary>
    public static Measure<int> MissedDeadlines { get; } = new(MeasureKind.MissedDeadlines);

    /// <summary>
    /// The number of receptions, or of tasks, whose deadline no bound proves to be met, including the missed deadlines.
    /// </summary>
    public static Measure<int> UnprovenDeadlines { get; } = new(MeasureKind.UnprovenDeadlines);

    /// <summary>The design's flow set, with the design's parameters applied.</summary>
    /// <exception cref="CompDseException">The design is of a workload or of a queueing network.</exception>
    public FlowSet FlowSet => FlowDesign.Of(this, "'FlowSet'").Flows;

    /// <summary>
    /// A flow set as the base of an experiment, whose points are evaluated by a search for worst cases.
    /// </summary>
    public static Design Of(FlowSet flows) => WithoutWorkload(new FlowDesign(flows));

    /// <summary>The rate of the link between two nodes of a flow set's network, in both directions.</summary>
    public static Parameter<DataRate> LinkRate(Node a, Node b)
    {
        // The name does not depend on the order of the nodes, so that an experiment cannot vary one link twice.
        var ends = new[] { a.Name, b.Name }.Order(StringComparer.Ordinal);
        var name = $"{string.Join(" - ", ends)}.rate";
        return FlowDesign.ParameterOf<DataRate>(name, (flows, rate) => flows.WithLinkRate(a, b, rate));
    }

    /// <summary>
    /// The idle slope of every shaper of a traffic class, as a share of each link's rate. A class without a shaper gets
    /// one at all ports that are not FIFO, and 0% takes the class's shapers away.
    /// </summary>
    public static Parameter<Ratio> IdleSlope(int trafficClass)
    {
        var name = $"class {Flow.CheckedClass(trafficClass)}.idle slope";
        return FlowDesign.ParameterOf<Ratio>(name, (flows, slope) => flows.WithIdleSlope(trafficClass, slope));
    }

    /// <summary>
    /// This design of a flow set with another set. It keeps its settings for the search for worst cases.
    /// </summary>
    public Design With(FlowSet flows) =>
        With(FlowDesign.Of(this, "'With(FlowSet)'") with { Original = flows, Flows = flows });

    private Design WithWorstCaseRuns(int runs)
    {
        RequireRange(WorstCaseRuns, runs, least: 1, most: int.MaxValue - 1);
        return With(FlowDesign.Of(this, $"'{WorstCaseRuns}'") with { Runs = runs });
    }

    private Design WithWorstCaseMethod(WorstCaseMethod method) =>
        With(FlowDesign.Of(this, $"'{WorstCaseMethod}'") with { Method = method });
}
