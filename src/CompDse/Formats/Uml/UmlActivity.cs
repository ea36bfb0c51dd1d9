using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// One activity of a UML file as steps. It follows the edges, and marks each node that several lead to.
/// </summary>
internal sealed class UmlActivity
{
    private readonly Xmi _xmi;
    private readonly UmlPlatform _platform;
    private readonly Func<string, double> _variables;
    private readonly XElement _activity;
    private readonly UmlGraph _graph;

    /// <summary>
    /// The nodes that have their steps, with the thread that has them and the pools that it holds there.
    /// </summary>
    private readonly Dictionary<XElement, (Strand Strand, List<XElement> Held)> _done = [];
    private int _depth;

    public UmlActivity(Xmi xmi, UmlPlatform platform, XElement activity, Func<string, double> variables)
    {
        _xmi = xmi;
        _platform = platform;
        _activity = activity;
        _graph = new(xmi, activity);
        _variables = variables;
    }

    public Deployment AddTo(Deployment deployment) =>
        UmlGraph.StartsOf(_activity) is [var start]
            ? deployment.Add(Jobs(start), UmlPlatform.Anywhere, From(start, new([]), [], null).Mark("end"))
            : throw _xmi.Error(
                _activity,
                $"{Xmi.Describe(_activity)} has several initial nodes. Give it one, and a fork."
            );

    private JobClass Jobs(XElement start)
    {
        var name = UmlPlatform.Label(_activity);
        if (
            (_xmi.Tag(start, "pattern", "GaWorkloadEvent") ?? _xmi.Tag(_activity, "pattern", "GaWorkloadEvent"))
            is not { } pattern
        )
        {
            return JobClass.Once(name);
        }

        var (kind, keys) = pattern.Keys.ToList() is [var only]
            ? (only, string.Join(',', pattern[only]!.Keys.Order(StringComparer.Ordinal)))
            : ("", "");
        return pattern.Blamed(() =>
            (kind, keys) switch
            {
                ("open", "arrivalRate") => JobClass.Open(
                    name,
                    Distribution.Exponential(Part("arrivalRate").Period(_variables))
                ),
                ("open", "interArrivalTime") => JobClass.Open(
                    name,
                    Distribution.Exponential(Part("interArrivalTime").Duration(_variables))
                ),
                ("periodic", "period") => JobClass.Open(name, Part("period").Duration(_variables)),
                ("closed", "population" or "extDelay,population") => JobClass.Closed(
                    name,
                    Part("population").Whole(_variables),
                    pattern[kind]!["extDelay"]?.Time(_variables)
                ),
                _ => throw new CompDseException(
                    ErrorCode.NotModelled,
                    $"the pattern '{pattern.Text}' is not modelled. "
                        + "Use open with arrivalRate or interArrivalTime, periodic with period, or closed with population and extDelay."
                ),
            }
        );

        Vsl Part(string key) => pattern[kind]![key]!;
    }

    /// <summary>The steps from entering a node, up to a jump.</summary>
    private Activity From(XElement node, Strand strand, List<XElement> held, Node? host)
    {
        if (++_depth > Limits.NestedSteps / 2)
        {
            throw _xmi.Error(
                node,
                $"more than {Limits.NestedSteps / 2} decisions and forks follow each other. Split the activity."
            );
        }

        var steps = Activity.Empty;
        for (XElement? next = node; next is not null; )
        {
            node = next;
            next = null;
            var type = Xmi.TypeOf(node);
            if (
                type is "ActivityFinalNode" or "FlowFinalNode"
                || (type == "JoinNode" && _graph.Incoming[node].Count() > 1 && strand.Passing != node)
            )
            {
                strand.Ends.Add(node);
                steps = steps.Then(Change(held, strand.Held)).GoTo("end");
                break;
            }

            var label = $"line {_xmi.At(node).Line} {node.ElementsBeforeSelf().Count()}";
            if (_done.TryGetValue(node, out var earlier))
            {
                steps =
                    earlier.Strand == strand
                        ? steps.Then(Change(held, earlier.Held)).GoTo(label)
                        : throw NotModelled(
                            node,
                            $"a way into {Xmi.Describe(node)} from another branch of a fork",
                            "Join the branches first."
                        );
                break;
            }

            // A control node outside all partitions keeps what is held.
            var needed =
                UmlGraph.IsAction(node) || _platform.HasPartition(node)
                    ? [.. strand.Held.Union(_platform.PoolsOf(node))]
                    : held;
            steps = steps.Then(Change(held, needed));
            held = needed;
            host = _platform.HostOf(node) ?? host;
            strand.Passing = null;
            _done[node] = (strand, held);
            steps = _graph.Incoming[node].Count() > 1 && type != "JoinNode" ? steps.Mark(label) : steps;
            steps = UmlGraph.IsAction(node) ? steps.Then(Action(node, host)) : steps;
            (steps, next, held) = Onward(node, steps, strand, held, host);
        }

        _depth--;
        return steps;
    }

