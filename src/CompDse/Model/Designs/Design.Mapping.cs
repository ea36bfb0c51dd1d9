namespace CompDse;

// How a mapping treats the threads of one process.
public sealed partial class Design
{
    /// <summary>Whether a thread has been mapped by itself in a mode.</summary>
    internal bool IsMappedAlone(int mode, int process) =>
        _state.MappedAlone.Contains((mode, Workload.Processes[process].Name));

    /// <summary>Whether the process is a thread that moves with its leader in the design's mode.</summary>
    internal bool FollowsItsLeader(int process) =>
        Workload.Groups.LeaderOf(process) is not null && !IsMappedAlone(ModeIndex, process);

    /// <summary>This design with a thread left where it is in each mode, wherever its process goes.</summary>
    internal Design KeepInPlace(int process)
    {
        var design = this;
        foreach (var mode in ModeIndices(mode: null))
        {
            if (HostNameIn(mode, process) is { } host)
                design = design.MapIn(mode, process, host);
        }

        return design;
    }

    private IEnumerable<int> ModeIndices(Mode? mode) =>
        mode is null ? Enumerable.Range(0, Workload.Modes.Count) : [Workload.IndexOf(mode)];

    private Design MapIn(int mode, int process, string host)
    {
        var mapping = _state.Mappings[mode].SetItem(process, host);
        foreach (var follower in Workload.Groups.FollowersOf(process))
        {
            if (!IsMappedAlone(mode, follower))
                mapping = mapping.SetItem(follower, host);
        }

        var mappedAlone = _state.MappedAlone;
        if (Workload.Groups.LeaderOf(process) is not null)
            mappedAlone = mappedAlone.Add((mode, Workload.Processes[process].Name));
        return new(_state with { Mappings = _state.Mappings.SetItem(mode, mapping), MappedAlone = mappedAlone });
    }

    private Design MapAllIn(int mode, string host)
    {
        var mapping = _state.Mappings[mode].ConvertAll<string?>(_ => host);
        var mappedAlone = _state.MappedAlone.Except(_state.MappedAlone.Where(thread => thread.Mode == mode));
        return new(_state with { Mappings = _state.Mappings.SetItem(mode, mapping), MappedAlone = mappedAlone });
    }
}
