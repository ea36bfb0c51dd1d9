using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Translates the control flow of one UML activity into an <see cref="Activity"/>. It follows the edges from the
/// initial node. A node that several edges lead to is translated once and marked, and later paths jump to that mark.
/// </summary>
internal sealed class UmlActivity
{
    /// <summary>
    /// The limit on the decisions and forks along one path. Each nests the steps after it one level deeper.
    /// </summary>
    private const int MostNestedPaths = Limits.NestedSteps / 2;

    private readonly Xmi _xmi;
    private readonly UmlPlatform _platform;
    private readonly XElement _activity;
    private readonly Func<string, double> _valueOf;
    private readonly UmlGraph _graph;
    private readonly UmlSteps _steps;
    private readonly Dictionary<XElement, TranslatedNode> _translatedNodes = [];
    private int _nestedPaths;

    /// <param name="xmi">The file.</param>
    /// <param name="platform">The file's hosts and pools.</param>
    /// <param name="activity">The activity's element.</param>
    /// <param name="valueOf">Gives the value of a variable by its name.</param>
    public UmlActivity(Xmi xmi, UmlPlatform platform, XElement activity, Func<string, double> valueOf)
    {
        _xmi = xmi;
        _platform = platform;
        _activity = activity;
        _valueOf = valueOf;
        _graph = new UmlGraph(xmi, activity);
        _steps = new UmlSteps(xmi, platform, _graph, valueOf);
    }

    /// <summary>Adds the activity and its job class to a deployment.</summary>
    public Deployment AddTo(Deployment deployment)
    {
        var initialNodes = UmlGraph.InitialNodesOf(_activity);
        if (initialNodes.Count != 1)
        {
            throw _xmi.Error(
                _activity,
                $"{Xmi.Describe(_activity)} has several initial nodes. Give it one, and a fork."
            );
        }

        var jobClass = UmlArrivalPattern.JobClassOf(_xmi, _activity, initialNodes[0], _valueOf);
        var mainThread = new UmlThread(inheritedPools: []);
        var path = new UmlPath(mainThread, heldPools: [], host: null, pool => _platform.ToTokenPool(pool, _valueOf));
        Follow(path, initialNodes[0]);
        return deployment.Add(jobClass, UmlPlatform.NoHost, path.Steps.Mark(UmlPath.EndLabel));
    }

    /// <summary>A label that no other node of the activity has, even if several nodes share a line.</summary>
    private static string LabelOf(XElement node) => $"line {Xmi.LineOf(node)} {node.ElementsBeforeSelf().Count()}";

    /// <summary>Extends a path from a node onwards, until the path ends in a jump or a decision.</summary>
    private void Follow(UmlPath path, XElement firstNode)
    {
        _nestedPaths++;
        if (_nestedPaths > MostNestedPaths)
        {
            throw _xmi.Error(
                firstNode,
                $"more than {MostNestedPaths} decisions and forks follow each other. Split the activity."
            );
        }

        var node = firstNode;
        while (node is not null)
            node = Translate(path, node);
        _nestedPaths--;
    }

    /// <summary>
    /// Translates an edge of a decision or a fork, and all that follows the edge, as a path of its own.
    /// </summary>
    private Activity FollowEdge(UmlPath parent, XElement edge, UmlThread thread)
    {
        var path = parent.BranchOff(thread);
        path.Append(_steps.MessageOf(edge, path.Host));
        Follow(path, _graph.TargetOf(edge));
        return path.Steps;
    }

    /// <returns>The path's next node, or null if the path has ended.</returns>
    private XElement? Translate(UmlPath path, XElement node)
    {
        if (EndsThread(node, path.Thread))
        {
            path.Thread.EndNodes.Add(node);
            path.EndThread();
            return null;
        }

        if (_translatedNodes.TryGetValue(node, out var translated))
        {
            if (translated.Thread != path.Thread)
            {
                throw _xmi.NotModelledError(
                    node,
                    $"a way into {Xmi.Describe(node)} from another branch of a fork",
                    "Join the branches first."
                );
            }

            path.JumpTo(LabelOf(node), translated.HeldPools);
            return null;
        }

        Enter(path, node);
        return Leave(path, node);
    }

