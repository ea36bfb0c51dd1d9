using System.Collections.Immutable;

namespace CompDse.Traces;

/// <summary>
/// Makes the body of a task from its jobs. The work of each job is split where the job activates another task, where
/// it waits for an event, and at the ends of its critical sections.
/// </summary>
/// <param name="jobs">The jobs that the model has, in order.</param>
/// <param name="activated">The jobs of triggered tasks that these jobs activated.</param>
internal sealed class TaskBody(List<RtosJob> jobs, IEnumerable<RtosJob> activated)
{
    /// <summary>The further sections of a job count as plain work, so that a body stays short.</summary>
    private const int MostSections = 16;

    public ImmutableList<BodyEvent> Build(bool hasCriticalSections)
    {
        List<Stop> stops = [.. hasCriticalSections ? SectionEnds() : [], .. Activations(), .. Waits()];
        var depth = 0;
        var totals = TotalCycles();
        var done = new long[jobs.Count];
        List<BodyEvent> body = [];
        foreach (var stop in stops.OrderBy(stop => stop.Cycles.Average()))
        {
            // A job that does not stop here goes on to the next stop, or to its end.
            AddWork(stop.Cycles.Select((cycles, job) => Math.Clamp(cycles ?? 0, done[job], totals[job])));
            depth += stop.DepthChange;
            if (stop.Event is not null)
                body.Add(stop.Event);
        }

        AddWork(totals);
        return [.. body];

        void AddWork(IEnumerable<long> until)
        {
            var reached = until.ToArray();
            var cycles = reached.Zip(done, (end, start) => end - start).ToList();
            if (cycles.Max() > 0)
                body.Add(new(BodyEventKind.Compute) { Work = new(SamplerOf(cycles)), IsCritical = depth > 0 });
            done = reached;
        }
    }

    private static Sampler SamplerOf(List<long> values) =>
        values.TrueForAll(value => value == values[0]) ? Sampler.Constant(values[0]) : Sampler.Sequence(values);

    /// <summary>
    /// A job that the trace cuts off, or that was refused, gets at least the mean work of the others.
    /// </summary>
    private long[] TotalCycles()
    {
        var ofEnded = jobs.Where(job => job.End is not null).Select(job => (decimal)job.Cycles);
        var mean = (long)ofEnded.DefaultIfEmpty().Average();
        return [.. jobs.Select(job => job.End is null ? Math.Max(job.Cycles, mean) : job.Cycles)];
    }

    private IEnumerable<Stop> SectionEnds()
    {
        // A job that was blocked preempts at the unlock. If none ever did, the last section lasts until the job ends.
        var givesWayAtTheEnd = jobs.Exists(job => job.Sections is { IsPreemptedAfterwards: true });
        var count = jobs.Max(job => job.Sections?.Ended.Count ?? 0);
        for (var index = 0; index < Math.Min(count, MostSections); index++)
        {
            var sections = jobs.ConvertAll(job => job.Sections?.Ended.ElementAtOrDefault(index));
            yield return new(Event: null, sections.ConvertAll(section => section?.From), DepthChange: 1);
            if (givesWayAtTheEnd || index < count - 1)
                yield return new(Event: null, sections.ConvertAll(section => section?.To), DepthChange: -1);
        }
    }

    private IEnumerable<Stop> Activations()
    {
        foreach (var ofTarget in activated.GroupBy(job => job.Task))
        {
            var pointsByJob = ofTarget.Select(job => job.Activator!).ToLookup(point => point.Job);
            var counts = jobs.ConvertAll(job => (long)pointsByJob[job].Count());
            var write = new BodyEvent(BodyEventKind.Write)
            {
                Topic = TaskReleases.TopicOf(ofTarget.Key),
                Count = counts.TrueForAll(count => count == 1) ? null : SamplerOf(counts),
            };
            yield return new(write, jobs.ConvertAll(job => pointsByJob[job].FirstOrDefault()?.Cycles));
        }
    }

    /// <summary>All waits of a job become one sleep, at the place of the first.</summary>
    private IEnumerable<Stop> Waits()
    {
        var times = jobs.ConvertAll(job => job.Waited);
        if (times.Max() == 0)
            yield break;

        var sleep = new BodyEvent(BodyEventKind.Sleep) { Time = SamplerOf(times) };
        yield return new(sleep, jobs.ConvertAll(job => job.CyclesBeforeWait));
    }

    /// <summary>A place at which the work of the jobs is split.</summary>
    /// <param name="Event">What the jobs do there, if anything.</param>
    /// <param name="Cycles">The cycles after which each job comes to the place, if it does.</param>
    /// <param name="DepthChange">1 where a critical section begins, and -1 where one ends.</param>
    private sealed record Stop(BodyEvent? Event, List<long?> Cycles, int DepthChange = 0);
}
