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

    public static void Report(JobModel model, List<DataPassing> assumedValues, ModeTasks tasks, Findings findings)
    {
        tasks.Unmodelled.Add(model.Passings.Exists(JobModel.HasAssumedQueue) ? Queues : Locks);
        foreach (var value in assumedValues.Intersect(model.Passings))
        {
            findings.Add(
                ErrorCode.InferredJobs,
                LocationOf(value.Reader),
                $"'{value.Writer.Name}' passes nothing on, so '{value.Reader.Name}' is assumed to read its newest data "
                    + "from memory",
                "Only chains depend on that. To confirm it or to name another reader, "
                    + $"use \"sampled\" in {JobSettings.FileName}."
            );
        }

        foreach (var task in model.NotableTasks.Where(task => task.Timer is not null))
            ReportEarlyEnd(task, model.Releases, findings);
    }

    /// <summary>A thread that one mode lacks may be in another, so the warning holds only if no mode has it.</summary>
    public static void CheckNames(TracedMode mode, Findings findings)
    {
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

    private static Location LocationOf(InferredTask task) => new(task.Thread.Process.Host.ExecutionPath);

    private static void ReportEarlyEnd(InferredTask task, JobReleases releases, Findings findings)
    {
        if (releases.LifeOf(task) >= UsualLife)
            return;

        var cause = $"the timer of '{task.Name}' stops well before the trace ends";
        var consequence = releases.IsPeriodic(task)
            ? "In the model it runs to the end, which adds load."
            : "The task keeps its traced times, and has no period or deadline.";
        findings.Add(
            ErrorCode.InferredJobs,
            LocationOf(task),
            cause,
            $"{consequence} Record only the steady operation."
        );
    }
}
