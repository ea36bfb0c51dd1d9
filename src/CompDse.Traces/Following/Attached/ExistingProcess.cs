namespace CompDse.Traces.Following;

/// <summary>A descriptor that was open when a recording began.</summary>
internal readonly record struct ExistingDescriptor(int Number, OpenFile File, bool ClosesOnExec);

/// <summary>A process that was there when a recording began.</summary>
/// <param name="ParentId">The kernel's id of its parent.</param>
/// <param name="IsOpaque">Whether it is a 32-bit program, whose calls have other numbers.</param>
internal sealed record ExistingProcess(int ParentId, bool IsOpaque)
{
    public List<ExistingDescriptor> Descriptors { get; } = [];

    /// <summary>The id that each thread knows itself by, which differs inside a container.</summary>
    public Dictionary<int, long> OwnIdByThread { get; } = [];

    /// <summary>The cores of each thread that may not use all those of the recording.</summary>
    public Dictionary<int, Affinity> AffinityByThread { get; } = [];
}
