using static CompDse.StatementText;

namespace CompDse;

/// <summary>Makes the statements of an outline that <see cref="TaskSetReader"/> reads.</summary>
internal sealed class TaskSetWriter(SamplerWriter samplers)
{
    private const string BodyIndent = "  ";

    /// <summary>The kinds of core and accelerator that the tasks' work names, in ordinal order.</summary>
    public static IEnumerable<string> KindsIn(TaskSet set)
    {
        var events = set.Tasks.SelectMany(task => task.Body).ToList();
        var ofCores = events.SelectMany(next => next.Work?.ByKind.Keys ?? []);
        var ofAccelerators = events.Select(next => next.Accelerator).OfType<string>();
        return ofCores.Union(ofAccelerators).Order(StringComparer.Ordinal);
    }

    public static string ChainLine(ChainSpec chain) =>
        Line(
            "chain",
            [chain.Name, .. chain.Members],
            ("reaction-limit", Time(chain.ReactionLimit)),
            ("age-limit", Time(chain.AgeLimit))
        );

    public string TopicLine(TopicSpec topic)
    {
        var queue = topic.IsLastValue ? QueueLimit.None : topic.Queue;
        var line = Line(
            "topic",
            [topic.Name],
            ("keeps", topic.IsLastValue ? "last-value" : null),
            ("capacity", queue.IsBounded ? Number(queue.Capacity) : null),
            ("when-full", queue == QueueLimit.None ? null : TaskWords.RulesWhenFull.WordFor(queue.WhenFull)),
            ("input-size", SizeUnlessZero(topic.InputBytes))
        );
        return topic.InputInterval is { } interval
            ? $"{line} input={samplers.FormatTimes(interval, topic.Name)}"
            : line;
    }

    /// <summary>The statement of a task, and one for each event of its body.</summary>
    public IEnumerable<string> TaskLines(TaskSpec task) =>
        [TaskLine(task), .. task.Body.Select(next => BodyIndent + BodyLine(next, task.Name))];

    private static string? SizeUnlessZero(long bytes) => bytes == 0 ? null : UnitScale.Size.Format(bytes);

    private string TaskLine(TaskSpec task)
    {
        var settings = task.Settings;
        var isSporadic = task.Release == ReleaseKind.Sporadic;
        var isDirect = settings.Communication == Communication.Direct;
        var line = Line(
            "task",
            [task.Name, TaskWords.Releases.WordFor(task.Release), .. task.Triggers.Select(topic => topic.Name)],
            ("process", task.Process == task.Name ? null : task.Process),
            ("mode", task.Mode),
            ("number", task.Release == ReleaseKind.Timer ? Number(task.Timer) : null),
            ("period", isSporadic ? null : TimeUnlessZero(settings.Period)),
            ("gap", isSporadic ? Time(settings.Period) : null),
            ("offset", TimeUnlessZero(settings.Offset)),
            ("jitter", TimeUnlessZero(settings.Jitter)),
            ("deadline", Time(settings.GivenDeadline)),
            (
                "activation-limit",
                settings.ActivationLimit == TaskSettings.Unlimited ? null : Number(settings.ActivationLimit)
            ),
            ("while-waiting", settings.SkipsWhileWaiting ? "skip" : null),
            ("rank", settings.Rank == 0 ? null : Number(settings.Rank)),
            ("communication", isDirect ? null : TaskWords.Communications.WordFor(settings.Communication)),
            ("role", settings.IsBackground ? "background" : null),
            ("preemptive", settings.IsPreemptive ? null : "no")
        );
        return task.ExtraGap is { } extra ? $"{line} extra={samplers.FormatTimes(extra, task.Name)}" : line;
    }

    private string BodyLine(BodyEvent next, string task) =>
        next.Kind switch
        {
            BodyEventKind.Compute when next.IsCritical => $"critical {WorkText(next.Work!, task)}",
            BodyEventKind.Compute => $"compute {WorkText(next.Work!, task)}",
            BodyEventKind.Offload => $"offload {Token.Quote(next.Accelerator!)} {WorkText(next.Work!, task)}",
            BodyEventKind.Read => Line("read", [next.Topic!.Name]),
            BodyEventKind.Poll => Line(
                "poll",
                [next.Topic!.Name],
                ("at-most", next.MostMessages == int.MaxValue ? null : Number(next.MostMessages))
            ),
            BodyEventKind.Write => WriteLine(next, task),
            BodyEventKind.Sleep => $"sleep {samplers.FormatTimes(next.Time!, task)}",
            _ => throw new ArgumentOutOfRangeException(nameof(next), next.Kind, "The event has no statement."),
        };

    private string WriteLine(BodyEvent write, string task)
    {
        var line = Line("write", [write.Topic!.Name], ("size", SizeUnlessZero(write.Bytes)));
        return write.Count is { } count ? $"{line} count={samplers.FormatNumbers(count, task)}" : line;
    }

    private string WorkText(Work work, string task)
    {
        List<string> words = work.OnAnyCore is { } onAnyCore ? [samplers.FormatNumbers(onAnyCore, task)] : [];
        foreach (var (kind, cycles) in work.ByKind)
            words.Add($"{Token.Quote(kind)}={samplers.FormatNumbers(cycles, task)}");
        return string.Join(' ', words);
    }
}