    private (Activity Steps, XElement? Next, List<XElement> Held) Onward(
        XElement node,
        Activity steps,
        Strand strand,
        List<XElement> held,
        Node? host
    )
    {
        var edges = _graph.Outgoing[node].ToList();
        if (edges is [])
            return (steps.Then(Change(held, strand.Held)).GoTo("end"), null, held);
        if (Xmi.TypeOf(node) == "DecisionNode")
        {
            var probabilities = Probabilities(node, edges);
            var alternatives = probabilities
                .Zip(edges, (probability, edge) => (probability, Along(edge, strand)))
                .ToList();
            return (_xmi.At(node).Blamed(() => steps.Branch(alternatives)), null, held);
        }

        if (edges is [var only])
            return (steps.Then(Message(only, host)), _graph.TargetOf(only), held);

        // Unless the fork is in a partition, a token is held across it only if every branch needs it.
        if (UmlGraph.IsAction(node) || !_platform.HasPartition(node))
        {
            var placed = edges
                .Select(_graph.TargetOf)
                .Where(target => UmlGraph.IsAction(target) || _platform.HasPartition(target));
            var kept = held.FindAll(pool =>
                strand.Held.Contains(pool) || placed.All(target => _platform.PoolsOf(target).Contains(pool))
            );
            steps = steps.Then(Change(held, kept));
            held = kept;
        }

        var branches = edges
            .Select(edge => (Edge: edge, Strand: new Strand(held)))
            .Select(each => (each.Strand, Steps: Along(each.Edge, each.Strand).Mark("end")))
            .ToList();
        var (joined, next) = Forked(node, branches, steps, strand, held);
        return (joined, next, held);

        Activity Along(XElement edge, Strand own) =>
            Message(edge, host).Then(From(_graph.TargetOf(edge), own, held, host));
    }

    // Without a join, the branch that reaches the activity's end decides when that is, and the others may go on for
    // ever.
    private (Activity Steps, XElement? Next) Forked(
        XElement fork,
        List<(Strand Strand, Activity Steps)> branches,
        Activity steps,
        Strand strand,
        List<XElement> held
    )
    {
        var joins = branches
            .SelectMany(branch => branch.Strand.Ends)
            .Where(end => Xmi.TypeOf(end) == "JoinNode")
            .Distinct()
            .ToList();
        var awaited = branches.FindAll(branch =>
            branch.Strand.Ends.Any(end => joins is [] ? Xmi.TypeOf(end) == "ActivityFinalNode" : joins.Contains(end))
        );
        var isPaired =
            joins is [var join]
            && awaited.Count == _graph.Incoming[join].Count()
            && awaited.TrueForAll(branch => branch.Strand.Ends.Count == 1);
        if (joins.Count > 0 && !isPaired)
        {
            throw NotModelled(
                fork,
                "a fork whose branches do not meet in one join of their own",
                "Nest the forks and joins in pairs."
            );
        }
        if (joins is [] && awaited.Count > 1)
        {
            throw NotModelled(
                fork,
                "a fork of which several branches can end the activity",
                "Join them, or end all but one with a flow final."
            );
        }

        awaited = awaited is [] ? branches : awaited;
        foreach (var (index, branch) in branches.Index().Where(branch => !awaited.Contains(branch.Item)))
        {
            steps = steps.Start(
                JobClass.Named($"{UmlPlatform.Label(_activity)}, thread {index + 1} of {UmlPlatform.Label(fork)}"),
                branch.Steps
            );
        }
        steps = steps.Fork(awaited.Select(branch => branch.Steps));
        strand.Ends.UnionWith(joins is [] ? awaited.SelectMany(branch => branch.Strand.Ends) : []);
        return (strand.Passing = joins.SingleOrDefault()) is { } next
            ? (steps, next)
            : (steps.Then(Change(held, strand.Held)).GoTo("end"), null);
    }

