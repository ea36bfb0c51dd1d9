using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The state of a run with jobs, and its results afterwards. A simulator keeps it from run to run, and its buffers only
/// grow, so a warmed-up simulator allocates nothing.
/// </summary>
internal sealed class JobState
{
    public TaskGraph Graph = null!;

    /// <summary>The state of each task of the graph.</summary>
    public TaskState[] Tasks = [];

    /// <summary>The state of each step, numbered over all tasks.</summary>
    public StepState[] Steps = [];

    public Worker[] Workers = [];

    /// <summary>The kernel's view of each worker.</summary>
    public ProcessEntity[] Entities = [];

    public int WorkerCount;

    /// <summary>For each process, the index of its second worker. A last entry holds the number of workers.</summary>
    public int[] FirstExtraWorker = [];

    /// <summary>The kind of each core and accelerator, numbered over all hosts.</summary>
    public string[] KindByCore = [];

    /// <summary>The run handles the events before this moment.</summary>
    public Moment End;

    /// <summary>The picoseconds for which a run that does not end by itself lasts at least.</summary>
    public long LeastDuration;

    /// <summary>
    /// If a list is set, the jobs that overlap the window of the run's <see cref="SliceLog"/> are added to it.
    /// </summary>
    public List<EndedJob>? Log;

    public JobState(RunState state)
    {
        Queues = new(this, state);
        Chains = new(this);
        Clocks = new(this, state);
        Executor = new(this, state);
        Replayer = new(this, state);
        Ending = new(this, state);
    }

    public Pool<Job> Jobs { get; } = new();

    public MessageQueues Queues { get; }

    public ChainTracker Chains { get; }

    public ReleaseClocks Clocks { get; }

    public JobExecutor Executor { get; }

    public Replayer Replayer { get; }

    public RunEnding Ending { get; }

    /// <summary>The first of a process's workers that has no job, or <see cref="SlotQueue.None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstIdleWorker(int process)
    {
        if (Workers[process].Status == WorkerStatus.Idle)
            return process;

        for (var index = FirstExtraWorker[process]; index < FirstExtraWorker[process + 1]; index++)
        {
            if (Workers[index].Status == WorkerStatus.Idle)
                return index;
        }

        return SlotQueue.None;
    }

    /// <summary>Gives a slot to a job of a party.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddJob(int party, long number, long release)
    {
        var slot = Jobs.Add(
            new()
            {
                Party = party,
                Number = number,
                Release = release,
            }
        );
        if (slot >= Limits.WaitingAtOnce)
            throw JobProblems.TooManyJobs(this);

        return slot;
    }
}

/// <summary>What a design makes of a <see cref="JobStep"/>.</summary>
/// <param name="Processors">The cores or accelerators that can run it.</param>
/// <param name="Draws">The random bits of its work.</param>
/// <param name="FixedCycles">
/// The cycles, if they are the same for every job and every core. Most steps have such.
/// </param>
internal readonly record struct StepState(AffinityMask Processors, DrawStream Draws, long? FixedCycles);
