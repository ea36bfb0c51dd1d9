namespace CompDse;

// This part applies a rule to traffic alone. Within a design, the kernel applies the same rule at each switch.
internal sealed partial class RuleModel
{
    internal override long[] Delays(Traffic traffic)
    {
        if (Rule.Kind.SendsFrames)
            return new PacketModel(BuildStar(traffic), Rule.Framing).Delays(traffic);

        var latency = Rule.Latency?.TotalPicoseconds ?? 0;
        var picosecondsPerByte = Picoseconds.PerByte(Rule.Rate);
        var hasSharedServer = Rule.Kind.HasSharedServer;

        var delays = new long[traffic.Arrivals.Count];
        var serverFreeAt = 0L;
        for (var index = 0; index < delays.Length; index++)
        {
            var arrival = traffic.Arrivals[index];
            var time = arrival.Time.TotalPicoseconds;
            var start = Math.Max(Picoseconds.Add(time, latency), serverFreeAt);
            var finish = Picoseconds.Add(start, Picoseconds.Round(arrival.Size.TotalBytes * picosecondsPerByte));
            delays[index] = finish - time;
            if (hasSharedServer)
                serverFreeAt = finish;
        }

        return delays;
    }

    /// <summary>Builds a network of one switch, with a link to each node that sends or receives.</summary>
    private Network BuildStar(Traffic traffic)
    {
        var ends = traffic.Arrivals.SelectMany(arrival => new[] { arrival.Source, arrival.Target });
        var hosts = ends.Distinct().ToList();

        // The network and the switch get names that are longer than any host's, so that no name is used twice.
        var longestName = hosts.Select(host => host.Name.Length).DefaultIfEmpty().Max();
        var networkName = new string('*', longestName + 1);
        var centre = Node.Named(networkName + '*');

        var star = Network.Named(networkName).AddSwitch(centre, Rule.Latency ?? default);
        foreach (var host in hosts)
            star = star.AddHost(host).Link(host, centre, Rule.Rate!.Value);
        return star;
    }
}
