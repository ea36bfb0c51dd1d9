namespace CompDse;

public sealed partial class Design
{
    /// <summary>Whether only its duration ends a run, so that the makespan says nothing of the design.</summary>
    internal bool RunsForItsDuration =>
        !Workload.TaskSet.IsEmpty && TaskGraph.EndlessCause is not null && !TaskGraph.IsReplayed.Contains(true);
}
