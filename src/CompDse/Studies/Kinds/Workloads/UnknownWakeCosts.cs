namespace CompDse;

/// <summary>
/// Finds the hosts of a design on which waking another core matters, although no trace showed its cost.
/// </summary>
internal static class UnknownWakeCosts
{
    /// <summary>The picoseconds that both sides of a remote wake-up together lose in a virtual machine.</summary>
    private const double UsualCost = 20e6;

    /// <summary>The cost matters if one wake-up for each message would take this share of the traced time.</summary>
    private const double NotableShare = 0.05;

    private const string Warning =
        "{0} was traced on one core, so the cost of waking another is unknown and counts as zero. "
        + "Set the scheduler's 'remote', or trace it on two.";

    public static IEnumerable<DesignRemark> Of(Design design, ModelOutline outline)
    {
        var tracedTime = outline.Modes[design.ModeIndex].Duration;
        foreach (var host in design.Platform.HostSpecs)
        {
            var traced = outline.Hosts.Find(entry => entry.Name == host.Name);
            var isUnknown = traced is { CoreHertz.Length: 1, Scheduler.RemoteWakeCost: 0 };
            if (!isUnknown || host is not { Cores.Length: > 1, Scheduler.Spec.RemoteWakeCost: 0 })
                continue;

            if (MessagesWithin(design, host.Name) * UsualCost > NotableShare * tracedTime)
                yield return new(Warning, host.Name);
        }
    }

    private static long MessagesWithin(Design design, string host)
    {
        var script = Script.Of(design);
        var channels = design.Workload.Wiring.Index();
        return channels
            .Where(channel => IsOnHost(channel.Item.Source) && IsOnHost(channel.Item.Target))
            .Sum(channel => (long)script.MessagesOn(channel.Index));

        bool IsOnHost(int peer) => peer >= 0 && design.HostNameOf(peer) == host;
    }
}
