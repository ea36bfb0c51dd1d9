namespace CompDse.Traces;

/// <summary>One uninterrupted time of a process on a core, with the waits in the run queue that border on it.</summary>
/// <param name="Process">The process that ran.</param>
/// <param name="Core">The core's number.</param>
/// <param name="Time">When the process ran.</param>
/// <param name="ReadySince">The start of the wait in the run queue just before the turn, if there was one.</param>
/// <param name="WasWoken">Whether that wait began with a wake-up, and not with a preemption.</param>
/// <param name="ReadyUntil">
/// The end of the wait in the run queue just after the turn, if the process was preempted.
/// </param>
internal sealed record CoreTurn(
    TracedProcess Process,
    int Core,
    Period Time,
    long? ReadySince,
    bool WasWoken,
    long? ReadyUntil
)
{
    public static IEnumerable<CoreTurn> AllOf(TracedProcess process)
    {
        var intervals = process.Intervals;
        for (var index = 0; index < intervals.Count; index++)
        {
            var interval = intervals[index];
            if (!interval.IsRunning)
                continue;

            var wasReady = TouchesNext(index - 1) && !intervals[index - 1].IsRunning;
            var isPreempted = TouchesNext(index) && !intervals[index + 1].IsRunning;
            yield return new(
                process,
                interval.Core,
                new(interval.Start, interval.End),
                ReadySince: wasReady ? intervals[index - 1].Start : null,
                WasWoken: wasReady && !TouchesNext(index - 2),
                ReadyUntil: isPreempted ? intervals[index + 1].End : null
            );
        }

        bool TouchesNext(int index) =>
            index >= 0 && index + 1 < intervals.Count && intervals[index].End == intervals[index + 1].Start;
    }
}
