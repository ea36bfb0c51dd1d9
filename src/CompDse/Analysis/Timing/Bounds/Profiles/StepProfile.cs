namespace CompDse;

/// <summary>The picoseconds that one step of a task can take, rounded as the engine rounds them.</summary>
/// <param name="Processors">The mask of <see cref="StepPlacement"/>.</param>
/// <param name="IsOffloaded">Whether an accelerator does the work.</param>
/// <param name="Least">The shortest time of the work.</param>
/// <param name="Most">The longest time of the work.</param>
internal readonly record struct StepProfile(ulong Processors, bool IsOffloaded, long Least, WorstTime Most)
{
    /// <summary>The shortest time of the sleep before the work, with the host's timer latency.</summary>
    public long LeastSleep { get; init; }

    /// <summary>The longest time of that sleep.</summary>
    public WorstTime MostSleep { get; init; }

    public static StepProfile Of(TaskNode task, JobStep step, ProcessProfile process)
    {
        var host = process.Host;
        var processors = StepPlacement.OfStep(task, step, host, process.Settings.Affinity);
        var profile = new StepProfile(processors, IsOffloaded: step.Accelerator is not null, Least: 0, Most: 0);
        if (step.Sleep is { } sleep)
        {
            var latency = host.Scheduler.Spec.TimerLatency;
            var longest = sleep.Most ?? WorstTime.None(NoBound.OpenEndedSleep(task.Name));
            profile = profile with { LeastSleep = Saturating.Add(sleep.Least, latency), MostSleep = longest + latency };
        }

        if (step.Work is not { } work)
            return profile;

        var allowed = new AffinityMask(processors);
        var first = 0;
        while (!allowed.Allows(first))
            first++;

        var cycles = work.SamplerOn(host.KindOf(first))!;
        var frequency = host.FrequencyOf(first);
        for (var other = first + 1; other < host.ProcessorCount; other++)
        {
            if (allowed.Allows(other) && !IsLikeFirst(other))
                return profile with { Most = WorstTime.None(NoBound.UnequalProcessors(task.Name)) };
        }

        return profile with
        {
            Least = TimeOf(cycles.Least),
            Most = cycles.Most is { } most ? TimeOf(most) : WorstTime.None(NoBound.OpenEndedWork(task.Name)),
        };

        bool IsLikeFirst(int processor) =>
            host.FrequencyOf(processor) == frequency && cycles.Equals(work.SamplerOn(host.KindOf(processor)));

        long TimeOf(long count) => Picoseconds.Round(count * process.Settings.Work * Picoseconds.PerCycle(frequency));
    }
}
