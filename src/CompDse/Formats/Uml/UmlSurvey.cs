using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Lists all that a UML file says and the import does not use, and what the import assumes where the file is silent.
/// </summary>
internal sealed class UmlSurvey(Xmi xmi, UmlPlatform platform, UmlView view)
{
    /// <summary>The types of the packaged elements and the actions that the import understands.</summary>
    private static readonly string[] KnownTypes =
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

    private readonly UmlActivitySet _activities = new(xmi, view.Activities);

    /// <summary>
    /// The activities that neither take time nor exchange signals. A single job of such an activity would end the run
    /// at once.
    /// </summary>
    public IEnumerable<XElement> IdleActivities =>
        _activities.All.Where(activity => !_activities.HasDemand(activity) && !_activities.HasSignal(activity));

    private IEnumerable<XElement> Actions => _activities.Nodes.Where(UmlGraph.IsAction);

    /// <summary>Gives a warning for each thing that is not used or is assumed.</summary>
    public IEnumerable<Problem> FindWarnings()
    {
        var tagSurvey = new UmlTagSurvey(xmi, platform, _activities);
        return
        [
            .. FindUnusedElements(),
            .. FindUnusedActivities(),
            .. FindUnusedPartsOfActivities(),
            .. FindUnknownActions(),
            .. FindUnusedGuardsAndWeights(),
            .. view.Applications.SelectMany(tagSurvey.FindUnusedTags),
            .. FindAssumptionsAboutHosts(),
            .. FindUnreachableAndMergingActions(),
        ];
    }

    /// <summary>
    /// Gives the reason why there is nothing to predict, or null if a step takes time. The reason points at a demand
    /// that is not understood, if the file has one.
    /// </summary>
    public Problem? FindLackOfWork()
    {
        if (_activities.All.Exists(_activities.HasDemand))
            return null;

        // A signal between two hosts takes the network's delay even if it has no size.
        if (view.Applications.Any(IsNetworkWithDelay) && _activities.All.Exists(_activities.HasSignal))
            return null;

        var unreadDemand = view.Applications.FirstOrDefault(HasUnreadDemand);
        var remark = unreadDemand is null ? "" : $"The hostDemand of {Xmi.StereotypeOf(unreadDemand)} is not read. ";
        return new(
            ErrorCode.UmlFile,
            $"no step has a demand, so there is nothing to predict. {remark}"
                + "Apply GaStep or PaStep to the actions, and give each a hostDemand.",
            xmi.LocationOf(unreadDemand ?? _activities.All[0])
        );
    }

    private static bool IsNetworkWithDelay(XElement application) =>
        Xmi.StereotypeOf(application) == "GaCommHost" && Xmi.HasTag(application, "blockT");

    private static bool HasUnreadDemand(XElement application) =>
        !MarteProfile.StepStereotypes.Contains(Xmi.StereotypeOf(application)) && Xmi.HasTag(application, "hostDemand");

    private static bool HasKnownType(XElement element) => KnownTypes.Contains(Xmi.TypeOf(element));

    private static bool IsUnusedPartOfActivity(XElement part)
    {
        if (part.Name == "group")
            return Xmi.TypeOf(part) != "ActivityPartition";

        return part.Name.LocalName is "structuredNode" or "ownedParameter" or "precondition" or "postcondition";
    }

    private Problem UnusedElementWarning(XElement element) => xmi.UnusedWarning(element, Xmi.Describe(element));

    private IEnumerable<Problem> FindUnusedElements()
    {
        var unknownElements = xmi.Models.Descendants("packagedElement").Where(element => !HasKnownType(element));
        var behaviours = xmi.Models.Descendants("ownedBehavior");
        var unknownBehaviours = behaviours.Where(behaviour => Xmi.TypeOf(behaviour) != "Activity");
        return unknownElements.Concat(unknownBehaviours).Select(UnusedElementWarning);
    }

    private IEnumerable<Problem> FindUnusedActivities()
    {
        // If every activity is idle, NoWork says so once.
        var idleActivities = IdleActivities.ToList();
        if (idleActivities.Count < _activities.All.Count)
        {
            foreach (var activity in idleActivities)
                yield return xmi.UnusedWarning(activity, $"{Xmi.Describe(activity)}, in which no step has a demand,");
        }

        foreach (var activity in xmi.ElementsOfType("Activity"))
        {
            if (!_activities.Contains(activity) && !view.IsLeftOut(activity))
                yield return xmi.UnusedWarning(activity, $"{Xmi.Describe(activity)}, which has no initial node,");
        }
    }

    private IEnumerable<Problem> FindUnusedPartsOfActivities() =>
        _activities.All.Elements().Where(IsUnusedPartOfActivity).Select(UnusedElementWarning);

    private IEnumerable<Problem> FindUnknownActions()
    {
        foreach (var action in Actions.Where(action => !HasKnownType(action)))
        {
            yield return xmi.Warning(
                action,
                $"{Xmi.Describe(action)} is not understood, and counts as a plain step with its own demand."
            );
        }
    }

    private IEnumerable<Problem> FindUnusedGuardsAndWeights()
    {
        var edgeParts = _activities.All.Elements("edge").Elements();
        foreach (var part in edgeParts.Where(part => part.Name.LocalName is "guard" or "weight"))
        {
            var text = part.Attribute("value")?.Value ?? part.Element("body")?.Value;
            var changesNothing = text is null or "true" or "else" or "1";
            if (!changesNothing)
                yield return xmi.UnusedWarning(part, $"the {part.Name.LocalName} '{text}'");
        }
    }

    private IEnumerable<Problem> FindAssumptionsAboutHosts()
    {
        var computingNodes = _activities.Nodes.Where(node => xmi.StepTag(node, "hostDemand") is not null);
        var nodesByHostName = computingNodes.ToLookup(node => platform.HostOf(node)?.Name);

        foreach (var host in platform.Hosts)
        {
            var computes = nodesByHostName.Contains(UmlPlatform.Label(host));
            if (computes && !xmi.HasStereotype(host, "GaExecHost"))
            {
                yield return xmi.Warning(
                    host,
                    $"{Xmi.Describe(host)} is no GaExecHost, so it has as many cores as are needed. "
                        + "Apply that, with resMult, to limit them."
                );
            }
        }

        var nodesWithoutHost = nodesByHostName[null];
        foreach (var node in nodesWithoutHost)
        {
            yield return xmi.Warning(
                node,
                $"{Xmi.Describe(node)} is on no host, so it stays on that of the step before, if any. "
                    + "Put it in a partition."
            );
        }
    }

    private IEnumerable<Problem> FindUnreachableAndMergingActions()
    {
        var reachable = _activities.All.SelectMany(_activities.FindReachableNodes).ToHashSet();
        foreach (var action in Actions)
        {
            if (!reachable.Contains(action))
            {
                yield return xmi.UnusedWarning(action, $"{Xmi.Describe(action)}, to which no way leads,");
            }
            else if (_activities.GraphAround(action).HasSeveralIncomingEdges(action))
            {
                yield return xmi.Warning(
                    action,
                    $"{Xmi.Describe(action)} has several incoming edges, and any one of them starts it. "
                        + "Put a join or a merge before it."
                );
            }
        }
    }
}
