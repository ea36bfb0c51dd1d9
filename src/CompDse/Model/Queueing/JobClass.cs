namespace CompDse;

/// <summary>Jobs that have the same source and take the same route. A class is identified by its name.</summary>
public sealed class JobClass
{
    private const int LargestPopulation = Limits.JobsInANetwork / 2;

    private JobClass(string name, JobSource source, int population, Distribution? gap = null)
    {
        Name = Names.Checked(name, "job class");
        Source = source;
        Population = population;
        TimeAtSource = gap;
    }

    /// <summary>The name, which is unique among a network's classes.</summary>
    public string Name { get; }

    /// <summary>The mean time from a job's start to the end of its route.</summary>
    public Measure<Duration> ResponseTime => new(MeasureKind.ResponseTime, subject: Name);

    /// <summary>The number of jobs that end in a second.</summary>
    public Measure<double> Throughput => new(MeasureKind.Throughput, subject: Name);

    internal JobSource Source { get; }

    /// <summary>The number of jobs that wait at the class's source when a run begins.</summary>
    internal int Population { get; }

    /// <summary>
    /// The time that a job waits at its source: the time between two arrivals of an open class, or the think time of a
    /// closed class. It is null if the class has no source.
    /// </summary>
    internal Distribution? TimeAtSource { get; }

    /// <summary>
    /// A class whose jobs other jobs <see cref="ControlFlow{TSelf}.Start"/>. It also serves to measure any class that
    /// has this name.
    /// </summary>
    public static JobClass Named(string name) => new(name, JobSource.None, population: 0);

    /// <summary>A single job that starts at time zero. A run ends when all such jobs have ended.</summary>
    public static JobClass Once(string name) => new(name, JobSource.Once, population: 1, Duration.Zero);

    /// <summary>Jobs that arrive from outside, <paramref name="interval"/> apart, and leave when they end.</summary>
    public static JobClass Open(string name, Distribution interval)
    {
        var takesTime = interval.MeanPicoseconds >= 1;
        if (!takesTime)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the jobs of '{name}' cannot arrive without time between them. Give an interval above zero."
            );
        }

        return new(name, JobSource.Open, population: 1, interval);
    }

    /// <summary>
    /// A number of jobs that each start again when they have ended. Their <paramref name="thinkTime"/> before a start
    /// is not part of the response time.
    /// </summary>
    public static JobClass Closed(string name, int population, Distribution? thinkTime = null)
    {
        if (population is < 1 or > LargestPopulation)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{name}' cannot have {population} jobs. Give it 1 to {LargestPopulation}."
            );
        }

        return new(name, JobSource.Closed, population, thinkTime ?? Duration.Zero);
    }

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
