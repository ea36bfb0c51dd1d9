using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// The deployment part of a UML file: its hosts and pools, and which of them each node of an activity is on.
/// </summary>
internal sealed class UmlPlatform
{
    /// <summary>The UML types of the elements that can be hosts.</summary>
    public static readonly string[] HostTypes = ["Node", "Device", "ExecutionEnvironment"];

    /// <summary>The host of the steps that no partition puts on a host. It has as many cores as are needed.</summary>
    public static readonly Node NoHost = Node.Named("(no host)");

    /// <summary>The attributes by which a deployment or a dependency names the elements that it connects.</summary>
    private static readonly string[] RelationEnds = ["client", "supplier", "deployedArtifact"];

    private readonly Xmi _xmi;
    private readonly Dictionary<XElement, XElement> _hostsByArtifact = [];
    private readonly ILookup<XElement, XElement> _partitionsByNode;

    public UmlPlatform(Xmi xmi)
    {
        _xmi = xmi;
        PlaceArtifacts();
        _partitionsByNode = FindPartitions();
    }

    public IEnumerable<XElement> Hosts => _xmi.ElementsOfType(HostTypes).Where(IsHost);

    /// <summary>
    /// The name that an element has in the queueing network. An unnamed element is known by its line.
    /// </summary>
    public static string Label(XElement element) =>
        Xmi.NameOf(element) ?? $"{Xmi.TypeOf(element)} in line {Xmi.LineOf(element)}";

    /// <summary>The host that stands for an element in a <see cref="Deployment"/>.</summary>
    public static Node ToNode(XElement host) => Node.Named(Label(host));

    /// <summary>Builds a deployment that has the file's hosts and networks, but no activities yet.</summary>
    public Deployment Build(string name, Func<string, double> valueOf)
    {
        var deployment = Deployment.Named(name).AddHost(NoHost, cores: null);
        foreach (var host in Hosts)
            deployment = AddHost(deployment, host, valueOf);

        return new UmlNetworks(_xmi, this, valueOf).AddTo(deployment);
    }

    /// <summary>
    /// Whether an element is a host. A node that is a <c>GaCommHost</c> is a network, and not a host.
    /// </summary>
    public bool IsHost(XElement element) =>
        HostTypes.Contains(Xmi.TypeOf(element)) && !_xmi.HasStereotype(element, "GaCommHost");

    public bool HasPartition(XElement node) => _partitionsByNode[node].Any();

    /// <summary>
    /// The host of an activity's node, or null if it has none. The node's own <c>host</c> tag decides, or else its
    /// innermost partition that represents something on a host.
    /// </summary>
    public Node? HostOf(XElement node)
    {
        var applications = _xmi.ApplicationsTo(node, MarteProfile.StepStereotypes);
        var tagged = applications.SelectMany(application => _xmi.ReferencesOf(application, "host"));
        var candidates = tagged.Concat(ElementsRepresentedAround(node));

        foreach (var element in candidates.AncestorsAndSelf())
        {
            if (IsHost(element))
                return ToNode(element);
            if (_hostsByArtifact.TryGetValue(element, out var host))
                return ToNode(host);
        }

        return null;
    }

    /// <summary>The pools that a node's partitions represent, the outermost first.</summary>
    public List<XElement> PoolsOf(XElement node)
    {
        var pools = ElementsRepresentedAround(node).Where(element => PoolSizeOf(element) is not null);
        return [.. pools.Reverse().Distinct()];
    }

    /// <summary>Makes the token pool of an element that <see cref="PoolsOf"/> has given.</summary>
    public TokenPool ToTokenPool(XElement pool, Func<string, double> valueOf)
    {
        var size = PoolSizeOf(pool)!;
        var tokens = size.ToWholeNumber(valueOf);
        if (tokens < 1)
            throw size.Error($"the pool '{Label(pool)}' has no tokens. Give it a size of at least 1.");

        return TokenPool.Named(Label(pool), tokens);
    }

