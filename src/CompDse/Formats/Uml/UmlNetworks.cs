using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Connects the hosts of a deployment as the <c>GaCommHost</c>s of a UML file say. A <c>GaCommHost</c> connects the
/// hosts at the ends of its communication paths, or all hosts if its paths have fewer than two.
/// </summary>
internal sealed class UmlNetworks(Xmi xmi, UmlPlatform platform, Func<string, double> valueOf)
{
    private const string Stereotype = "GaCommHost";

    public Deployment AddTo(Deployment deployment)
    {
        var networks = FindNetworks();

        // Messages take no time in a file that gives no figures for any network.
        if (networks.Count == 0)
            return deployment.WithNetwork(Duration.Zero);

        CheckThatNoneOverlap(networks);
        foreach (var network in networks)
            deployment = Add(deployment, network);
        return deployment;
    }

    private static Deployment Connect(Deployment deployment, CommHost network, Distribution delay, DataRate? bandwidth)
    {
        if (network.ConnectsAllHosts)
            return deployment.WithNetwork(delay, bandwidth);

        var hosts = network.Hosts.ConvertAll(UmlPlatform.ToNode);
        for (var first = 0; first < hosts.Count; first++)
        {
            for (var second = first + 1; second < hosts.Count; second++)
                deployment = deployment.Link(hosts[first], hosts[second], delay, bandwidth);
        }

        return deployment;
    }

    private List<CommHost> FindNetworks()
    {
        var applications = xmi.Applications.Where(application => Xmi.StereotypeOf(application) == Stereotype);
        var elements = applications.SelectMany(xmi.BasesOf);
        return [.. elements.Select(element => new CommHost(element, FindHostsOn(element)))];
    }

    /// <summary>A network is a communication path, or a node that communication paths lead to.</summary>
    private List<XElement> FindHostsOn(XElement network)
    {
        var hosts = new List<XElement>();
        foreach (var path in xmi.ElementsOfType("CommunicationPath"))
        {
            var ends = xmi.ReferencesOf(path, "memberEnd").SelectMany(end => xmi.ReferencesOf(end, "type")).ToList();
            if (path == network || ends.Contains(network))
                hosts.AddRange(ends.Where(platform.IsHost));
        }

        return [.. hosts.Distinct()];
    }

    private void CheckThatNoneOverlap(List<CommHost> networks)
    {
        foreach (var (index, network) in networks.Index())
        {
            var earlierNetworks = networks.Take(index);
            if (earlierNetworks.Any(network.Overlaps))
            {
                throw xmi.Error(
                    network.Element,
                    $"{Xmi.Describe(network.Element)} connects hosts that another GaCommHost does. "
                        + "Keep one, or give each its own paths."
                );
            }
        }
    }

    private Deployment Add(Deployment deployment, CommHost network)
    {
        var meanDelay = xmi.Tag(network.Element, "blockT", Stereotype)?.ToDuration(valueOf) ?? Duration.Zero;
        var delay = Distribution.Pareto(meanDelay);
        var bandwidth = xmi.Tag(network.Element, "capacity", Stereotype)?.ToDataRate(valueOf);
        return xmi.LocationOf(network.Element).LocateErrors(() => Connect(deployment, network, delay, bandwidth));
    }

    /// <summary>An element that is a <c>GaCommHost</c>, and the hosts at the ends of its paths.</summary>
    private sealed record CommHost(XElement Element, List<XElement> Hosts)
    {
        public bool ConnectsAllHosts => Hosts.Count < 2;

        /// <summary>Whether both networks connect all hosts, or both name the same pair of hosts.</summary>
        public bool Overlaps(CommHost other) =>
            (ConnectsAllHosts && other.ConnectsAllHosts) || Hosts.Intersect(other.Hosts).Count() >= 2;
    }
}