    // One edge may leave its probability out, and gets the rest.
    private List<double> Probabilities(XElement decision, List<XElement> edges)
    {
        var given = edges.ConvertAll(edge =>
            (Probability(edge) ?? Probability(_graph.TargetOf(edge)))?.Number(_variables)
        );
        return given.Count(each => each is null) <= 1
            ? given.ConvertAll(each => each ?? Math.Max(0, 1 - given.Sum(other => other ?? 0)))
            : throw new CompDseException(
                ErrorCode.Probabilities,
                $"several edges from {Xmi.Describe(decision)} have no probability. Give each a GaStep with prob.",
                _xmi.At(decision)
            );
    }

    private Vsl? Probability(XElement element) => Tag(element, "prob");

    private Vsl? Tag(XElement element, string tag) => _xmi.Tag(element, tag, UmlSurvey.Steps);

    private Activity Action(XElement action, Node? host)
    {
        var type = Xmi.TypeOf(action);
        var once = Activity.Empty.On(host ?? UmlPlatform.Anywhere);
        once =
            type == "AcceptEventAction"
                ? once.Add(new(StepKind.Accept) { Name = SignalOf(action), Location = _xmi.At(action) })
                : once;
        once = Tag(action, "blockT") is { } blocked ? once.Sleep(blocked.Time(_variables)) : once;
        once = Tag(action, "hostDemand") is { } demand ? once.Compute(demand.Time(_variables)) : once;
        once =
            type == "SendSignalAction"
                ? once.Send(Signal.Named(SignalOf(action)), Tag(action, "msgSize")?.Size(_variables) ?? default)
                : once.Then(Message(action, host));
        return Tag(action, "rep") is { } times
            ? times.Blamed(() => Activity.Empty.Repeat(times.Number(_variables), once))
            : once;
    }

    /// <summary>A step or an edge with a size is a message to the next node that has a host.</summary>
    private Activity Message(XElement element, Node? from)
    {
        if (Tag(element, "msgSize") is not { } size)
            return Activity.Empty;

        var edges = element.Name == "edge" ? [element] : _graph.Outgoing[element];
        var ahead = _graph.Reached(edges.Select(_graph.TargetOf), node => _platform.HostOf(node) is null);
        var hosts = ahead.Select(_platform.HostOf).OfType<Node>().Distinct().ToList();
        if (hosts.Count > 1)
        {
            throw size.Error(
                $"this message may go to '{hosts[0]}' or to '{hosts[1]}'. Put its size on the edges that lead to each."
            );
        }

        return from is not null && hosts is [var to]
            ? size.Blamed(() => Activity.Empty.On(from).Transfer(to, size.Size(_variables)))
            : throw size.Error(
                "this message has no host before it or after it. Put both steps in partitions that represent deployed artifacts."
            );
    }

    private string SignalOf(XElement action) =>
        UmlPlatform.Label(
            action
                .Elements("trigger")
                .SelectMany(trigger => _xmi.Referred(trigger, "event"))
                .Append(action)
                .SelectMany(each => _xmi.Referred(each, "signal"))
                .Distinct()
                .ToList() switch
            {
                [] => action,
                [var signal] => signal,
                _ => throw NotModelled(action, "waiting for one of several signals", "Give the action one trigger."),
            }
        );

    private Activity Change(List<XElement> held, List<XElement> needed) =>
        needed
            .Except(held)
            .Aggregate(
                held.Except(needed).Reverse().Aggregate(Activity.Empty, (steps, pool) => steps.Release(Pool(pool))),
                (steps, pool) => steps.Allocate(Pool(pool))
            );

    private TokenPool Pool(XElement pool) =>
        _platform.PoolSize(pool) is { } size && size.Whole(_variables) is var tokens && tokens > 0
            ? TokenPool.Named(UmlPlatform.Label(pool), tokens)
            : throw _platform
                .PoolSize(pool)!
                .Error($"the pool '{UmlPlatform.Label(pool)}' has no tokens. Give it a size of at least 1.");

    private CompDseException NotModelled(XElement element, string what, string remedy) =>
        new(ErrorCode.NotModelled, $"{what} is not modelled. {remedy}", _xmi.At(element));

    /// <summary>The whole activity, or a branch of a fork.</summary>
    /// <param name="held">The pools that its parent holds for it.</param>
    private sealed class Strand(List<XElement> held)
    {
        public List<XElement> Held => held;

        /// <summary>The joins and final nodes at which it may stop.</summary>
        public HashSet<XElement> Ends { get; } = [];

        /// <summary>The join of a fork inside it, which it goes through.</summary>
        public XElement? Passing { get; set; }
    }
}
