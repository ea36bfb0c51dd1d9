namespace CompDse;

/// <summary>The sentences about a design's timing, which the text, the report and the summary share.</summary>
internal static class TimingNotes
{
    private const int MostReasons = 5;
    private const int MostNames = 3;

    public static string Headline(DesignTiming timing)
    {
        var design = timing.Design;
        List<string> subjects = [];
        if (timing.Tasks.Count > 0)
            subjects.Add(Wording.Count(timing.Tasks.Count, "task"));
        if (timing.Chains.Count > 0)
            subjects.Add(Wording.Count(timing.Chains.Count, "chain"));
        if (subjects.Count == 0)
            subjects.Add(Wording.Count(timing.Queues.Count, "queue"));

        var inMode = design.Workload.Modes.Count > 1 ? $" in mode '{design.Mode}'" : "";
        var runs = design.IsReplicated
            ? FormattableString.Invariant($"{design.ReplicationCount} replications (seed {design.RandomSeed})")
            : "a run";
        return $"{string.Join(" and ", subjects)}{inMode}, after {runs} of {RangeNotes.Figure(design, timing.Length)}.";
    }

    /// <summary>
    /// The sentences that say which bounds are wrong, what is overloaded, and what follows from that.
    /// </summary>
    public static IEnumerable<string> Alarms(DesignTiming timing)
    {
        foreach (var contradiction in timing.Contradictions.Take(MostReasons))
            yield return Capitalised(contradiction.Message);
        foreach (var overload in timing.Overloads.Take(MostReasons))
            yield return Capitalised(overload.Problem.Message);
        if (timing.Overloads.Count > MostReasons)
            yield return $"There are {Wording.Number(timing.Overloads.Count)} overloads in all.";
        if (timing.Instabilities.Count > 0)
            yield return "Work piles up without end, so these times and counts depend on the duration of the run.";
    }

    /// <summary>The sentence that counts the verdicts, or an empty text if there is no task.</summary>
    public static string Tally(DesignTiming timing)
    {
        if (timing.Tasks.Count == 0)
            return "";

        var ofTasks = DeadlineVerdicts.Tally(timing.Tasks.Select(task => task.Verdict));
        var ofChains = timing.ChainLimits.Select(limit => limit.Verdict).ToList();
        return ofChains.Count == 0 ? ofTasks : $"{ofTasks} {DeadlineVerdicts.Tally(ofChains, "Limits of chains")}";
    }

    /// <summary>A sentence for each verdict on the tasks' deadlines, which names the tasks that have it.</summary>
    public static IEnumerable<string> TasksByVerdict(DesignTiming timing) =>
        timing
            .Tasks.Where(task => task.Deadline is not null)
            .GroupBy(task => task.Verdict, task => task.Name)
            .OrderBy(tasks => tasks.Key)
            .Select(tasks => $"{Capitalised(MeaningOf(tasks.Key))}: {string.Join(", ", tasks)}.");

    /// <summary>All sentences, in the order in which a text has them.</summary>
    public static IEnumerable<string> All(DesignTiming timing) =>
        [$"{Headline(timing)} {Tally(timing)}".TrimEnd(), .. Alarms(timing), .. Remarks(timing)];

    /// <summary>The sentences that say what the tables lack, and how to read them.</summary>
    public static IEnumerable<string> Remarks(DesignTiming timing)
    {
        if (timing.Design.Workload.Unmodelled is { Count: > 0 } unmodelled)
        {
            var things = Wording.Count(unmodelled.Count, "thing that affects", "things that affect");
            yield return $"No deadline can be proven met, because the model leaves out {things} timing (see the warnings).";
        }

        foreach (var sentence in MissingBounds(timing))
            yield return sentence;
        foreach (var problem in timing.AbsentChains.Take(MostReasons))
            yield return $"Left out is {problem.Message}";

        var allSeries = AllSeries(timing).Select(entry => entry.Series).ToList();
        if (allSeries.Exists(series => series.Longest is { IsCutShort: true }))
            yield return "A maximum with >= is of a job or a reaction that the end of the run cut short.";
        if (timing.Runs > 1)
            yield return $"{RangeNotes.AboutMedians([timing.Runs])} Bounds, misses and verdicts are the worst of any run.";
        if (timing.Design.IsReplicated)
            yield return "Maxima and counts are the largest of any replication, and +/- is the 95% margin of a mean.";
        if (allSeries.Count > 0)
            yield return "An observed time is no guarantee: the worst case lies between it and the bound.";
    }

