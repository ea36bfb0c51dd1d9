namespace CompDse.Traces;

/// <summary>
/// The tasks of a mode's threads, and the data that they pass on. The search begins with the periodic timers and the
/// streams of messages from outside, and follows each message that a job sends to the activation that it causes.
/// </summary>
internal sealed class JobGraph
{
    /// <summary>Two threads that answer each other again and again would make a task for each round.</summary>
    private const int DeepestTask = 24;

    /// <summary>One job releases at most this many jobs in one thread. The last takes all further messages.</summary>
    private const int MostJobsOfAJob = 8;

    /// <summary>A source with less than this share of all jobs' work is housekeeping, such as a heartbeat.</summary>
    private const double NotableShare = 0.01;

    private readonly ILookup<Activation, Activation> _causedBy;
    private readonly Dictionary<int, int> _writesByEndpoint;

    public JobGraph(List<ActiveThread> threads)
    {
        var activations = threads.SelectMany(thread => thread.Activations).ToList();
        foreach (var activation in activations)
            activation.Job = null;

        _causedBy = activations.Where(activation => activation.Cause is ThreadMessage).ToLookup(SenderOf);
        _writesByEndpoint = threads
            .SelectMany(thread => thread.Process.Calls)
            .Where(call => call is { Class: CallClass.Send, Pairing: Pairing.Environment })
            .CountBy(call => call.Target)
            .ToDictionary();
        foreach (var thread in threads)
        {
            AddTimerTasks(thread);
            AddInputTasks(thread);
        }

        // The list grows while it is walked.
        for (var index = 0; index < Tasks.Count; index++)
            AddTasksReleasedBy(Tasks[index]);
    }

    /// <summary>The tasks, each after the task that releases it.</summary>
    public List<InferredTask> Tasks { get; } = [];

    public List<DataPassing> Passings { get; } = [];

    public static ThreadMessage MessageOf(Activation activation) => (ThreadMessage)activation.Cause!;

    /// <summary>The tasks of the sources that release a notable share of the work.</summary>
    public HashSet<InferredTask> NotableTasks()
    {
        var least = NotableShare * Tasks.Sum(task => task.Cycles);
        var notable = Tasks.GroupBy(task => task.Source).Where(tasks => tasks.Sum(task => task.Cycles) >= least);
        return [.. notable.SelectMany(tasks => tasks)];
    }

    private static Activation SenderOf(Activation caused) =>
        MessageOf(caused).Sender.ActivationAt(MessageOf(caused).Time);

    private void AddTimerTasks(ActiveThread thread)
    {
        var released = thread.Activations.Where(activation => activation.Cause is TimerExpiry);
        foreach (var ofTimer in released.GroupBy(activation => ((TimerExpiry)activation.Cause!).Timer.Number))
        {
            var task = new InferredTask(thread)
            {
                Timer = thread.Process.PeriodicTimers.All[ofTimer.Key],
                LastExpiry = ((TimerExpiry)ofTimer.Last().Cause!).Time,
            };
            AddSourceTask(task, ofTimer, activation => ((TimerExpiry)activation.Cause!).Time);
        }
    }

    // A peer that gets answers may wait for them, so only a peer that gets hardly any keeps its own times.
    private void AddInputTasks(ActiveThread thread)
    {
        var released = thread.Activations.Where(activation => activation.Cause is OutsideMessage);
        foreach (var ofEndpoint in released.GroupBy(activation => ((OutsideMessage)activation.Cause!).Address))
        {
            var answers = _writesByEndpoint.GetValueOrDefault(ofEndpoint.Key);
            if (ofEndpoint.Count() >= InferredTask.FewestJobs && 2 * answers < ofEndpoint.Count())
                AddSourceTask(new(thread), ofEndpoint, activation => activation.Start);
        }
    }

    private void AddSourceTask(InferredTask task, IEnumerable<Activation> activations, Func<Activation, long> releaseOf)
    {
        foreach (var activation in activations)
        {
            var job = new InferredJob(task, releaseOf(activation), parent: null);
            job.Add(activation);
            task.Jobs.Add(job);
        }

        Tasks.Add(task);
    }

    private void AddTasksReleasedBy(InferredTask writer)
    {
        if (writer.Depth == DeepestTask)
            return;

        var caused = writer.Jobs.SelectMany(job => job.Activations).SelectMany(activation => _causedBy[activation]);
        foreach (var inThread in caused.GroupBy(activation => activation.Thread).OrderBy(group => group.Key.Index))
        {
            var byParent = inThread.OrderBy(activation => activation.Start).GroupBy(part => SenderOf(part).Job!);
            var jobs = byParent.SelectMany(parts => SplitIntoJobs(parts.Key, parts).Index());
            foreach (var ofOrdinal in jobs.GroupBy(job => job.Index, job => job.Item))
            {
                if (ofOrdinal.Count() >= InferredTask.FewestJobs)
                    AddReleasedTask(writer, inThread.Key, [.. ofOrdinal]);
            }
        }
    }

    /// <summary>
    /// Messages that a job sends one after another release one job, as when a message is read in several parts. Work
    /// between two messages makes the second release a job of a further task, which may overlap that work.
    /// </summary>
    private static List<CausedJob> SplitIntoJobs(InferredJob parent, IEnumerable<Activation> parts)
    {
        var jobs = new List<CausedJob>();
        var previous = long.MinValue;
        foreach (var part in parts)
        {
            var sent = MessageOf(part).Time;
            var followsWork =
                jobs.Count == 0 || parent.Task.Thread.Timeline.Running(previous, sent) > Overheads.LongestDispatch;
            if (followsWork && jobs.Count < MostJobsOfAJob)
                jobs.Add(new(parent, []));

            jobs[^1].Parts.Add(part);
            previous = Math.Max(previous, sent);
        }

        return jobs;
    }

    private void AddReleasedTask(InferredTask writer, ActiveThread thread, List<CausedJob> caused)
    {
        var messages = caused.SelectMany(job => job.Parts).Select(MessageOf).ToList();
        var bytes = (long)Math.Ceiling((double)messages.Sum(message => message.Bytes) / caused.Count);
        var isWithinProcess = thread.SharesMemoryWith(writer.Thread);
        var task = new InferredTask(thread);
        task.Trigger = new(writer, task, DataUse.Release)
        {
            Bytes = bytes,

            // A thread may wake another with one byte in a pipe, and leave the data in memory.
            IsInMemory = messages.TrueForAll(message => message.Bytes <= (isWithinProcess ? 1 : 0)),
        };

        foreach (var (parent, parts) in caused)
        {
            var job = new InferredJob(task, release: parts.Max(part => MessageOf(part).Time), parent);
            parts.ForEach(job.Add);
            task.Jobs.Add(job);
            task.Trigger.WrittenAt.Add(parent, job.Release);
        }

        Tasks.Add(task);
        Passings.Add(task.Trigger);
    }

    /// <summary>The activations of one job, and the job whose messages have caused them.</summary>
    private sealed record CausedJob(InferredJob Parent, List<Activation> Parts);
}
