namespace CompDse;

/// <summary>The errors and warnings that only a run of a queueing network can find.</summary>
internal static class QueueingProblems
{
    /// <summary>
    /// A queue is blamed for an unsteady run if it holds more than one in this many of the open jobs.
    /// </summary>
    private const int OpenJobsPerBlamedJob = 10;

    /// <summary>
    /// A run that was too short should measure this many jobs for each job that was left in the network.
    /// </summary>
    private const int MeasuredJobsPerOpenJob = 100;

    private const int MostWaitsListed = 5;

    public static CompDseException NoTimePassed() =>
        new(
            ErrorCode.InvalidWorkload,
            "the jobs take no time, so they have no throughput. Give a step or the class some."
        );

    public static CompDseException TimeOverflow() =>
        new(ErrorCode.TimeOverflow, "a run would take more than 106 days. Check the units, or measure fewer jobs.");

    public static CompDseException TooManySteps() =>
        new(
            ErrorCode.Deadlock,
            $"a run has taken {Limits.StepsInARun} steps without ending. "
                + "Look for a loop or a wait that never ends, or measure fewer jobs."
        );

    public static CompDseException TooManyJobs(StationState[] stations) =>
        new(
            ErrorCode.Overload,
            $"the network is unstable: more than {Limits.JobsInANetwork} jobs are in it, "
                + $"most at '{WithLongestQueue(stations)?.Station}'. Lower the rates, or add servers or tokens."
        );

    /// <summary>Explains why a replication ended with so many open jobs in the network.</summary>
    public static Problem NoSteadyState(StationState[] stations, long openJobs)
    {
        var longest = WithLongestQueue(stations);
        if (longest is not null && longest.Waiting.Count > openJobs / OpenJobsPerBlamedJob)
        {
            return new(
                ErrorCode.Overload,
                $"the network is unstable: the queue at '{longest.Station}' keeps growing. "
                    + "Lower the rate or the times, or add servers or tokens."
            );
        }

        return new(
            ErrorCode.Overload,
            $"a run is too short for a steady state, with {openJobs} jobs inside at its end. "
                + $"Measure at least {MeasuredJobsPerOpenJob * openJobs} jobs."
        );
    }

    /// <summary>Lists which classes wait for which stations when no job can move any more.</summary>
    public static CompDseException Deadlock(long now, StationState[] stations, Func<int, JobClass> classOfJob)
    {
        var waits = stations.SelectMany(state =>
            state.Waiting.Select(request => $"'{classOfJob(request.Job)}' waits for '{state.Station}'")
        );
        var listed = string.Join(", ", waits.Distinct().Take(MostWaitsListed));
        return new(
            ErrorCode.Deadlock,
            $"deadlock at {new Duration(now)}: {listed}. Send or release as often as is waited for."
        );
    }

    private static StationState? WithLongestQueue(StationState[] stations) =>
        stations.MaxBy(station => station.Waiting.Count);
}
