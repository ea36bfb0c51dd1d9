namespace CompDse;

/// <summary>
/// Bounds a chain's reaction time and data age, by adding up what each hop can take from release to release.
/// </summary>
internal sealed class ChainAnalysis(SystemAnalysis system)
{
    private readonly ReleaseGaps _gaps = new(system);

    public ChainBounds BoundsOf(ChainPath path)
    {
        if (path.Parties.Select(ObstacleOf).FirstOrDefault(reason => reason is not null) is { } obstacle)
            return None(obstacle);

        var members = Array.ConvertAll(path.Parties, party => system.Tasks[party]);
        var hops = members
            .Zip(members.Skip(1), (writer, reader) => new ChainHop(system, _gaps, writer, reader))
            .ToList();
        var pool = Array.Find(members, member => member.Process.Workers > 1);
        if (pool is not null && !hops.TrueForAll(hop => hop.IsOneToOne))
            return None(NoBound.PoolInChain(pool.Process.Name));

        // A change that just misses a read has to wait for the first member's next release.
        var output = members[^1].LatestOutput(system.ResponseOf(members[^1]));
        var reaction = _gaps.Of(members[0]).Longest + output;
        var age = output;
        foreach (var (position, hop) in hops.Index())
        {
            var delay = hop.Delay();
            var held = position == 0 ? 0 : TimeHeldBy(members[position], hops[position - 1], hop);
            reaction += held + delay.Forward;
            age += held + delay.Backward;
        }

        return new(reaction.ToTimingBound(), age.ToTimingBound());
    }

    private static ChainBounds None(string reason) => new(TimingBound.None(reason), TimingBound.None(reason));

    private string? ObstacleOf(int party) =>
        system.Graph.IsTask(party)
            ? system.ResponseOf(system.Tasks[party]).Reason
            : NoBound.Replayed(system.Graph.NameOf(party));

    /// <summary>A member that writes before it reads passes the data on only with its next job.</summary>
    private WorstTime TimeHeldBy(TaskProfile member, ChainHop incoming, ChainHop outgoing)
    {
        var writesFirst =
            member.Settings.Communication == Communication.Direct && outgoing.FirstWriteStep < incoming.LastPollStep;
        return writesFirst ? _gaps.Of(member).Longest : 0;
    }
}
