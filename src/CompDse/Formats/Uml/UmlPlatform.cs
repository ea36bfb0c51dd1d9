using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// The deployment part of a UML file: hosts, their network, pools, and which of them an activity's node is on.
/// </summary>
internal sealed class UmlPlatform
{
    public static readonly string[] HostTypes = ["Node", "Device", "ExecutionEnvironment"];

    /// <summary>For steps that no partition puts on a host.</summary>
    public static readonly Node Anywhere = Node.Named("(no host)");

    private static readonly string[] DeploymentEnds = ["client", "supplier", "deployedArtifact"];

    private readonly Xmi _xmi;
    private readonly Dictionary<XElement, XElement> _deployedOn = [];
    private readonly ILookup<XElement, XElement> _partitions;

    public UmlPlatform(Xmi xmi)
    {
        _xmi = xmi;
        var deployed = new HashSet<XElement>();
        foreach (var deploy in xmi.All("Deployment").Concat(xmi.All("Dependency", "Abstraction")))
        {
            var ends = DeploymentEnds
                .SelectMany(end => xmi.Referred(deploy, end))
                .Append(deploy.Parent!)
                .Distinct()
                .ToLookup(IsHost);
            foreach (var artifact in ends[true].Count() == 1 ? ends[false].Where(end => end != deploy.Parent) : [])
            {
                // A plain dependency deploys only what nothing else does.
                var host = ends[true].Single();
                if (
                    Xmi.TypeOf(deploy) != "Deployment"
                    && (artifact.Ancestors().Any(IsHost) || deployed.Contains(artifact))
                )
                {
                    continue;
                }
                if (!_deployedOn.TryAdd(artifact, host) && _deployedOn[artifact] != host)
                {
                    throw xmi.Error(
                        deploy,
                        $"{Xmi.Describe(artifact)} is deployed on two hosts, so its steps have none. Give each host an artifact of its own."
                    );
                }
                deployed.UnionWith(Xmi.TypeOf(deploy) == "Deployment" ? [artifact] : []);
            }
        }

        _partitions = xmi.All("ActivityPartition")
            .SelectMany(partition => xmi.Referred(partition, "node").Select(node => (node, partition)))
            .Concat(
                xmi.Models.Descendants("node")
                    .SelectMany(node => xmi.Referred(node, "inPartition").Select(partition => (node, partition)))
            )
            .Distinct()
            .ToLookup(pair => pair.node, pair => pair.partition);
    }

    /// <summary>A node that is the network is no host.</summary>
    public IEnumerable<XElement> Hosts => _xmi.All(HostTypes).Where(IsHost);

    public static string Label(XElement element) =>
        Xmi.NameOf(element) ?? $"{Xmi.TypeOf(element)} in line {((System.Xml.IXmlLineInfo)element).LineNumber}";

    public Deployment Build(string name, Func<string, double> variables)
    {
        var deployment = Deployment.Named(name).AddHost(Anywhere, cores: null);
        foreach (var host in Hosts)
        {
            var cores = _xmi.StereotypesOf(host, "GaExecHost").Any()
                ? _xmi.Tag(host, "resMult", "GaExecHost")?.Whole(variables) ?? 1
                : default(int?);
            var speed = new Ratio(_xmi.Tag(host, "speedFactor", "GaExecHost")?.Number(variables) ?? 1);
            deployment = _xmi.At(host).Blamed(() => deployment.AddHost(Node.Named(Label(host)), cores, speed));
        }

        // A path without figures is free. The ends of one with figures, or else all hosts, are connected by it.
        var networks = _xmi
            .Applications.Where(each => each.Name.LocalName == "GaCommHost")
            .SelectMany(_xmi.BasesOf)
            .ToList();
        var ends = networks.ConvertAll(EndsOf);
        var rival = networks.Where(
            (_, at) =>
                ends[..at]
                    .Exists(other => Math.Max(other.Count, ends[at].Count) < 2 || other.Intersect(ends[at]).Count() > 1)
        );
        if (rival.FirstOrDefault() is { } second)
        {
            throw _xmi.Error(
                second,
                $"{Xmi.Describe(second)} connects hosts that another GaCommHost does. Keep one, or give each its own paths."
            );
        }

        deployment = networks is [] ? deployment.WithNetwork(Duration.Zero) : deployment;
        foreach (var (network, own) in networks.Zip(ends))
        {
            var latency = Distribution.Pareto(
                _xmi.Tag(network, "blockT", "GaCommHost")?.Duration(variables) ?? default
            );
            var capacity = _xmi.Tag(network, "capacity", "GaCommHost")?.Rate(variables);
            var hosts = own.ConvertAll(host => Node.Named(Label(host)));
            deployment = _xmi.At(network)
                .Blamed(() =>
                    hosts.Count < 2
                        ? deployment.WithNetwork(latency, capacity)
                        : hosts
                            .SelectMany((a, at) => hosts.Skip(at + 1).Select(b => (a, b)))
                            .Aggregate(deployment, (next, pair) => next.Link(pair.a, pair.b, latency, capacity))
                );
        }

        return deployment;
    }

    public bool HasPartition(XElement node) => _partitions[node].Any();

    /// <summary>
    /// By the step's own tag, or else by its innermost partition that stands for something on a host.
    /// </summary>
    public Node? HostOf(XElement node) =>
        _xmi.StereotypesOf(node, UmlSurvey.Steps)
            .SelectMany(step => _xmi.Referred(step, "host"))
            .Concat(Represented(node))
            .SelectMany(element => element.AncestorsAndSelf())
            .Select(element => IsHost(element) ? element : _deployedOn.GetValueOrDefault(element))
            .FirstOrDefault(host => host is not null)
            is { } found
            ? Node.Named(Label(found))
            : null;

    /// <summary>Those that the node's partitions stand for, the outermost first.</summary>
    public List<XElement> PoolsOf(XElement node) =>
        [.. Represented(node).Where(element => PoolSize(element) is not null).Reverse().Distinct()];

    public Vsl? PoolSize(XElement element) => _xmi.Tag(element, "poolSize", "PaLogicalResource", "PaRunTInstance");

    private IEnumerable<XElement> Represented(XElement node) =>
        _partitions[node]
            .OrderByDescending(partition => partition.Ancestors().Count())
            .SelectMany(partition =>
                partition.AncestorsAndSelf().Where(each => Xmi.TypeOf(each) == "ActivityPartition")
            )
            .SelectMany(partition => _xmi.Referred(partition, "represents"))
            .SelectMany(element =>
                _xmi.Referred(element, "type").Concat(_xmi.Referred(element, "classifier")).Prepend(element)
            );

    private bool IsHost(XElement element) =>
        HostTypes.Contains(Xmi.TypeOf(element)) && !_xmi.StereotypesOf(element, "GaCommHost").Any();

    private List<XElement> EndsOf(XElement network) =>
        [
            .. _xmi.All("CommunicationPath")
                .Select(path =>
                    (
                        Path: path,
                        Ends: _xmi.Referred(path, "memberEnd").SelectMany(end => _xmi.Referred(end, "type")).ToList()
                    )
                )
                .Where(each => each.Path == network || each.Ends.Contains(network))
                .SelectMany(each => each.Ends)
                .Where(IsHost)
                .Distinct(),
        ];
}
