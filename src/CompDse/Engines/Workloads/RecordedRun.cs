namespace CompDse;

/// <summary>A finished run of the general kernel, with the log of which process ran when.</summary>
internal sealed record RecordedRun(Design Design, Duration Makespan, RunState State, ProcessEntity[] Processes)
{
    /// <summary>The slices of each process, in order of time.</summary>
    public List<Slice>[] Slices => State.Log!.ByProcess;
}
