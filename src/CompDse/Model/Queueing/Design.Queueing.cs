namespace CompDse;

// The designs of queueing networks.
public sealed partial class Design
{
    private const int MostMeasuredJobs = 100_000_000;

    /// <summary>
    /// How many jobs of its open and closed classes a replication measures, after its warm-up; by default 20,000.
    /// </summary>
    public static Parameter<int> MeasuredJobs { get; } =
        new("measured jobs", (design, count) => design.WithMeasuredJobs(count));

    /// <summary>A queueing network as the base of an experiment.</summary>
    public static Design Of(QueueingNetwork network) => Of(_ => network);

    /// <summary>
    /// A queueing network that is declared anew for each design point, from which it reads its
    /// <see cref="Variable{T}"/>s.
    /// </summary>
    public static Design Of(Func<Design, QueueingNetwork> network) => WithoutWorkload(new QueueingDesign(network));

    private Design WithMeasuredJobs(int count)
    {
        RequireRange(MeasuredJobs, count, least: 10, MostMeasuredJobs);
        return With(QueueingDesign.Of(this, $"'{MeasuredJobs}'") with { MeasuredJobs = count });
    }
}
