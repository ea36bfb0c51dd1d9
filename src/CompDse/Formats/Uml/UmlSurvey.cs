using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Lists all that a UML file says and the import does not use, and what the import assumes where the file is silent.
/// </summary>
internal sealed class UmlSurvey(Xmi xmi, UmlPlatform platform, UmlView view)
{
    public static readonly string[] Steps = ["GaStep", "PaStep", "PaCommStep", "GaCommStep"];

    /// <summary>Tags that are results, so that their variables need no value.</summary>
    public static readonly string[] Outputs = ["throughput", "respT", "utilization"];

    /// <summary>The tags by which a step takes time.</summary>
    private static readonly string[] Demands = ["hostDemand", "blockT", "msgSize"];

    private static readonly string[] Known =
    [
        "Model",
        "Package",
        "Activity",
        "Artifact",
        "Component",
        "Signal",
        "SignalEvent",
        "CommunicationPath",
        "Deployment",
        "Dependency",
        "Abstraction",
        "InstanceSpecification",
        "ControlFlow",
        "ObjectFlow",
        "OpaqueAction",
        "SendSignalAction",
        "AcceptEventAction",
        .. UmlPlatform.HostTypes,
    ];

    private readonly List<XElement> _activities = view.Activities;
    private readonly List<XElement> _nodes = [.. view.Activities.Elements("node")];
    private readonly Dictionary<XElement, UmlGraph> _graphs = view.Activities.ToDictionary(
        activity => activity,
        activity => new UmlGraph(xmi, activity)
    );

    /// <summary>
    /// The activities that neither take time nor exchange signals. A single job of one would end the run at once.
    /// </summary>
    public IEnumerable<XElement> IdleActivities =>
        _activities.Where(activity => !HasDemand(activity) && !HasSignal(activity));

    public IEnumerable<Problem> Problems() =>
        Elements().Concat(view.Applications.SelectMany(Tags)).Concat(Assumptions());

    /// <summary>
    /// The reason why there is nothing to predict, if no step has a demand. It points at a demand that is not
    /// understood, if any.
    /// </summary>
    public Problem? NoWork()
    {
        // A signal between two hosts takes the network's latency even if it has no size.
        var hasLatency = view.Applications.Any(each =>
            each.Name.LocalName == "GaCommHost" && Xmi.TagsOf(each).Any(tag => tag.Name == "blockT")
        );
        if (_activities.Exists(activity => HasDemand(activity) || (hasLatency && HasSignal(activity))))
            return null;

        var foreign = view.Applications.FirstOrDefault(application =>
            !Steps.Contains(application.Name.LocalName) && Xmi.TagsOf(application).Any(tag => tag.Name == "hostDemand")
        );
        var remark = foreign is null ? "" : $"The hostDemand of {foreign.Name.LocalName} is not read. ";
        return new(
            ErrorCode.UmlFile,
            $"no step has a demand, so there is nothing to predict. {remark}Apply GaStep or PaStep to the actions, and give each a hostDemand.",
            xmi.At(foreign ?? _activities[0])
        );
    }

    private IEnumerable<Problem> Elements()
    {
        foreach (
            var element in xmi
                .Models.Descendants("packagedElement")
                .Where(element => !Known.Contains(Xmi.TypeOf(element)))
        )
        {
            yield return Ignored(element, Xmi.Describe(element));
        }
        foreach (
            var behaviour in xmi
                .Models.Descendants("ownedBehavior")
                .Where(behaviour => Xmi.TypeOf(behaviour) != "Activity")
        )
        {
            yield return Ignored(behaviour, Xmi.Describe(behaviour));
        }
        foreach (var activity in IdleActivities.Count() < _activities.Count ? IdleActivities : [])
            yield return Ignored(activity, $"{Xmi.Describe(activity)}, in which no step has a demand,");
        foreach (var activity in xmi.All("Activity").Except(_activities).Where(activity => !view.IsLeftOut(activity)))
            yield return Ignored(activity, $"{Xmi.Describe(activity)}, which has no initial node,");
        foreach (
            var element in _activities
                .Elements()
                .Where(part =>
                    part.Name.LocalName is "structuredNode" or "ownedParameter" or "precondition" or "postcondition"
                    || (part.Name == "group" && Xmi.TypeOf(part) != "ActivityPartition")
                )
        )
        {
            yield return Ignored(element, Xmi.Describe(element));
        }
        foreach (var node in _nodes.Where(node => UmlGraph.IsAction(node) && !Known.Contains(Xmi.TypeOf(node))))
        {
            yield return Note(
                node,
                $"{Xmi.Describe(node)} is not understood, and counts as a plain step with its own demand."
            );
        }
        foreach (
            var part in _activities
                .Elements("edge")
                .Elements()
                .Where(part => part.Name.LocalName is "guard" or "weight")
        )
        {
            if (
                (part.Attribute("value")?.Value ?? part.Element("body")?.Value)
                is not (null or "true" or "else" or "1")
                    and var text
            )
            {
                yield return Ignored(part, $"the {part.Name.LocalName} '{text}'");
            }
        }
    }

