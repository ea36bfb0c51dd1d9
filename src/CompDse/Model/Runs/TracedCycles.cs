namespace CompDse;

/// <summary>The work that a run was seen to do, by which runs are compared.</summary>
internal static class TracedCycles
{
    /// <summary>The cycles of a mode. A process of tasks has none in its mapping, so its running time counts.</summary>
    public static double CyclesIn(this ModelOutline outline, string mode)
    {
        var hertzByHost = outline.Hosts.ToDictionary(host => host.Name, host => host.CoreHertz.Average());
        return outline.Mappings.Where(mapping => mapping.Mode == mode).Sum(CyclesOf);

        double CyclesOf(MappingEntry mapping) =>
            mapping.Cycles > 0
                ? mapping.Cycles
                : new Duration(mapping.Running).TotalSeconds * hertzByHost[mapping.Host];
    }
}
