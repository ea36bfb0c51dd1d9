namespace CompDse.Cli;

// The what-if options about tasks, topics and the queues of channels.
internal sealed partial class WhatIf
{
    private static WhatIf[] OfTasks() =>
        [
            OfDesign(
                "--duration TIME",
                "The simulated time of a run with tasks, as in 10s.",
                Design.RunDuration,
                TextOptions.Time
            ),
            OfTask(
                "--period TASK=TIME",
                "The period, or a sporadic task's shortest gap.",
                task => task.Period,
                TextOptions.Time,
                HasPeriod
            ),
            OfTask(
                "--offset TASK=TIME",
                "The time of the first release.",
                task => task.Offset,
                TextOptions.Time,
                task => task.Release != ReleaseKind.Triggered
            ),
            OfTask(
                "--jitter TASK=TIME",
                "The longest random delay of a periodic release.",
                task => task.Jitter,
                TextOptions.Time,
                task => task.Release == ReleaseKind.Periodic
            ),
            OfTask(
                "--deadline TASK=TIME",
                "The limit on the time from a job's release to its end.",
                task => task.Deadline,
                TextOptions.Time,
                _ => true
            ),
            OfTask(
                "--activation-limit TASK=N",
                "The number of unfinished jobs at which a release is skipped.",
                task => task.ActivationLimit,
                ParseWhole,
                HasPeriod
            ),
            OfTask(
                "--communication TASK=RULE",
                "When its jobs read and write: direct, implicit or let.",
                task => task.Communication,
                ParseCommunication,
                HasBody
            ),
            OfTask(
                "--preemptive TASK=ANSWER",
                "Whether a job that has started can lose its core: yes or no.",
                task => task.Preemptive,
                ParseAnswer,
                HasBody
            ),
            Create(
                "--workers PROCESS=N",
                "The number of jobs that a process of tasks runs at once.",
                ProcessNames,
                (name, _) => Process.Named(name).Workers,
                (text, _) => ParseWhole(text),
                wildcardSubjects: (design, names) =>
                    design.Workload.TaskSet.Tasks.Where(HasBody).Select(task => task.Process).Intersect(names)
            ),
            Create(
                "--capacity QUEUE=N",
                "The messages that each queue of a topic holds, or a channel SOURCE->TARGET.",
                design => TopicNames(design).Concat(design.Workload.Channels.Select(Measures.NameOf)),
                CapacityOf,
                (text, _) => ParseWhole(text),
                wildcardSubjects: (design, names) =>
                    QueuedTopicNames(design)
                        .Concat(ChannelsBetweenProcesses(design).Select(Measures.NameOf))
                        .Intersect(names)
            ),
            Create(
                "--when-full TOPIC=RULE",
                "What a full queue does: block, drop-oldest or drop-newest.",
                TopicNames,
                (name, _) => Topic.Named(name).WhenFull,
                (text, _) => ParseChoice("rule", text, TaskWords.RulesWhenFull),
                wildcardSubjects: (design, names) => QueuedTopicNames(design).Intersect(names)
            ),
            OfDesign(
                "--input-rate PERCENT",
                "Scale the rate of the environment's input, as in 200%.",
                Design.InputRate,
                Ratio.Parse
            ),
        ];

    /// <summary>
    /// Makes an option about a task. A wildcard stands for the tasks that <paramref name="suits"/> accepts.
    /// </summary>
    private static WhatIf OfTask<T>(
        string usage,
        string help,
        Func<RealTimeTask, Parameter<T>> parameterOf,
        Func<string, T> parse,
        Func<TaskSpec, bool> suits
    ) =>
        Create(
            usage,
            help,
            design => TaskNames(design, _ => true),
            (name, _) => parameterOf(RealTimeTask.Named(name)),
            (text, _) => parse(text),
            wildcardSubjects: (design, names) => TaskNames(design, suits).Intersect(names)
        );

    private static bool HasPeriod(TaskSpec task) => task.IsClocked || task.Release == ReleaseKind.Timer;

    private static bool HasBody(TaskSpec task) => task.Release != ReleaseKind.Timer;

    private static IEnumerable<string> TaskNames(Design design, Func<TaskSpec, bool> suits)
    {
        var versionsByName = design.Workload.TaskSet.Tasks.GroupBy(task => task.Name);
        return versionsByName.Where(versions => versions.All(suits)).Select(versions => versions.Key);
    }

    private static IEnumerable<string> TopicNames(Design design) =>
        design.Workload.TaskSet.Topics.Select(topic => topic.Name);

    private static IEnumerable<string> QueuedTopicNames(Design design) =>
        design.Workload.TaskSet.Topics.Where(topic => !topic.IsLastValue).Select(topic => topic.Name);

    private static IEnumerable<Channel> ChannelsBetweenProcesses(Design design) =>
        design.Workload.Channels.Where(channel => channel.Source is Process && channel.Target is Process);

    private static Parameter<int> CapacityOf(string queue, Design design) =>
        TopicNames(design).Contains(queue) ? Topic.Named(queue).Capacity : Measures.FindChannel(design, queue).Capacity;

    private static Communication ParseCommunication(string text) => ParseChoice("rule", text, TaskWords.Communications);

    private static bool ParseAnswer(string text) => ParseChoice("answer", text, [("yes", true), ("no", false)]);

    private static T ParseChoice<T>(string kind, string text, (string Word, T Value)[] choices)
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        var index = Array.IndexOf(words, text);
        if (index < 0)
            throw Spelling.Unknown(kind, text, words, $"Choose {string.Join(", ", words)}.");
        return choices[index].Value;
    }
}
