namespace CompDse.Traces;

/// <summary>What a step of a job does.</summary>
/// <param name="Event">Whether it computes, sleeps or writes.</param>
/// <param name="IsCritical">Whether its work is in a critical section.</param>
/// <param name="Target">The task that its write activates.</param>
internal sealed record StepKind(BodyEventKind Event, bool IsCritical = false, RtosTask? Target = null);

/// <summary>A step of one job. Its amount is cycles of work, picoseconds of sleep or a number of activations.</summary>
internal readonly record struct JobStep(StepKind Kind, long Amount);

/// <summary>
/// Splits the work of a task's jobs where they activate other tasks, where they wait for events, and at the ends of
/// their critical sections.
/// </summary>
internal sealed class JobSteps
{
    /// <summary>The further sections of a job count as plain work, so that a body stays short.</summary>
    private const int MostSections = 16;

    private readonly ILookup<RtosJob, RtosJob> _activatedByJob;
    private readonly long _meanCycles;

    /// <summary>The most sections that a job has, or 0 if the sections count as plain work.</summary>
    private readonly int _sectionCount;

    /// <summary>
    /// A job that was blocked preempts at the unlock. If none ever did, the last section lasts until the job ends.
    /// </summary>
    private readonly bool _leavesLastSection;

    /// <param name="jobs">The task's jobs that the model has.</param>
    /// <param name="activated">The jobs of triggered tasks that these jobs activated.</param>
    /// <param name="hasCriticalSections">Whether the task cannot be preempted while it holds a semaphore.</param>
    public JobSteps(List<RtosJob> jobs, IEnumerable<RtosJob> activated, bool hasCriticalSections)
    {
        var cyclesOfEnded = jobs.Where(job => job.End is not null).Select(job => (decimal)job.Cycles);
        _meanCycles = (long)cyclesOfEnded.DefaultIfEmpty().Average();
        _activatedByJob = activated.ToLookup(job => job.Activator!.Job);
        _sectionCount = hasCriticalSections ? jobs.Max(job => job.Sections?.Ended.Count ?? 0) : 0;
        _leavesLastSection = jobs.Exists(job => job.Sections is { IsPreemptedAfterwards: true });
    }

    public IEnumerable<JobStep> Of(RtosJob job)
    {
        List<Stop> stops = [.. SectionEnds(job), .. Activations(job), .. Waits(job)];
        var work = new StepKind(BodyEventKind.Compute);
        var done = 0L;
        foreach (var stop in stops.OrderBy(stop => stop.Cycles))
        {
            yield return new(work, stop.Cycles - done);
            done = stop.Cycles;
            if (stop.Step is { } step)
                yield return step;
            else
                work = work with { IsCritical = !work.IsCritical };
        }

        // A job that the trace cuts off, or that was refused, gets at least the mean work of the others.
        var total = job.End is null ? Math.Max(job.Cycles, _meanCycles) : job.Cycles;
        yield return new(work, total - done);
    }

    /// <summary>All waits of a job become one sleep, at the place of the first.</summary>
    private static IEnumerable<Stop> Waits(RtosJob job)
    {
        if (job.CyclesBeforeWait is { } cycles)
            yield return new(cycles, new JobStep(new(BodyEventKind.Sleep), job.Waited));
    }

    private IEnumerable<Stop> SectionEnds(RtosJob job)
    {
        var sections = job.Sections?.Ended ?? [];
        foreach (var (index, section) in sections.Take(Math.Min(_sectionCount, MostSections)).Index())
        {
            yield return new(section.From, Step: null);
            if (_leavesLastSection || index < _sectionCount - 1)
                yield return new(section.To, Step: null);
        }
    }

    private IEnumerable<Stop> Activations(RtosJob job)
    {
        foreach (var activated in _activatedByJob[job])
        {
            var write = new StepKind(BodyEventKind.Write, Target: activated.Task);
            yield return new(activated.Activator!.Cycles, new JobStep(write, Amount: 1));
        }
    }

    /// <summary>A place at which the work of a job is split.</summary>
    /// <param name="Cycles">The cycles after which the job comes to the place.</param>
    /// <param name="Step">What the job does there, or null where a critical section begins or ends.</param>
    private readonly record struct Stop(long Cycles, JobStep? Step);
}
