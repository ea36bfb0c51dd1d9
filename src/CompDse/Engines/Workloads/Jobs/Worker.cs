namespace CompDse;

/// <summary>What a <see cref="Worker"/> is doing, as far as its host's scheduler does not know.</summary>
internal enum WorkerStatus
{
    /// <summary>It has no job, or its replay has ended.</summary>
    Idle,

    /// <summary>It has a core, or waits for one.</summary>
    Runnable,

    /// <summary>It waits for a sleep, a timer or the environment.</summary>
    AwaitsTime,

    AwaitsMessage,

    /// <summary>It is a server that waits for a message from any of its clients.</summary>
    AwaitsRequest,

    /// <summary>It waits to write a topic whose queue is full.</summary>
    AwaitsRoom,
}

/// <summary>
/// A thread that runs jobs or replays events. It is one process to the kernel, with a <see cref="ProcessEntity"/> of
/// the same index. Each process of the workload is a worker, and the further workers of pools follow after all of
/// those.
/// </summary>
internal struct Worker
{
    /// <summary>The process in the workload.</summary>
    public int Process;

    public WorkerStatus Status;

    /// <summary>The slot of its job.</summary>
    public int Job;

    /// <summary>The index of its step in the body of the job's task.</summary>
    public int Step;

    /// <summary>How many of the step's writes are done.</summary>
    public int WritesDone;

    /// <summary>How many messages the write after those has sent.</summary>
    public int MessagesSent;

    /// <summary>Whether it has yet to poll the inputs of its step.</summary>
    public bool MustPoll;

    /// <summary>The picoseconds that the whole step takes on the core on which it ran last.</summary>
    public double StepTime;

    /// <summary>The inbox or the topic that it waits for.</summary>
    public int Awaited;

    /// <summary>The next worker that waits for the same inbox or topic.</summary>
    public int NextWaiting;
}
