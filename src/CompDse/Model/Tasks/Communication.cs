namespace CompDse;

/// <summary>When a task's jobs read their inputs, and when other tasks can see their outputs.</summary>
public enum Communication
{
    /// <summary>Each read and write happens at its place in the task's body.</summary>
    Direct,

    /// <summary>A job reads all its inputs when it starts, and writes all its outputs when it ends.</summary>
    Implicit,

    /// <summary>
    /// A job reads all its inputs at its release, and writes all its outputs at its deadline. The flow of data then
    /// does not depend on the schedule, as long as every deadline is met.
    /// </summary>
    LogicalExecutionTime,
}
