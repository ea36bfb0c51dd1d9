namespace CompDse.Omnet;

/// <summary>Translates what a design says of tasks, topics and the length of a run into NED parameters.</summary>
internal static class TaskParameters
{
    /// <summary>The NED files write this for a limit that is not set.</summary>
    private const string NoLimit = "0";

    /// <param name="design">A design that has been checked.</param>
    /// <param name="loaded">The state of a simulator that has loaded the design, and not run it.</param>
    public static IEnumerable<NedParameter> Of(Design design, JobState loaded)
    {
        // The module of a sporadic task applies the input rate itself, so that a user can vary it in omnetpp.ini.
        var atUsualRate = design.With(Design.InputRate, new Ratio(1));
        var graph = design.TaskGraph;
        var ofTasks = graph.Tasks.SelectMany(task => OfTask(task.Spec, atUsualRate.SettingsOf(task.Spec)));
        var topics = graph.Topics.Where(topic => topic.Spec is not null);
        var ofTopics = topics.SelectMany(topic => OfTopic(topic.Spec!, design.QueueOf(topic)));
        return OfClock(design, loaded).Concat(ofTasks).Concat(ofTopics);
    }

    /// <summary>The members of each chain. A chain that does not exist in the design's mode has none.</summary>
    public static IEnumerable<NedParameter> OfChains(Design design, ChainModules modules)
    {
        foreach (var chain in modules.Chains)
        {
            var members = design.TaskGraph.PathOf(chain).Parties.Select(party => ModuleOf(party, design.TaskGraph));
            yield return new($"{modules.ModuleOf(chain)}.members", Ned.List(members.Select(Ned.Text)), "[]");
        }
    }

    private static string ModuleOf(int party, TaskGraph graph) =>
        graph.IsTask(party)
            ? Ned.TaskModule(graph.NameOf(party))
            : Ned.Module(graph.Workload.Processes[graph.ProcessOf(party)]);

    private static IEnumerable<NedParameter> OfClock(Design design, JobState loaded)
    {
        yield return new("clock.seed", Ned.Number(design.RandomSeed), "1");
        if (design.TaskGraph.EndlessCause is null)
            yield break;

        yield return NedParameter.Flag("clock.endless", true);
        yield return NedParameter.Time("clock.duration", loaded.LeastDuration);
        if (loaded.Replayer.Unfinished > 0)
            yield return NedParameter.Time("clock.replayLimit", loaded.End.Time);
    }

    private static IEnumerable<NedParameter> OfTask(TaskSpec task, TaskSettings settings)
    {
        var module = Ned.TaskModule(task.Name);
        var isLimited = settings.ActivationLimit != TaskSettings.Unlimited;

        yield return new($"{module}.release", Ned.Text(task.Release.ToString().ToLowerInvariant()), "\"\"");
        yield return new($"{module}.timer", Ned.Number(task.Timer), "0");
        yield return NedParameter.Time($"{module}.period", settings.Period);
        yield return NedParameter.Time($"{module}.offset", settings.Offset);
        yield return NedParameter.Time($"{module}.jitter", settings.Jitter);
        yield return NedParameter.Time($"{module}.deadline", settings.GivenDeadline ?? 0);
        yield return new(
            $"{module}.activationLimit",
            isLimited ? Ned.Number(settings.ActivationLimit) : NoLimit,
            NoLimit
        );
        yield return NedParameter.Flag($"{module}.skipsWhileWaiting", settings.SkipsWhileWaiting, byDefault: false);
        yield return new($"{module}.rank", Ned.Number(settings.Rank), "0");
        yield return new($"{module}.communication", Ned.Text(NameOf(settings.Communication)), "\"direct\"");
        yield return NedParameter.Flag($"{module}.preemptive", settings.IsPreemptive, byDefault: true);
    }

    private static IEnumerable<NedParameter> OfTopic(TopicSpec topic, QueueLimit queue)
    {
        var module = Ned.TopicModule(topic.Name);
        var inputFile = topic.InputInterval is null ? "" : TaskFiles.InputPathOf(topic);

        yield return new($"{module}.capacity", queue.IsBounded ? Ned.Number(queue.Capacity) : NoLimit, NoLimit);
        yield return new($"{module}.whenFull", Ned.Text(NameOf(queue.WhenFull)), "\"block\"");
        yield return NedParameter.Flag($"{module}.lastValue", topic.IsLastValue);
        yield return new($"{module}.inputFile", Ned.Text(inputFile), "\"\"");
        yield return new($"{module}.inputSize", $"{topic.InputBytes}B", "0B");
    }

    private static string NameOf(Communication communication) =>
        communication switch
        {
            Communication.Direct => "direct",
            Communication.Implicit => "implicit",
            _ => "let",
        };

    private static string NameOf(WhenFull rule) =>
        rule switch
        {
            WhenFull.Block => "block",
            WhenFull.DropOldest => "drop-oldest",
            _ => "drop-newest",
        };
}
