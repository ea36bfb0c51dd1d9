using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The clocks that do not wait for the system: those of periodic and sporadic tasks, and of the environment's input.
/// Each has one pending event.
/// </summary>
internal sealed class ReleaseClocks(JobState jobs, RunState state)
{
    private InputClock[] _inputs = [];

    public void Reset(Design design)
    {
        ReusedBuffer.EnsureLength(ref _inputs, jobs.Graph.Topics.Length);
        foreach (var topic in jobs.Graph.Topics)
        {
            if (topic.HasInput)
            {
                _inputs[topic.Index] = new()
                {
                    Draws = DrawStream.Of(design.RandomSeed, state.Replication, topic.InputDrawId),
                };
            }
        }
    }

    /// <summary>Schedules the first event of every clock.</summary>
    public void Start(ref EventCalendar calendar)
    {
        foreach (var topic in jobs.Graph.Topics)
        {
            if (topic.HasInput && topic.Inboxes.Count > 0)
                ScheduleInput(ref calendar, topic);
        }

        foreach (var node in jobs.Graph.Tasks)
        {
            if (node.Spec.IsClocked || node.Spec.Release == ReleaseKind.Once)
                ScheduleRelease(ref calendar, jobs.Tasks[node.Index]);
        }
    }

    /// <summary>Releases or skips the job of a task that is due now, and schedules the next.</summary>
    /// <returns>Whether a job was released.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Release(ref EventCalendar calendar, TaskState task)
    {
        var isSkipped =
            task.Unfinished >= task.Settings.ActivationLimit
            || (task.Settings.SkipsWhileWaiting && !task.Waiting.IsEmpty);
        if (isSkipped)
            task.NoteSkipped(releases: 1);
        else
            AddJob(ref calendar, task);

        var spec = task.Node.Spec;
        var gapBegins = spec.Release == ReleaseKind.Periodic ? task.NextDue : calendar.Now.Time;
        task.NextNumber++;
        task.NextDue = Picoseconds.AddOrNever(gapBegins, task.Settings.Period);
        if (spec.IsClocked)
            ScheduleRelease(ref calendar, task);
        return !isSkipped;
    }

    /// <summary>Schedules the environment's next message on a topic.</summary>
    public void ScheduleInput(ref EventCalendar calendar, TopicNode topic)
    {
        ref var input = ref _inputs[topic.Index];
        var drawn = topic.Spec!.InputInterval!.ValueOf(input.NextNumber, input.Draws.BitsOf(input.NextNumber));
        input.NextNumber++;

        var interval = Math.Max(1, Picoseconds.Scale(drawn, state.InputTimeFactor));
        var time = Picoseconds.AddOrNever(calendar.Now.Time, interval);
        if (time != Picoseconds.Never)
            JobEvent.ScheduleLate(ref calendar, time, JobEventKind.Input, topic.Index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddJob(ref EventCalendar calendar, TaskState task)
    {
        var job = jobs.AddJob(task.Node.Index, task.NextNumber, calendar.Now.Time);
        task.Unfinished++;
        var previous = task.Waiting.Append(job);
        if (previous != SlotQueue.None)
            jobs.Jobs[previous].Next = job;

        if (task.Settings.Communication == Communication.LogicalExecutionTime)
        {
            jobs.Chains.NoteBegin(job);
            jobs.Chains.NoteFirstRead(job, calendar.Now.Time);
            jobs.Queues.Poll(ref calendar, task.Node.Polls, job);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScheduleRelease(ref EventCalendar calendar, TaskState task)
    {
        // A jitter beyond the period could make a job overtake the one before it, so it waits for that job's release.
        var time = Math.Max(Picoseconds.AddOrNever(task.NextDue, RandomDelayOf(task)), calendar.Now.Time);
        if (time != Picoseconds.Never)
            JobEvent.ScheduleLate(ref calendar, time, JobEventKind.Release, task.Node.Index);
    }

    /// <summary>The jitter of a periodic task's next release, or the extra gap of a sporadic task's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long RandomDelayOf(TaskState task)
    {
        if (task.Settings.Jitter > 0)
            return DrawStream.Below(task.Settings.Jitter + 1, task.ReleaseDraws.BitsOf(task.NextNumber));
        if (task.Node.Spec.ExtraGap is not { } extra)
            return 0;

        var drawn = extra.ValueOf(task.NextNumber, task.ReleaseDraws.BitsOf(task.NextNumber));
        return Picoseconds.Scale(drawn, state.InputTimeFactor);
    }

    private struct InputClock
    {
        public DrawStream Draws;
        public long NextNumber;
    }
}
