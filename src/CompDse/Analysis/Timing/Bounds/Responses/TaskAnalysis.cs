namespace CompDse;

/// <summary>Bounds the response time of one task, from the present bounds of all others.</summary>
internal readonly struct TaskAnalysis(SystemAnalysis system, TaskProfile task)
{
    private ProcessProfile Process => task.Process;

    public WorstTime Response()
    {
        if (FindObstacle() is { } reason)
            return WorstTime.None(reason);

        return Process.CoreCount > 1
            ? new MultiCoreAnalysis(system, task).Response()
            : new SingleCoreAnalysis(system, task).Response(system.Arrivals.ReleasesOf(task));
    }

    /// <summary>
    /// See <see cref="SystemAnalysis.ResponseWithoutJitterOf"/>. The argument holds only where the end of a job does
    /// not depend on its release, but just on how many jobs of its task are before it. Elsewhere this is the response
    /// bound.
    /// </summary>
    public long ResponseWithoutJitter(long response)
    {
        var hasFixedOrder = Process.IsOneThread && Process.Scheduler != SchedulerKind.EarliestDeadline;
        var releases = system.Arrivals.ReleasesOf(task);
        if (!hasFixedOrder || Process.CoreCount > 1 || releases.Streams is not [{ Jitter: > 0 } stream])
            return response;

        // Jobs that never meet are as fast with jitter as without.
        if (stream.CountIn(response) <= 1 || task.Node.Writes.Length == 0)
            return response;

        var steady = new SingleCoreAnalysis(system, task).Response(EventCurve.Of(new(stream.Period)));
        return Math.Min(steady.Time, response);
    }

    private string? FindObstacle()
    {
        if (Process.IsReplayed)
            return NoBound.Replayed(Process.Name);
        if (Process.Scheduler is not (SchedulerKind.Priority or SchedulerKind.EarliestDeadline or SchedulerKind.Fifo))
            return NoBound.Scheduler(Process.Host);
        if (Process.HostChargesForWakeUps)
            return NoBound.RemoteWakeUps(Process.Host);

        var reason = task.Obstacle ?? Process.Obstacle;
        foreach (var peer in Process.Tasks)
            reason ??= system.Arrivals.ReleasesOf(peer).Reason;
        return reason;
    }
}
