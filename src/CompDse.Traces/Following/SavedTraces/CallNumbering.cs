namespace CompDse.Traces.Following;

/// <summary>
/// Finds out what the numbers of a trace's system calls mean. A tracer's text does not name the processor, but threads
/// sleep only in calls that can wait, and that is so in just one numbering.
/// </summary>
internal sealed class CallNumbering
{
    private static readonly Dictionary<long, SystemCall>[] Tables =
    [
        TableOf(call => call.X64),
        TableOf(call => call.Arm64),
    ];

    private readonly Dictionary<long, SystemCall>? _table;

    public CallNumbering(List<LoggedEvent> events)
    {
        var sleeps = NumbersOfSleeps(events).ToList();
        var best = Tables.MaxBy(CountWaitingCalls)!;
        _table = 2 * CountWaitingCalls(best) > sleeps.Count ? best : null;
        IsUnknown = _table is null && sleeps.Count > 0;

        int CountWaitingCalls(Dictionary<long, SystemCall> table) =>
            sleeps.Count(number => CanWait(table.GetValueOrDefault(number)));
    }

    /// <summary>Whether the trace has numbered calls, and they fit no numbering.</summary>
    public bool IsUnknown { get; }

    /// <summary>
    /// Whether to follow an event. Where calls are recorded both by number and by name, the numbers count.
    /// </summary>
    public bool Heeds(CallEvent callEvent) => (callEvent.Number is not null) == (_table is not null);

    public SystemCall? CallOf(CallEvent callEvent) =>
        callEvent.Number is { } number ? _table?.GetValueOrDefault(number) : callEvent.Call;

    private static Dictionary<long, SystemCall> TableOf(Func<SystemCall, long> numberOf) =>
        SystemCalls.All.Where(call => numberOf(call) >= 0).ToDictionary(numberOf);

    private static bool CanWait(SystemCall? call) =>
        call?.Kind
            is CallKind.Read
                or CallKind.Write
                or CallKind.Splice
                or CallKind.Poll
                or CallKind.Sleep
                or CallKind.Accept
                or CallKind.WaitForChild
                or CallKind.WaitForChildInfo;

    private static IEnumerable<long> NumbersOfSleeps(List<LoggedEvent> events)
    {
        var numberByThread = new Dictionary<int, long>();
        foreach (var (context, kernelEvent) in events)
        {
            if (kernelEvent is CallEntryEvent { Number: { } entered })
                numberByThread[context.Thread] = entered;

            var sleeps = kernelEvent is SwitchEvent change && ThreadStates.IsInterruptible(change.State);
            if (sleeps && numberByThread.Remove(context.Thread, out var number))
                yield return number;
        }
    }
}
