namespace CompDse;

/// <summary>
/// A model of a latency and a rate, on traffic alone. Within a design, <see cref="Kernel"/> does the same.
/// </summary>
internal sealed class RuleModel(DelayRule rule) : DelayModel
{
    internal override DelayRule Rule => rule;

    public override string ToString() => rule.ToString();

    internal override long[] Delays(Traffic traffic)
    {
        if (rule.Kind == DelayKind.Ethernet)
            return new PacketModel(StarOf(traffic), rule.Framing).Delays(traffic);

        var latency = rule.Latency?.TotalPicoseconds ?? 0;
        var pace = Picoseconds.PerByte(rule.Rate);
        var delays = new long[traffic.Arrivals.Count];
        var finish = 0L;
        for (var at = 0; at < delays.Length; at++)
        {
            var time = traffic.Arrivals[at].Time.TotalPicoseconds;
            var bytes = traffic.Arrivals[at].Size.TotalBytes;
            var start = Math.Max(Picoseconds.Add(time, latency), rule.Kind == DelayKind.LatencyRate ? finish : 0);
            finish = Picoseconds.Add(start, Picoseconds.Round(bytes * pace));
            delays[at] = finish - time;
        }

        return delays;
    }

    private Network StarOf(Traffic traffic)
    {
        var hosts = traffic
            .Arrivals.SelectMany(arrival => new[] { arrival.Source, arrival.Target })
            .Distinct()
            .ToList();

        // Longer than any host's name, so neither is one.
        var name = new string('*', hosts.Select(host => host.Name.Length).DefaultIfEmpty().Max() + 1);
        var hub = Node.Named(name + '*');
        return hosts.Aggregate(Network.Named(name).AddSwitch(hub, rule.Latency ?? default), (star, host) =>
            star.AddHost(host).Link(host, hub, rule.Rate!.Value)
        );
    }
}
