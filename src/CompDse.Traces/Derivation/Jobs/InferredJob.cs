namespace CompDse.Traces;

/// <summary>
/// What one thread did for one expiry of a timer, or for one job of another thread. Times are nanoseconds.
/// </summary>
/// <param name="task">The job's task.</param>
/// <param name="release">When the timer expired, or when the other job sent its last message to this job.</param>
/// <param name="parent">That other job.</param>
internal sealed class InferredJob(InferredTask task, long release, InferredJob? parent)
{
    public InferredTask Task => task;

    public long Release => release;

    public InferredJob? Parent { get; set; } = parent;

    /// <summary>The job of the task's source from which this job follows.</summary>
    public InferredJob First => Parent?.First ?? this;

    /// <summary>The activations in order of time. Those of other jobs may lie between them.</summary>
    public List<Activation> Activations { get; } = [];

    public long Start => Activations[0].Start;

    public long End => Activations[^1].End;

    /// <summary>When the job first had a core.</summary>
    public long FirstRun =>
        SortedTimes.FirstTime(Start, End, time => task.Thread.Timeline.Running(Start, time + 1) > 0);

    public long Cycles => CyclesBetween(Start, End);

    public long RunningTime => Activations.Sum(part => task.Thread.Timeline.Running(part.Start, part.End));

    public int Sends =>
        Activations.Sum(part => task.Thread.SendsBefore(part.End) - task.Thread.SendsBefore(part.Start));

    public void Add(Activation activation)
    {
        Activations.Add(activation);
        activation.Job = this;
    }

    public long CyclesBetween(long from, long to) =>
        Activations.Sum(part => task.Thread.Timeline.Cycles(Math.Max(from, part.Start), Math.Min(to, part.End)));

    /// <summary>The length of the job's sleeps that begin between two times.</summary>
    public long SleepBetween(long from, long to) =>
        Activations
            .SelectMany(part => part.Sleeps)
            .Where(sleep => sleep.Start >= from && sleep.Start < to)
            .Sum(sleep => sleep.Length);
}
