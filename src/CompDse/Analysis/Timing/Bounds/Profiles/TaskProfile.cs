namespace CompDse;

/// <summary>
/// What one job of a task can need, in picoseconds. A segment is a run of steps on a core between two suspensions, and
/// a suspension is a sleep or a step on an accelerator.
/// </summary>
internal sealed class TaskProfile
{
    public TaskProfile(Design design, TaskNode node, ProcessProfile process)
    {
        Node = node;
        Process = process;
        Settings = design.SettingsOf(node.Spec);
        Steps = Array.ConvertAll(node.Steps, step => StepProfile.Of(node, step, process));
        Obstacle = FindWait(design);
        foreach (var step in Steps)
        {
            Obstacle ??= step.Most.Reason ?? step.MostSleep.Reason;
            LeastTime = Saturating.Add(LeastTime, step.LeastSleep, step.Least);
        }

        AddUpSegments();
        AddCriticalSections();
    }

    public TaskNode Node { get; }

    public ProcessProfile Process { get; }

    public TaskSettings Settings { get; }

    public StepProfile[] Steps { get; }

    /// <summary>Why nothing bounds the time for which a job takes its worker, or null.</summary>
    public string? Obstacle { get; }

    /// <summary>The shortest time for which a job takes its worker.</summary>
    public long LeastTime { get; }

    /// <summary>The longest time for which a job works on a core.</summary>
    public long CoreTime { get; private set; }

    public int Segments { get; private set; }

    public int Suspensions { get; private set; }

    /// <summary>The longest time for which a job keeps its core from a more urgent job.</summary>
    public WorstTime Blocking { get; private set; }

    /// <summary>
    /// The longest blocking by a segment whose first step may take no time. Such a segment has begun as soon as it has
    /// a core, even if a more urgent job wants that core at the same instant.
    /// </summary>
    public long InstantBlocking { get; private set; }

    public string Name => Node.Name;

    public bool HasLogicalExecutionTime => Settings.Communication == Communication.LogicalExecutionTime;

    /// <summary>Whether a more urgent job can displace the task's jobs at any time.</summary>
    public bool IsFullyPreemptive => Settings.IsPreemptive && !Array.Exists(Node.Steps, step => step.IsCritical);

    public bool MayEndWithoutWork => Steps[^1].Least == 0;

    /// <summary>The shortest time from a job's release to one of the writes in <see cref="TaskNode.Writes"/>.</summary>
    public long EarliestWrite(int position)
    {
        if (HasLogicalExecutionTime)
            return Settings.Deadline!.Value;
        if (Settings.Communication == Communication.Implicit)
            return LeastTime;

        var time = 0L;
        var writesDone = 0;
        for (var step = 0; writesDone <= position; step++)
        {
            time = Saturating.Add(time, Steps[step].LeastSleep, Steps[step].Least);
            writesDone += Node.Steps[step].Writes.Length;
        }

        return time;
    }

    /// <summary>The longest time from a job's release to its outputs, given a bound on its response time.</summary>
    public WorstTime LatestOutput(WorstTime response) =>
        HasLogicalExecutionTime ? WorstTime.Max(response, Settings.Deadline!.Value) : response;

    private string? FindWait(Design design)
    {
        var graph = design.TaskGraph;
        foreach (var step in Node.Steps)
        {
            if (step.AwaitedInbox != JobStep.NoInbox)
                return NoBound.WaitingRead(Name, graph.Topics[graph.Inboxes[step.AwaitedInbox].Topic].Name);
        }

        foreach (var write in Node.Writes)
        {
            var topic = graph.Topics[graph.Outlets[write.Outlet].Topic];
            if (topic.Inboxes.Count > 0 && design.QueueOf(topic).Blocks)
                return NoBound.WaitingWrite(Name, topic.Name);
        }

        return null;
    }

    private void AddUpSegments()
    {
        var first = 0;
        for (var index = 0; index < Steps.Length; index++)
        {
            if (Node.Steps[index].Sleep is null && !Steps[index].IsOffloaded)
                continue;

            Suspensions++;
            AddSegment(Steps.AsSpan(first..index));
            first = Steps[index].IsOffloaded ? index + 1 : index;
        }

        AddSegment(Steps.AsSpan(first));
    }

    /// <summary>
    /// Critical steps that follow each other block as one. The step before them may end at the very instant at which a
    /// more urgent job wants the core.
    /// </summary>
    private void AddCriticalSections()
    {
        WorstTime length = 0;
        foreach (var (step, profile) in Node.Steps.Zip(Steps))
        {
            length = step.IsCritical ? length + profile.Most : 0;
            Blocking = WorstTime.Max(Blocking, length);
            InstantBlocking = Math.Max(InstantBlocking, length.Time);
        }
    }

    private void AddSegment(ReadOnlySpan<StepProfile> steps)
    {
        if (steps.IsEmpty)
            return;

        WorstTime length = 0;
        foreach (var step in steps)
            length += step.Most;

        Segments++;
        CoreTime = Saturating.Add(CoreTime, length.Time);
        if (Settings.IsPreemptive)
            return;

        Blocking = WorstTime.Max(Blocking, length);

        // After a wait for a queue or a change of core, any of the steps can be the first.
        foreach (var step in steps[..^1])
        {
            if (step.Least == 0)
                InstantBlocking = Math.Max(InstantBlocking, length.Time);
        }
    }
}
