namespace CompDse;

// What an experiment varies and measures of one flow. A design's flow is found by its name.
public sealed partial class Flow
{
    /// <summary>The flow's traffic class, as something to set or vary.</summary>
    public Parameter<int> TrafficClass =>
        ParameterOf<int>($"{Name}.class", (flow, trafficClass) => flow.WithTrafficClass(trafficClass));

    /// <summary>
    /// The longest latency that the search for worst cases observed at any of the flow's receivers. It is no guarantee.
    /// </summary>
    public Measure<Duration> ObservedLatency => new(MeasureKind.ObservedLatency, subject: Name);

    /// <summary>
    /// A latency that the flow never exceeds at any of its receivers. It has no value where no bound applies.
    /// </summary>
    public Measure<Duration> LatencyBound => new(MeasureKind.LatencyBound, subject: Name);

    /// <summary>
    /// The flow's deadline less its <see cref="LatencyBound"/>. The deadline is proven met if this is not negative.
    /// </summary>
    public Measure<Duration> Slack => new(MeasureKind.Slack, subject: Name);

    /// <summary>
    /// The flow's route to one of its receivers, as something to set or vary. A value lists the nodes after the source,
    /// up to the receiver, as for <see cref="Along"/>.
    /// </summary>
    public Parameter<IReadOnlyList<Node>> RouteTo(Node receiver) =>
        ParameterOf<IReadOnlyList<Node>>($"{Name}.route to {receiver}", (flow, path) => flow.Rerouted(receiver, path));

    private Parameter<T> ParameterOf<T>(string parameterName, Func<Flow, T, Flow> change) =>
        FlowDesign.ParameterOf<T>(parameterName, (flows, value) => flows.Change(Name, flow => change(flow, value)));

    private Flow Rerouted(Node receiver, IReadOnlyList<Node> path)
    {
        if (Spec.Kind == FlowKind.RequestReply)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"flow '{Name}' is a request with replies, which always takes the network's own routes. Leave its route out."
            );
        }

        var oldRoute = Spec.Routes.FirstOrDefault(route => route.Target == receiver);
        if (oldRoute is null)
        {
            var receivers = Spec.Routes.Select(route => route.Target.Name);
            throw Spelling.Unknown("receiver", receiver.Name, receivers, $"Name a receiver of flow '{Name}'.");
        }

        var newRoute = StaticRoute(path);
        if (newRoute.Target != receiver)
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"a route of flow '{Name}' to '{receiver}' ends at '{newRoute.Target}'. Name the receiver last."
            );
        }

        // A mistake in this route is the experiment's, so it is no longer reported at the flow's line in a file.
        return new(Spec with { Routes = Spec.Routes.Replace(oldRoute, newRoute), Location = default });
    }
}
