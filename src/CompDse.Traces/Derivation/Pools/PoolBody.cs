namespace CompDse.Traces;

/// <summary>Builds the body of a pool's task, with a traced value for each job in each event.</summary>
internal sealed class PoolBody(List<PoolJob> jobs, List<TopicSpec> topics)
{
    private readonly List<BodyEvent> _events = [];

    /// <summary>For each job, the time up to which the events so far reach.</summary>
    private readonly long[] _reached = [.. jobs.Select(job => job.Span.Start)];

    /// <param name="outputs">What the jobs write on their way.</param>
    /// <param name="done">The topic that each job writes at its end, if anybody waits for the ends.</param>
    public List<BodyEvent> Build(IEnumerable<PoolOutput> outputs, TopicSpec? done)
    {
        foreach (var output in outputs.OrderBy(MeanPlaceOf))
        {
            AddWorkUntil(index => output.Times[index]);
            _events.Add(
                new(BodyEventKind.Write)
                {
                    Topic = topics[output.Topic],
                    Bytes = output.MeanBytes,
                    Count = output.Counts.All(count => count == 1) ? null : Sampler.OfObserved(output.Counts),
                }
            );
        }

        AddWorkUntil(index => jobs[index].Span.End);
        if (done is not null)
            _events.Add(new(BodyEventKind.Write) { Topic = done });
        return _events;
    }

    private static long SleepOf(PoolJob job, long from, long to)
    {
        var nanoseconds = 0L;
        foreach (var call in job.Worker.Calls.AsSpan(job.Calls))
        {
            if (call is { Class: CallClass.Trigger, Pairing: Pairing.Paired } && call.Start >= from && call.Start < to)
                nanoseconds += call.Amount;
        }

        return TraceTimes.ToPicoseconds(nanoseconds);
    }

    /// <summary>The mean share of its work that a job has done when it writes an output.</summary>
    private double MeanPlaceOf(PoolOutput output)
    {
        var places = new List<double>();
        foreach (var (job, time) in jobs.Zip(output.Times))
        {
            var timeline = job.Worker.Timeline;
            if (time is { } written)
            {
                places.Add(
                    timeline.Running(job.Span.Start, written) / (1.0 + timeline.Running(job.Span.Start, job.Span.End))
                );
            }
        }

        return places.Average();
    }

    private void AddWorkUntil(Func<int, long?> endOf)
    {
        var cycles = new List<long>();
        var sleeps = new List<long>();
        foreach (var (index, job) in jobs.Index())
        {
            var from = _reached[index];
            var to = Math.Max(from, endOf(index) ?? from);
            cycles.Add(job.Worker.Timeline.Cycles(from, to));
            sleeps.Add(SleepOf(job, from, to));
            _reached[index] = to;
        }

        _events.Add(new(BodyEventKind.Compute) { Work = new(Sampler.OfObserved(cycles)) });
        if (sleeps.Exists(time => time > 0))
            _events.Add(new(BodyEventKind.Sleep) { Time = Sampler.OfObserved(sleeps) });
    }
}