    /// <summary>The longest time of a series for a table, with a sign if the end of the run has cut it short.</summary>
    public static string Longest(BoundedSeries series, DesignTiming timing)
    {
        if (series.Longest is not { } longest)
            return NoValue.None.Label;

        var time = series.Max.Range is null ? longest.Time : series.Max.Value;
        return (longest.IsCutShort ? ">= " : "") + RangeNotes.Figure(timing.Design, time);
    }

    /// <summary>Says how long an instance took, and where in the runs it is.</summary>
    public static string Describe(WorstInstance instance)
    {
        var longest = instance.Longest;
        var time = (longest.IsCutShort ? "at least " : "") + RangeNotes.Figure(instance.Design, longest.Time);
        var share = instance.Task?.ShareOfDeadline is { } known
            ? $", which is {TextTable.Figure(new Ratio(known))} of its deadline"
            : "";
        var begins = instance.Task is null ? "It begins" : "The job is released";
        var replication = instance.Design.IsReplicated ? $" in replication {Wording.Number(longest.Replication)}" : "";
        return $"The longest {instance.Series.Name} is {time}{share}. {begins} at {new Duration(longest.Start)}{replication}.";
    }

    /// <summary>The capacity of a queue with its rule, such as "4, drop-oldest".</summary>
    public static string Capacity(QueueTiming queue)
    {
        if (queue.Topic.IsLastValue)
            return "last value";
        return queue.Limit.IsBounded
            ? $"{Wording.Number(queue.Limit.Capacity)}, {TaskWords.RulesWhenFull.WordFor(queue.Limit.WhenFull)}"
            : "unlimited";
    }

    /// <summary>The period of a task, or else what releases it.</summary>
    public static string Period(TaskTiming task)
    {
        if (task.Period is { } period)
            return $"{period}";
        if (task.ShortestGap is { } gap)
            return gap == Duration.Zero ? "sporadic" : $"{gap} or more";
        return task.Node.Spec.Release == ReleaseKind.Once ? "once" : "triggered";
    }

    /// <summary>Sentences for a terminal, each on a line of its own.</summary>
    public static string AsLines(IEnumerable<string> sentences) =>
        string.Concat(sentences.Select(sentence => Problem.Printable(sentence) + Environment.NewLine));

    private static string MeaningOf(DeadlineVerdict verdict) =>
        verdict == DeadlineVerdict.Undecided ? "met in every run, but not proven" : DeadlineVerdicts.NameOf(verdict);

    private static string Capitalised(string sentence) => char.ToUpperInvariant(sentence[0]) + sentence[1..];

    private static IEnumerable<(string Owner, BoundedSeries Series)> AllSeries(DesignTiming timing)
    {
        foreach (var task in timing.MostCriticalFirst)
            yield return ($"'{task.Name}'", task.Responses);
        foreach (var chain in timing.Chains)
        {
            var shareReason = chain.Reactions.Bound.Reason == chain.Ages.Bound.Reason;
            foreach (var series in chain.BothSeries)
                yield return (shareReason ? $"chain '{chain.Name}'" : $"the {series.Name}", series);
        }
    }

    private static IEnumerable<string> MissingBounds(DesignTiming timing)
    {
        var unbounded = AllSeries(timing).Where(entry => entry.Series.Bound.Time is null);
        var ownersByReason = unbounded.GroupBy(entry => entry.Series.Bound.Reason, entry => entry.Owner).ToList();
        foreach (var owners in ownersByReason.Take(MostReasons))
            yield return $"No bound for {Listed([.. owners.Distinct()])}, because {owners.Key}.";
        if (ownersByReason.Count > MostReasons)
            yield return "Further bounds are missing for other reasons, which --json gives.";
    }

    private static string Listed(List<string> names)
    {
        if (names.Count > MostNames)
            names = [.. names.Take(MostNames), $"{Wording.Number(names.Count - MostNames)} more"];
        return names.Count == 1 ? names[0] : $"{string.Join(", ", names[..^1])} and {names[^1]}";
    }
}
