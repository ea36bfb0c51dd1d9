namespace CompDse.Traces;

/// <summary>A job had a core that a ready job of another task could have used.</summary>
/// <param name="Holder">The turn on the core.</param>
/// <param name="Waiter">The turn for which the other job was waiting.</param>
internal sealed record CoreContest(JobTurn Holder, JobTurn Waiter)
{
    /// <summary>
    /// A job that waits long is compared with only so many turns on each core, which bounds the work.
    /// </summary>
    private const int MostTurnsCompared = 100;

    /// <summary>Whether the scheduler chose the holder while the waiter was ready.</summary>
    public bool IsChoice => Holder.Start >= Waiter.ReadySince;

    /// <summary>The picoseconds for which the holder ran while the waiter was ready.</summary>
    public long Length => Math.Min(Holder.End, Waiter.Start) - Math.Max(Holder.Start, Waiter.ReadySince);

    public static IEnumerable<CoreContest> AllOf(List<TaskHistory> histories, CoreOccupancy cores) =>
        from history in histories
        from waiter in history.Turns
        where waiter.ReadySince < waiter.Start
        from core in history.Cores
        from holder in TurnsDuringWait(waiter, cores.TurnsOn(core))
        where holder.Task != waiter.Task && holder.Length > 0
        select new CoreContest(holder, waiter);

    private static IEnumerable<JobTurn> TurnsDuringWait(JobTurn waiter, List<JobTurn> turns)
    {
        // The first turn may have begun before the wait.
        var first = Math.Max(0, RtosTurn.CountBefore(turns, waiter.ReadySince) - 1);
        return turns
            .Skip(first)
            .Take(MostTurnsCompared)
            .TakeWhile(turn => turn.Start < waiter.Start)
            .Where(turn => turn.End > waiter.ReadySince);
    }
}
