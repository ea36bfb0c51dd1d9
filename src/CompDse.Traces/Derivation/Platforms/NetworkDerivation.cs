namespace CompDse.Traces;

/// <summary>Derives the switches, the links and their delays from the messages between hosts.</summary>
internal sealed class NetworkDerivation(HostAddresses addresses, DelaySamples delays, Findings findings)
{
    /// <summary>Adds the network to an outline that has its hosts already.</summary>
    public void AddTo(ModelOutline outline)
    {
        var remotePaths = delays.ByPath.Keys.Where(path => !path.IsLocal).ToList();
        outline.Links.AddRange(FindLinks(outline, remotePaths).Distinct());

        var pathsBySwitches = remotePaths.ToLookup(path => addresses.SwitchesOf(path).Unordered);
        var switchDelays = new Dictionary<string, long?>();
        foreach (var name in outline.Links.Select(link => link.Switch).Distinct())
        {
            switchDelays[name] = MeasureDelay($"switch '{name}'", pathsBySwitches[new(name, name)]);
            outline.Switches.Add(new(name, switchDelays[name]));
        }

        // Traffic between two subnets shows a router. It becomes a link with what the two switches leave of the delay.
        foreach (var paths in pathsBySwitches.Where(paths => paths.Key.From != paths.Key.To))
        {
            var (first, second) = paths.Key;
            var wholeDelay = MeasureDelay($"the link between '{first}' and '{second}'", paths) ?? 0;
            var linkDelay = wholeDelay - (switchDelays[first] ?? 0) - (switchDelays[second] ?? 0);
            outline.Trunks.Add(new(first, second, Math.Max(0, linkDelay)));
        }
    }

    // A host is linked to the switch of each of its subnets, and to each switch that its messages have used.
    private IEnumerable<LinkEntry> FindLinks(ModelOutline outline, List<MessagePath> remotePaths)
    {
        foreach (var host in outline.Hosts)
        {
            foreach (var subnet in addresses.SubnetsOf(host.Name))
                yield return new(host.Name, subnet);
        }

        foreach (var path in remotePaths)
        {
            var switches = addresses.SwitchesOf(path);
            yield return new(path.FromHost, switches.From);
            yield return new(path.ToHost, switches.To);
        }
    }

    /// <param name="subject">The words for the switch or the link in a warning.</param>
    /// <param name="paths">The paths over the switch or the link.</param>
    /// <returns>The usual delay in picoseconds, or null if no message shows it.</returns>
    private long? MeasureDelay(string subject, IEnumerable<MessagePath> paths)
    {
        var samples = paths.SelectMany(path => delays.ByPath[path]).ToList();
        if (samples.Count > 0)
        {
            var delay = TraceTimes.TrimmedMeanPicoseconds(samples);
            Overheads.CheckNetworkDelay(subject, delay, findings);
            return delay;
        }

        if (paths.Any())
        {
            findings.Add(
                ErrorCode.UnmeasuredDelay,
                location: default,
                $"no message over {subject} found its reader already waiting",
                "Its delay is unknown, and taken as zero. Set it in the design if you know it."
            );
        }

        return null;
    }
}
