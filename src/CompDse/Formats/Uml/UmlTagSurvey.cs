using System.Xml.Linq;

namespace CompDse;

/// <summary>Finds the stereotypes and the tags of a UML file that the import does not use.</summary>
internal sealed class UmlTagSurvey(Xmi xmi, UmlPlatform platform, UmlActivitySet activities)
{
    /// <summary>Gives one warning for an unused application, or else a warning for each of its unused tags.</summary>
    public IEnumerable<Problem> FindUnusedTags(XElement application)
    {
        var stereotype = Xmi.StereotypeOf(application);
        var element = xmi.BasesOf(application).FirstOrDefault();
        if (element is null)
            return [xmi.UnusedWarning(application, $"{stereotype} on an element that is not in the file")];

        var description = $"{stereotype} on {Xmi.Describe(element)}";
        var usedTags = UsedTagsOf(stereotype, element);
        if (usedTags is null)
            return [xmi.UnusedWarning(application, description)];

        var unusedTags = Xmi.TagsOf(application).Where(tag => !usedTags.Contains(tag.Name));
        return unusedTags.Select(tag => xmi.UnusedWarning(tag.Place, $"'{tag.Name}' of {description}"));
    }

    /// <summary>
    /// The tags that the import reads of a stereotype on an element, or null if it ignores the stereotype.
    /// </summary>
    private List<string>? UsedTagsOf(string stereotype, XElement element)
    {
        if (MarteProfile.StepStereotypes.Contains(stereotype))
            return UsedStepTagsOf(element);

        return stereotype switch
        {
            "GaWorkloadEvent" when activities.Contains(element) || activities.HasInitialNode(element) => ["pattern"],
            "GaExecHost" when platform.Hosts.Contains(element) => ["resMult", "speedFactor", "utilization"],
            "GaCommHost" => ["blockT", "capacity"],
            "PaLogicalResource" or "PaRunTInstance" when IsPoolOfANode(element) => ["poolSize", "utilization"],
            "GaAnalysisContext" => ["context", "contextParams", "workload"],
            "GaScenario" or "DpimScenario" when activities.Contains(element) => ["throughput", "respT"],
            _ => null,
        };
    }

    /// <summary>
    /// A probability is read only on an edge from a decision, or on the action that such an edge leads to.
    /// </summary>
    private List<string>? UsedStepTagsOf(XElement element)
    {
        if (activities.HasEdge(element))
        {
            var leavesADecision = activities.GraphAround(element).LeavesADecision(element);
            return leavesADecision ? ["msgSize", "prob"] : ["msgSize"];
        }

        if (!activities.HasAction(element))
            return null;

        List<string> tags = ["hostDemand", "blockT", "rep", "msgSize", "host"];
        var graph = activities.GraphAround(element);
        if (graph.Incoming[element].Any(graph.LeavesADecision))
            tags.Add("prob");
        return tags;
    }

    private bool IsPoolOfANode(XElement element) =>
        activities.Nodes.Exists(node => platform.PoolsOf(node).Contains(element));
}
