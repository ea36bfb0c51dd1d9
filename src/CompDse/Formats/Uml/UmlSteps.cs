using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Reads what the MARTE tags say about single actions and edges of a UML activity: their demands, messages and
/// probabilities.
/// </summary>
internal sealed class UmlSteps(Xmi xmi, UmlPlatform platform, UmlGraph graph, Func<string, double> valueOf)
{
    /// <summary>
    /// The steps of an action. It accepts its signal, blocks, computes, and then sends its signal or message. A
    /// <c>rep</c> tag repeats all of that.
    /// </summary>
    public Activity StepsOf(XElement action, Node? host)
    {
        var type = Xmi.TypeOf(action);
        var steps = Activity.Empty.On(host ?? UmlPlatform.NoHost);

        if (type == "AcceptEventAction")
            steps = steps.Add(new(StepKind.Accept) { Name = SignalNameOf(action), Location = xmi.LocationOf(action) });
        if (xmi.StepTag(action, "blockT") is { } blockingTime)
            steps = steps.Sleep(blockingTime.ToDistribution(valueOf));
        if (xmi.StepTag(action, "hostDemand") is { } demand)
            steps = steps.Compute(demand.ToDistribution(valueOf));

        var sending = type == "SendSignalAction" ? SendingOfSignal(action) : MessageOf(action, host);
        steps = steps.Then(sending);

        if (xmi.StepTag(action, "rep") is not { } repetitions)
            return steps;
        return repetitions.Location.LocateErrors(() => Activity.Empty.Repeat(repetitions.ToNumber(valueOf), steps));
    }

    /// <summary>
    /// An action or an edge with a <c>msgSize</c> is a message to the next node that has a host. Without that tag, the
    /// result has no steps.
    /// </summary>
    public Activity MessageOf(XElement element, Node? sender)
    {
        if (xmi.StepTag(element, "msgSize") is not { } size)
            return Activity.Empty;

        var receivers = FindNextHosts(element);
        if (receivers.Count > 1)
        {
            throw size.Error(
                $"this message may go to '{receivers[0]}' or to '{receivers[1]}'. "
                    + "Put its size on the edges that lead to each."
            );
        }

        if (sender is null || receivers.Count == 0)
        {
            throw size.Error(
                "this message has no host before it or after it. "
                    + "Put both steps in partitions that represent deployed artifacts."
            );
        }

        return size.Location.LocateErrors(() =>
            Activity.Empty.On(sender).Transfer(receivers[0], size.ToDataSize(valueOf))
        );
    }

    /// <summary>
    /// The probability of each edge of a decision. One edge may leave it out, and then gets the rest.
    /// </summary>
    public List<double> ProbabilitiesOf(XElement decision, List<XElement> edges)
    {
        var given = edges.ConvertAll(GivenProbabilityOf);
        if (given.Count(probability => probability is null) > 1)
        {
            throw new CompDseException(
                ErrorCode.Probabilities,
                $"several edges from {Xmi.Describe(decision)} have no probability. Give each a GaStep with prob.",
                xmi.LocationOf(decision)
            );
        }

        var rest = Math.Max(0, 1 - given.Sum(probability => probability ?? 0));
        return given.ConvertAll(probability => probability ?? rest);
    }

    /// <summary>The <c>prob</c> tag of an edge, or else that of the node which the edge leads to.</summary>
    private double? GivenProbabilityOf(XElement edge)
    {
        var tag = xmi.StepTag(edge, "prob") ?? xmi.StepTag(graph.TargetOf(edge), "prob");
        return tag?.ToNumber(valueOf);
    }

    /// <summary>Follows every path from an action or an edge up to the first node that has a host.</summary>
    private List<Node> FindNextHosts(XElement element)
    {
        var nextNodes = element.Name == "edge" ? [graph.TargetOf(element)] : graph.SuccessorsOf(element);
        var reached = graph.FindReachable(nextNodes, stopsAt: node => platform.HostOf(node) is not null);
        return [.. reached.Select(platform.HostOf).OfType<Node>().Distinct()];
    }

    private Activity SendingOfSignal(XElement action)
    {
        var signal = Signal.Named(SignalNameOf(action));
        var size = xmi.StepTag(action, "msgSize")?.ToDataSize(valueOf) ?? default;
        return Activity.Empty.Send(signal, size);
    }

    /// <summary>
    /// The name of the signal that an action or its trigger refers to, or else the action's own name.
    /// </summary>
    private string SignalNameOf(XElement action)
    {
        var events = action.Elements("trigger").SelectMany(trigger => xmi.ReferencesOf(trigger, "event"));
        var referrers = events.Append(action);
        var signals = referrers.SelectMany(referrer => xmi.ReferencesOf(referrer, "signal")).Distinct().ToList();
        if (signals.Count > 1)
            throw xmi.NotModelledError(action, "waiting for one of several signals", "Give the action one trigger.");

        return UmlPlatform.Label(signals.Count == 1 ? signals[0] : action);
    }
}
