namespace CompDse;

/// <summary>The checks of a task's values, which its description and its parameters share.</summary>
internal static class TaskRules
{
    public static long CheckedPeriod(Duration period, string task) => Positive(period, $"the period of '{task}'");

    public static long CheckedDeadline(Duration deadline, string task) =>
        Positive(deadline, $"the deadline of '{task}'");

    public static long CheckedOffset(Duration offset, string task) =>
        offset.NotNegative($"the offset of '{task}'").TotalPicoseconds;

    public static long CheckedJitter(Duration jitter, string task) =>
        jitter.NotNegative($"the jitter of '{task}'").TotalPicoseconds;

    public static int CheckedActivationLimit(int jobs, string task)
    {
        if (jobs < 1)
        {
            throw Invalid(
                $"'{task}' cannot have an activation limit of {jobs}. Give 1, to skip every late release, or more."
            );
        }

        return jobs;
    }

    public static Communication CheckedCommunication(Communication communication, string task)
    {
        if (!Enum.IsDefined(communication))
            throw Invalid($"the communication of '{task}' is unknown. Give a member of Communication.");

        return communication;
    }

    public static Sampler CheckedWriteCount(Sampler count)
    {
        if (count.HasQuantiles)
            throw Invalid("a write cannot draw its count from that distribution. Use uniform, sampled or traced.");
        if (count.Most > Limits.MessagesOfAWrite)
            throw Invalid($"a write cannot send {count.Most} messages. Give at most {Limits.MessagesOfAWrite}.");

        return count;
    }

    /// <summary>Throws if the settings make no sense for the task's kind of release or for its body.</summary>
    public static void Check(TaskSpec task, in TaskSettings settings)
    {
        var hasPeriod = task.IsClocked || task.Release == ReleaseKind.Timer;
        if (settings.Period != 0 && !hasPeriod)
            throw Invalid($"'{task.Name}' has no period, as no clock releases it. Leave the period out.");
        if (settings.Offset != 0 && task.Release == ReleaseKind.Triggered)
            throw Invalid($"'{task.Name}' has no offset, as messages release it. Leave the offset out.");
        if (settings.Jitter != 0 && task.Release != ReleaseKind.Periodic)
        {
            throw Invalid(
                $"'{task.Name}' has no jitter, as it is not a periodic task with a body. Leave the jitter out."
            );
        }

        if (settings.ActivationLimit != TaskSettings.Unlimited && !hasPeriod)
        {
            throw Invalid(
                $"'{task.Name}' has no activation limit, as no clock releases it. "
                    + "To limit the messages that wait for a task, give their topic a capacity."
            );
        }

        if (settings.SkipsWhileWaiting && !task.IsClocked)
        {
            throw Invalid(
                $"'{task.Name}' cannot skip releases, as it is not periodic or sporadic. Leave out 'while-waiting'."
            );
        }

        if (task.Release == ReleaseKind.Timer)
            CheckTimer(task, settings);
        if (settings.Communication != Communication.Direct)
            CheckCommunication(task, settings);
    }

    private static void CheckTimer(TaskSpec task, in TaskSettings settings)
    {
        if (settings.Communication != Communication.Direct || !settings.IsPreemptive)
        {
            throw Invalid(
                $"'{task.Name}' is the timer of a replayed process, whose events stay as they were traced. "
                    + "Leave out its communication and preemption."
            );
        }

        if (settings.ActivationLimit is not (1 or TaskSettings.Unlimited))
        {
            throw Invalid(
                $"'{task.Name}' is the timer of a replayed process, which either queues all late expiries or skips them. "
                    + "Give it an activation limit of 1, or none."
            );
        }
    }

    private static void CheckCommunication(TaskSpec task, in TaskSettings settings)
    {
        var waitingRead = task.Body.Find(next => next.Kind == BodyEventKind.Read && next.Waits);
        if (waitingRead is not null)
        {
            throw Invalid(
                $"'{task.Name}' reads all its inputs at once, "
                    + $"so it cannot wait for a message of '{waitingRead.Topic!.Name}'. "
                    + "Use Poll, a last-value topic, or direct communication."
            );
        }

        var hasWindow = task.IsClocked && settings.Deadline is not null;
        if (settings.Communication == Communication.LogicalExecutionTime && !hasWindow)
        {
            throw Invalid(
                "a logical execution time runs from a clock's release to the deadline, "
                    + $"but '{task.Name}' lacks one of them. "
                    + "Make it periodic, or use implicit communication."
            );
        }
    }

    private static long Positive(Duration time, string what)
    {
        if (time <= Duration.Zero)
            throw Invalid($"{what} is {time}. Give a time above zero.");

        return time.TotalPicoseconds;
    }

    private static CompDseException Invalid(string message) => new(ErrorCode.InvalidValue, message);
}
