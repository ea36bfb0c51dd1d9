namespace CompDse.Traces;

/// <summary>The picoseconds that the scheduler takes to give a core to a job.</summary>
/// <param name="ContextSwitch">The time between the turns of two tasks.</param>
/// <param name="WakeLatency">The further time that an idle core needs.</param>
internal sealed record SchedulerCosts(long ContextSwitch, long WakeLatency)
{
    public long Total => ContextSwitch + WakeLatency;

    public static SchedulerCosts Of(RtosHost host, CoreOccupancy cores)
    {
        List<long> switches = [];
        List<long> wakes = [];
        foreach (var turns in host.Cores.Select(cores.TurnsOn))
        {
            foreach (var (previous, next) in turns.Zip(turns.Skip(1)))
            {
                if (next.ReadySince <= previous.End && next.Task != previous.Task)
                    switches.Add(next.Start - previous.End);
                else if (next.ReadySince > previous.End && next.Job.HasActivation)
                    wakes.Add(next.Start - next.ReadySince);
            }
        }

        var contextSwitch = TrimmedMean(switches);
        return new(contextSwitch, Math.Max(0, TrimmedMean(wakes) - contextSwitch));
    }

    private static long TrimmedMean(List<long> picoseconds)
    {
        var nanoseconds = picoseconds.Select(time => time / TraceTimes.PicosecondsPerNanosecond);
        return TraceTimes.ToPicoseconds(TraceTimes.TrimmedMeanNanoseconds(nanoseconds));
    }
}
