namespace CompDse;

/// <summary>
/// How one shard of an experiment is run. None of this changes its results, except that time may run out.
/// </summary>
/// <param name="Jobs">The number of threads that the user asked for, or null for one thread on each core.</param>
internal sealed record RunContext(int? Jobs)
{
    private const int MaxThreadsPerCore = 4;

    public int Threads { get; } = CountThreads(Jobs);

    public ISavedWork? Saved { get; init; }

    public Progress? Progress { get; init; }

    private static int CountThreads(int? jobs)
    {
        if (jobs < 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an experiment cannot run on {jobs} threads. Give at least 1."
            );
        }

        var cores = Environment.ProcessorCount;
        return Math.Min(jobs ?? cores, MaxThreadsPerCore * cores);
    }
}