    private Vsl? PoolSizeOf(XElement element) => _xmi.Tag(element, "poolSize", "PaLogicalResource", "PaRunTInstance");

    private Deployment AddHost(Deployment deployment, XElement host, Func<string, double> valueOf)
    {
        // A host that is no GaExecHost has as many cores as are needed.
        int? cores = null;
        if (_xmi.HasStereotype(host, "GaExecHost"))
            cores = _xmi.Tag(host, "resMult", "GaExecHost")?.ToWholeNumber(valueOf) ?? 1;

        var speedFactor = _xmi.Tag(host, "speedFactor", "GaExecHost")?.ToNumber(valueOf) ?? 1;
        return _xmi.LocationOf(host)
            .LocateErrors(() => deployment.AddHost(ToNode(host), cores, new Ratio(speedFactor)));
    }

    /// <summary>Notes the host of each artifact that a deployment or a plain dependency connects to one.</summary>
    private void PlaceArtifacts()
    {
        foreach (var deployment in _xmi.ElementsOfType("Deployment"))
            PlaceArtifactsOf(deployment, isExempt: _ => false);

        // A plain dependency places only an artifact that is neither deployed nor nested in a host.
        var deployed = _hostsByArtifact.Keys.ToHashSet();
        foreach (var dependency in _xmi.ElementsOfType("Dependency", "Abstraction"))
            PlaceArtifactsOf(dependency, artifact => deployed.Contains(artifact) || artifact.Ancestors().Any(IsHost));
    }

    /// <summary>Puts a relation's artifacts on its host, if the relation names or is inside exactly one host.</summary>
    private void PlaceArtifactsOf(XElement relation, Func<XElement, bool> isExempt)
    {
        var owner = relation.Parent!;
        var ends = RelationEnds.SelectMany(end => _xmi.ReferencesOf(relation, end)).ToList();
        var hosts = ends.Append(owner).Where(IsHost).Distinct().ToList();
        if (hosts.Count != 1)
            return;

        var host = hosts[0];
        var artifacts = ends.Where(end => end != host && end != owner && !isExempt(end));
        foreach (var artifact in artifacts)
        {
            if (_hostsByArtifact.TryGetValue(artifact, out var earlierHost) && earlierHost != host)
            {
                throw _xmi.Error(
                    relation,
                    $"{Xmi.Describe(artifact)} is deployed on two hosts, so its steps have none. "
                        + "Give each host an artifact of its own."
                );
            }

            _hostsByArtifact[artifact] = host;
        }
    }

    /// <summary>A partition may list its nodes, and a node may list its partitions. Both count.</summary>
    private ILookup<XElement, XElement> FindPartitions()
    {
        var memberships = new List<(XElement Node, XElement Partition)>();
        foreach (var partition in _xmi.ElementsOfType("ActivityPartition"))
        {
            foreach (var node in _xmi.ReferencesOf(partition, "node"))
                memberships.Add((node, partition));
        }

        foreach (var node in _xmi.Models.Descendants("node"))
        {
            foreach (var partition in _xmi.ReferencesOf(node, "inPartition"))
                memberships.Add((node, partition));
        }

        return memberships.Distinct().ToLookup(membership => membership.Node, membership => membership.Partition);
    }

    /// <summary>
    /// The elements that the partitions around a node represent, from the innermost partition outwards. Each element is
    /// followed by its type or classifier.
    /// </summary>
    private IEnumerable<XElement> ElementsRepresentedAround(XElement node)
    {
        var innermostFirst = _partitionsByNode[node].OrderByDescending(partition => partition.Ancestors().Count());
        var partitions = innermostFirst.AncestorsAndSelf().Where(element => Xmi.TypeOf(element) == "ActivityPartition");
        var represented = partitions.SelectMany(partition => _xmi.ReferencesOf(partition, "represents"));
        return represented.SelectMany(WithTypes);
    }

    private List<XElement> WithTypes(XElement element) =>
        [element, .. _xmi.ReferencesOf(element, "type"), .. _xmi.ReferencesOf(element, "classifier")];
}
