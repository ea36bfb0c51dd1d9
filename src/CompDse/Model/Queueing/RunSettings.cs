namespace CompDse;

/// <summary>How one replication of a queueing network is run.</summary>
/// <param name="Jobs">The number of jobs that are measured after the warm-up.</param>
/// <param name="Seed">The seed from which each replication's random numbers follow.</param>
internal sealed record RunSettings(int Jobs, int Seed)
{
    public static RunSettings Of(Design design) =>
        new(QueueingDesign.Of(design, "a prediction").MeasuredJobs, design.RandomSeed);

    /// <summary>The number of jobs that end before the measuring begins.</summary>
    public int WarmUp(StepGraph graph)
    {
        // The jobs of a closed class all start together, so each must have gone round before it counts.
        var closedJobs = graph.Classes.Where(jobs => jobs.Source == JobSource.Closed).Sum(jobs => jobs.Population);
        return (Jobs / 10) + (2 * closedJobs);
    }
}
