namespace CompDse.Traces;

/// <summary>
/// Says what the inferred jobs rest on, and where <c>jobs.json</c> names what the traces do not have.
/// </summary>
internal static class JobAssumptions
{
    /// <summary>A timer that runs for less than this share of the rest of its trace has been stopped early.</summary>
    private const double UsualLife = 0.9;

    /// <summary>A timer whose jobs have less than this share of all work may only be watching that work.</summary>
    private const double MostWorkOfAWatcher = 0.05;

    private const string Tasks =
        "the start-up and the shutdown of the threads that became tasks, and their waits for mutexes. "
        + "The tasks run for their traced time under every design, so judge a design by their response times and chains.";

    private const string Queues =
        "the sizes of queues in memory. Each queue of an inferred task holds as many messages as it did in the trace, "
        + "and then drops the oldest. If 'compdse timing' shows drops, give the queue its real capacity.";

    /// <summary>
    /// A progress report or a poll ticks for as long as other work lasts, but the model keeps its traced ticks.
    /// </summary>
    public static void ReportWatchers(JobGraph graph, ModeTasks tasks, TracedMode mode)
    {
        var allCycles = mode.Processes.Sum(process => process.Timeline.Cycles(mode.Span.Start, mode.Span.End));
        var cyclesInJobs = graph.Tasks.Sum(task => task.Cycles);
        if (cyclesInJobs > MostWorkOfAWatcher * allCycles)
            return;

        foreach (var task in graph.Tasks.Where(task => task.Timer is { } timer && InferredIds.IsGrid(timer.Id)))
        {
            var lastPeriods = task.LastExpiry - (2 * task.Timer!.Period);
            var endsWithOtherWork = mode.Processes.Exists(process =>
                process != task.Thread.Process
                && process.Timeline.Running(lastPeriods, mode.Span.End) > task.Timer.Period / 2
            );
            if (endsWithOtherWork)
            {
                tasks.Unmodelled.Add(
                    $"what stops the timer of '{task.Thread.Name}'. It does little, and may tick only until the other work "
                        + "is done. The model keeps the traced number of ticks, "
                        + "so no design ends much sooner than the trace."
                );
            }
        }
    }

    /// <summary>Reports the pairs that the user calls sampled, and that are not among the model's data.</summary>
    public static void ReportIgnoredPairs(List<DataPassing> passings, TracedMode mode)
    {
        var modelled = passings.Where(passing => passing.Use == DataUse.Sample).Select(passing => passing.Threads);
        var names = mode.Processes.Select(process => process.Name).ToHashSet();
        foreach (var (writer, reader) in mode.JobSettings.Sampled.Except(modelled))
        {
            if (names.Contains(writer) && names.Contains(reader))
            {
                var message =
                    $"sampling '{writer} -> {reader}' has no effect. Both threads need jobs, "
                    + "and the reader's jobs need a release of their own, such as a timer.";
                mode.Findings.AddVerbatim(new(ErrorCode.NoEffect, message, mode.JobSettings.Location));
            }
        }
    }

    public static void Report(JobModel model, List<DataPassing> assumedValues, ModeTasks tasks, TracedMode mode)
    {
        tasks.Unmodelled.Add(Tasks);
        if (model.Passings.Exists(JobModel.HasAssumedQueue))
            tasks.Unmodelled.Add(Queues);

        foreach (var value in assumedValues.Intersect(model.Passings))
        {
            var pair = $"{value.Writer.Thread.Name} -> {value.Reader.Thread.Name}";
            Warn(
                mode,
                $"'{value.Writer.Name}' passes nothing on, so '{value.Reader.Name}' is assumed to read its newest data "
                    + "from memory. Only chains depend on that. "
                    + $"To confirm it, write {{\"sampled\": [\"{pair}\"]}} into {JobSettings.FileName}."
            );
        }

        foreach (var task in model.NotableTasks.Where(task => task.Timer is not null))
            ReportEarlyEnd(task, model.Releases, mode);
    }

    /// <summary>The warning is about the folder of all traces, so that several runs give it only once.</summary>
    public static void Warn(TracedMode mode, string message) =>
        mode.Findings.AddVerbatim(new(ErrorCode.InferredJobs, message, mode.JobSettings.Location));

    /// <summary>A thread that one mode lacks may be in another, so the warning holds only if no mode has it.</summary>
    public static void CheckNames(TracedMode mode)
    {
        var findings = mode.Findings;
        var known = mode.Processes.Select(process => process.Name).ToList();
        foreach (var name in mode.JobSettings.NamedThreads.Distinct())
        {
            var suspicion = $"{JobSettings.FileName} {name}";
            if (known.Contains(name))
            {
                findings.Refute(suspicion);
                continue;
            }

            var unknown = Spelling.Unknown("thread", name, known).Problem.Message;
            var cause = $"the setting for '{name}' has no effect";
            findings.AddUnlessRefuted(
                suspicion,
                ErrorCode.NoEffect,
                mode.JobSettings.Location,
                cause,
                Capitalised(unknown)
            );
        }
    }

    private static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static void ReportEarlyEnd(InferredTask task, JobReleases releases, TracedMode mode)
    {
        if (releases.LifeOf(task) >= UsualLife)
            return;

        var consequence = releases.IsPeriodic(task)
            ? "In the model it runs to the end, which adds load."
            : "The task keeps its traced times, and has no period or deadline.";
        Warn(
            mode,
            $"the timer of '{task.Name}' stops well before the trace ends. {consequence} Record only the steady operation."
        );
    }
}
