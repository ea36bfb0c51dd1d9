namespace CompDse.Recorder;

/// <summary>Says how much of a command's running time the probes may take. Times are nanoseconds.</summary>
internal static class ProbeBudget
{
    /// <summary>A short program may spend this much on probes, since that hardly delays its user.</summary>
    private const double Allowance = 10_000_000;

    /// <summary>The probes may have what the trace points leave of this share.</summary>
    private const double ShareOfAllTracing = 0.04;

    /// <summary>The probes may have this share even if the trace points leave nothing.</summary>
    private const double LeastShare = 0.005;

    public static bool IsSpent(double probeTime, double tracePointTime, double runningTime)
    {
        var left = (ShareOfAllTracing * runningTime) - tracePointTime;
        return probeTime > Allowance + Math.Max(left, LeastShare * runningTime);
    }
}