    private IEnumerable<Problem> Tags(XElement application)
    {
        var stereotype = application.Name.LocalName;
        var bases = xmi.BasesOf(application).ToList();
        var subject = bases is [var first, ..] ? Xmi.Describe(first) : "an element that is not in the file";
        return bases is [var element, ..] && Understood(stereotype, element) is { } understood
            ? Xmi.TagsOf(application)
                .Where(tag => !understood.Contains(tag.Name))
                .Select(tag => Ignored(tag.Place, $"'{tag.Name}' of {stereotype} on {subject}"))
            : [Ignored(application, $"{stereotype} on {subject}")];
    }

    private string[]? Understood(string stereotype, XElement element) =>
        stereotype switch
        {
            _ when Steps.Contains(stereotype) && element.Name == "edge" && _activities.Contains(element.Parent!) =>
            [
                "msgSize",
                .. LeavesADecision(element) ? ["prob"] : Array.Empty<string>(),
            ],
            _ when Steps.Contains(stereotype) && _nodes.Contains(element) && UmlGraph.IsAction(element) =>
            [
                "hostDemand",
                "blockT",
                "rep",
                "msgSize",
                "host",
                .. Incoming(element).Any(LeavesADecision) ? ["prob"] : Array.Empty<string>(),
            ],
            "GaWorkloadEvent"
                when _activities.Contains(element) || _activities.SelectMany(UmlGraph.StartsOf).Contains(element) =>
            [
                "pattern",
            ],
            "GaExecHost" when platform.Hosts.Contains(element) => ["resMult", "speedFactor", "utilization"],
            "GaCommHost" => ["blockT", "capacity"],
            "PaLogicalResource"
            or "PaRunTInstance" when _nodes.Exists(node => platform.PoolsOf(node).Contains(element)) =>
            [
                "poolSize",
                "utilization",
            ],
            "GaAnalysisContext" => ["context", "contextParams", "workload"],
            "GaScenario" or "DpimScenario" when _activities.Contains(element) => ["throughput", "respT"],
            _ => null,
        };

    private List<XElement> Reached(XElement activity) =>
        _graphs[activity].Reached(UmlGraph.StartsOf(activity), _ => true);

    private bool HasDemand(XElement activity) =>
        Reached(activity)
            .SelectMany(node => _graphs[activity].Outgoing[node].Append(node))
            .SelectMany(element => xmi.StereotypesOf(element, Steps))
            .SelectMany(Xmi.TagsOf)
            .Any(tag => Demands.Contains(tag.Name));

    private bool HasSignal(XElement activity) =>
        Reached(activity).Exists(node => Xmi.TypeOf(node) is "SendSignalAction" or "AcceptEventAction");

    private bool LeavesADecision(XElement edge) => _graphs[edge.Parent!].LeavesADecision(edge);

    private IEnumerable<XElement> Incoming(XElement node) => _graphs[node.Parent!].Incoming[node];

    private IEnumerable<Problem> Assumptions()
    {
        var working = _nodes
            .Where(node => xmi.Tag(node, "hostDemand", Steps) is not null)
            .ToLookup(node => platform.HostOf(node)?.Name);
        foreach (
            var host in platform.Hosts.Where(host =>
                working.Contains(UmlPlatform.Label(host)) && !xmi.StereotypesOf(host, "GaExecHost").Any()
            )
        )
        {
            yield return Note(
                host,
                $"{Xmi.Describe(host)} is no GaExecHost, so it has as many cores as are needed. Apply that, with resMult, to limit them."
            );
        }
        foreach (var node in working[null])
        {
            yield return Note(
                node,
                $"{Xmi.Describe(node)} is on no host, so it stays on that of the step before, if any. Put it in a partition."
            );
        }

        var seen = _activities.SelectMany(Reached).ToHashSet();
        foreach (
            var node in _nodes.Where(node =>
                UmlGraph.IsAction(node) && (!seen.Contains(node) || Incoming(node).Count() > 1)
            )
        )
        {
            yield return seen.Contains(node)
                ? Note(
                    node,
                    $"{Xmi.Describe(node)} has several incoming edges, and any one of them starts it. Put a join or a merge before it."
                )
                : Ignored(node, $"{Xmi.Describe(node)}, to which no way leads,");
        }
    }

    private Problem Ignored(XObject place, string what) => Note(place, $"{what} plays no part in the prediction.");

    private Problem Note(XObject place, string message) => new(ErrorCode.NotModelled, message, xmi.At(place));
}
