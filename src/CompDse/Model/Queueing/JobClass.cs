namespace CompDse;

internal enum JobSource
{
    /// <summary>Other jobs start them.</summary>
    None,
    Once,
    Open,
    Closed,
}

/// <summary>Jobs that come about in one way and take one route. It is known by its name.</summary>
public sealed class JobClass
{
    private JobClass(string name, JobSource source, int population, Distribution? gap = null)
    {
        Name = Names.Checked(name, "job class");
        Source = source;
        Population = population;
        Gap = gap;
    }

    /// <summary>The name, unique among a network's classes.</summary>
    public string Name { get; }

    /// <summary>The mean time from a job's start to the end of its route.</summary>
    public Measure<Duration> ResponseTime => new(MeasureKind.ResponseTime, host: Name);

    /// <summary>The jobs that end in a second.</summary>
    public Measure<double> Throughput => new(MeasureKind.Throughput, host: Name);

    internal JobSource Source { get; }

    internal int Population { get; }

    /// <summary>Between two arrivals of an open class, or between a closed one's end and its next start.</summary>
    internal Distribution? Gap { get; }

    /// <summary>
    /// A class whose jobs other jobs <see cref="ControlFlow{TSelf}.Start"/>, or any class of that name to measure.
    /// </summary>
    public static JobClass Named(string name) => new(name, JobSource.None, 0);

    /// <summary>One job that starts at zero. A run ends when all such jobs have.</summary>
    public static JobClass Once(string name) => new(name, JobSource.Once, 1, Duration.Zero);

    /// <summary>Jobs that come from outside, <paramref name="interval"/> apart, and leave.</summary>
    public static JobClass Open(string name, Distribution interval) =>
        interval.MeanPicoseconds >= 1
            ? new(name, JobSource.Open, 1, interval)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the jobs of '{name}' cannot arrive without time between them. Give an interval above zero."
            );

    /// <summary>
    /// A number of jobs that each start again when they have ended. Their <paramref name="thinkTime"/> before a start
    /// is no part of the response.
    /// </summary>
    public static JobClass Closed(string name, int population, Distribution? thinkTime = null) =>
        population is >= 1 and <= Limits.JobsInANetwork / 2
            ? new(name, JobSource.Closed, population, thinkTime ?? Duration.Zero)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{name}' cannot have {population} jobs. Give it 1 to {Limits.JobsInANetwork / 2}."
            );

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
