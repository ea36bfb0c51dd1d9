namespace CompDse;

/// <summary>One release of a task, from then until its outputs are written.</summary>
internal struct Job
{
    /// <summary>The task, or for the one job that stands for a replayed process, that process's party.</summary>
    public int Party;

    /// <summary>The slot of the task's next job that waits for a worker.</summary>
    public int Next;

    /// <summary>The job's place among the releases of its task, from which its draws follow.</summary>
    public long Number;

    public long Release;
}

/// <summary>A job for the picture of a schedule. Times are in picoseconds.</summary>
/// <remarks>
/// A job that the end of the run has cut short ends at <see cref="Picoseconds.Never"/>, and has no worker.
/// </remarks>
internal readonly record struct EndedJob(int Task, int Worker, long Release, long End);