    private bool EndsThread(XElement node, UmlThread thread) =>
        Xmi.TypeOf(node) switch
        {
            "ActivityFinalNode" or "FlowFinalNode" => true,
            "JoinNode" => _graph.HasSeveralIncomingEdges(node) && node != thread.JoinToPass,
            _ => false,
        };

    /// <summary>
    /// Whether a node decides which tokens are held. A control node outside all partitions changes none.
    /// </summary>
    private bool DecidesPools(XElement node) => UmlGraph.IsAction(node) || _platform.HasPartition(node);

    /// <summary>Takes the tokens and the host that a node needs, and appends the node's own steps.</summary>
    private void Enter(UmlPath path, XElement node)
    {
        if (DecidesPools(node))
            path.Hold([.. path.Thread.InheritedPools.Union(_platform.PoolsOf(node))]);
        path.Host = _platform.HostOf(node) ?? path.Host;
        path.Thread.JoinToPass = null;
        _translatedNodes[node] = new TranslatedNode(path.Thread, path.HeldPools);

        if (_graph.HasSeveralIncomingEdges(node) && Xmi.TypeOf(node) != "JoinNode")
            path.Steps = path.Steps.Mark(LabelOf(node));
        if (UmlGraph.IsAction(node))
            path.Append(_steps.StepsOf(node, path.Host));
    }

    /// <summary>Follows a node's edges. Any node but a decision is a fork if several edges leave it.</summary>
    /// <returns>The path's next node, or null if the path has ended.</returns>
    private XElement? Leave(UmlPath path, XElement node)
    {
        var edges = _graph.Outgoing[node].ToList();
        if (edges.Count == 0)
        {
            path.EndThread();
            return null;
        }

        if (Xmi.TypeOf(node) == "DecisionNode")
        {
            AppendDecision(path, node, edges);
            return null;
        }

        if (edges.Count > 1)
            return AppendFork(path, node, edges);

        path.Append(_steps.MessageOf(edges[0], path.Host));
        return _graph.TargetOf(edges[0]);
    }

    private void AppendDecision(UmlPath path, XElement decision, List<XElement> edges)
    {
        var probabilities = _steps.ProbabilitiesOf(decision, edges);
        var alternatives = edges.ConvertAll(edge => FollowEdge(path, edge, path.Thread));
        path.Steps = _xmi.LocationOf(decision).LocateErrors(() => path.Steps.Branch(probabilities.Zip(alternatives)));
    }

    /// <returns>The fork's join, or null if it has none and so ends the path.</returns>
    private XElement? AppendFork(UmlPath path, XElement node, List<XElement> edges)
    {
        var isControlNodeInPartition = !UmlGraph.IsAction(node) && _platform.HasPartition(node);
        if (!isControlNodeInPartition)
            path.Hold(PoolsHeldAcrossFork(path, node));

        var branches = edges.ConvertAll(edge => FollowBranch(path, edge));
        var fork = new UmlFork(_xmi, _graph, node, branches);
        path.Append(fork.ToActivity(UmlPlatform.Label(_activity)));

        path.Thread.JoinToPass = fork.Join;
        if (fork.Join is null)
        {
            path.Thread.EndNodes.UnionWith(fork.AwaitedEndNodes);
            path.EndThread();
        }

        return fork.Join;
    }

    /// <summary>
    /// Unless a partition has the fork itself, a token is held across it only if every branch needs it.
    /// </summary>
    private List<XElement> PoolsHeldAcrossFork(UmlPath path, XElement fork)
    {
        var firstNodes = _graph.SuccessorsOf(fork).Where(DecidesPools);
        return path.HeldPools.FindAll(pool => path.Thread.InheritedPools.Contains(pool) || IsNeededByAll(pool));

        bool IsNeededByAll(XElement pool) => firstNodes.All(node => _platform.PoolsOf(node).Contains(pool));
    }

    private UmlFork.Branch FollowBranch(UmlPath parent, XElement edge)
    {
        var thread = new UmlThread(inheritedPools: parent.HeldPools);
        var steps = FollowEdge(parent, edge, thread).Mark(UmlPath.EndLabel);
        return new UmlFork.Branch(steps, thread.EndNodes);
    }

    /// <summary>The thread that has a node's steps, and the pools of which a job holds a token at the node.</summary>
    private sealed record TranslatedNode(UmlThread Thread, List<XElement> HeldPools);
}
