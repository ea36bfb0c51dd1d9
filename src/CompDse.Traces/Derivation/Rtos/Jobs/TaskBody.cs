using System.Collections.Immutable;

namespace CompDse.Traces;

/// <summary>
/// Makes one body that has the steps of each job of a task in that job's own order. A job has an amount of zero in the
/// steps that only other jobs take.
/// </summary>
internal sealed class TaskBody
{
    /// <summary>A body with this many steps grows only by steps of a new kind.</summary>
    private const int MostSteps = 256;

    private readonly int _jobCount;
    private readonly List<BodyStep> _steps = [];

    /// <param name="jobs">The jobs that the model has, in order.</param>
    /// <param name="steps">What splits those jobs into steps.</param>
    public TaskBody(List<RtosJob> jobs, JobSteps steps)
    {
        _jobCount = jobs.Count;
        foreach (var (index, job) in jobs.Index())
            AddJob(index, steps.Of(job));
    }

    /// <summary>Whether the body became too long to keep the order of each job's steps.</summary>
    public bool HasMovedSteps { get; private set; }

    public ImmutableList<BodyEvent> Events => [.. _steps.Where(step => step.Amounts.Max() > 0).Select(ToEvent)];

    private static BodyEvent ToEvent(BodyStep step)
    {
        var (kind, amounts) = step;
        var sampler = Sampler.OfObserved(amounts);
        return kind.Event switch
        {
            BodyEventKind.Compute => new(kind.Event) { Work = new(sampler), IsCritical = kind.IsCritical },
            BodyEventKind.Sleep => new(kind.Event) { Time = sampler },
            _ => new(kind.Event)
            {
                Topic = TaskReleases.TopicOf(kind.Target!),
                Count = Array.TrueForAll(amounts, amount => amount == 1) ? null : sampler,
            },
        };
    }

    private void AddJob(int job, IEnumerable<JobStep> steps)
    {
        var place = 0;
        foreach (var (kind, amount) in steps)
        {
            place = FindPlace(kind, earliest: place);
            _steps[place].Amounts[job] += amount;
        }
    }

    /// <summary>The index of the next step of a kind, which is added if the body has none.</summary>
    private int FindPlace(StepKind kind, int earliest)
    {
        var next = _steps.FindIndex(earliest, step => step.Kind == kind);
        if (next >= 0)
            return next;

        var last = _steps.FindLastIndex(step => step.Kind == kind);
        if (last >= 0 && _steps.Count >= MostSteps)
        {
            HasMovedSteps = true;
            return last;
        }

        _steps.Add(new(kind, new long[_jobCount]));
        return _steps.Count - 1;
    }

    /// <summary>A step of the body, with each job's amount.</summary>
    private sealed record BodyStep(StepKind Kind, long[] Amounts);
}
