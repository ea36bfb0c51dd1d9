using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Decides which branches of a fork in a UML activity are waited for. These are the branches that meet in the fork's
/// join. Without a join, it is the branch that can end the activity, or all branches if none can. The other branches
/// become jobs of their own, and may go on for ever.
/// </summary>
internal sealed class UmlFork
{
    private readonly XElement _node;
    private readonly List<Branch> _branches;
    private readonly List<Branch> _awaited;

    public UmlFork(Xmi xmi, UmlGraph graph, XElement node, List<Branch> branches)
    {
        _node = node;
        _branches = branches;

        var endNodes = branches.SelectMany(branch => branch.EndNodes).Distinct();
        var joins = endNodes.Where(end => Xmi.TypeOf(end) == "JoinNode").ToList();
        Join = joins.FirstOrDefault();
        _awaited = joins.Count > 0 ? FindJoinedBranches(xmi, graph, joins) : FindEndingBranches(xmi);
    }

    /// <summary>The join at which the awaited branches meet, or null if the fork has none.</summary>
    public XElement? Join { get; }

    /// <summary>The nodes at which the awaited branches may end.</summary>
    public IEnumerable<XElement> AwaitedEndNodes => _awaited.SelectMany(branch => branch.EndNodes);

    /// <summary>
    /// Makes the steps that start the independent branches as jobs, and then fork into the awaited ones.
    /// </summary>
    public Activity ToActivity(string activityName)
    {
        var steps = Activity.Empty;
        foreach (var (index, branch) in _branches.Index())
        {
            if (_awaited.Contains(branch))
                continue;

            var jobClass = JobClass.Named($"{activityName}, thread {index + 1} of {UmlPlatform.Label(_node)}");
            steps = steps.Start(jobClass, branch.Steps);
        }

        return steps.Fork(_awaited.Select(branch => branch.Steps));
    }

    private List<Branch> FindJoinedBranches(Xmi xmi, UmlGraph graph, List<XElement> joins)
    {
        var joined = _branches.FindAll(branch => branch.EndNodes.Overlaps(joins));
        var hasOneEdgeForEachBranch = joins.Count == 1 && graph.Incoming[joins[0]].Count() == joined.Count;
        var endOnlyAtJoin = joined.TrueForAll(branch => branch.EndNodes.Count == 1);
        if (!hasOneEdgeForEachBranch || !endOnlyAtJoin)
        {
            throw xmi.NotModelledError(
                _node,
                "a fork whose branches do not meet in one join of their own",
                "Nest the forks and joins in pairs."
            );
        }

        return joined;
    }

    private List<Branch> FindEndingBranches(Xmi xmi)
    {
        var ending = _branches.FindAll(branch => branch.CanEndActivity);
        if (ending.Count > 1)
        {
            throw xmi.NotModelledError(
                _node,
                "a fork of which several branches can end the activity",
                "Join them, or end all but one with a flow final."
            );
        }

        return ending.Count == 1 ? ending : _branches;
    }

    /// <summary>The steps of one branch, and the joins and final nodes at which the branch may end.</summary>
    internal sealed record Branch(Activity Steps, HashSet<XElement> EndNodes)
    {
        public bool CanEndActivity => EndNodes.Any(end => Xmi.TypeOf(end) == "ActivityFinalNode");
    }
}
