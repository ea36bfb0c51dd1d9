namespace CompDse.Traces;

/// <summary>
/// Says what the inferred jobs rest on, and where <c>jobs.json</c> names what the traces do not have.
/// </summary>
internal static class JobAssumptions
{
    /// <summary>A timer that runs for less than this share of the rest of its trace has been stopped early.</summary>
    private const double UsualLife = 0.9;

    private const string Queues =
        "the sizes of queues in memory. Each queue of an inferred task holds as many messages as it did in the trace, "
        + "and then drops the oldest. If 'compdse timing' shows drops, give the queue its real capacity.";

    private const string Locks = "waits for mutexes between inferred jobs, whose work is only what one trace showed.";

    public static void Report(JobModel model, List<DataPassing> assumedValues, ModeTasks tasks, TracedMode mode)
    {
        tasks.Unmodelled.Add(model.Passings.Exists(JobModel.HasAssumedQueue) ? Queues : Locks);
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
