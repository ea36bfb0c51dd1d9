namespace CompDse.Traces.Following;

/// <summary>A send, a receive, or the setting or handling of a timer, as the execution trace will have it.</summary>
/// <param name="Start">The start in nanoseconds.</param>
/// <param name="End">The end in nanoseconds.</param>
/// <param name="Class">Which kind of call it is.</param>
/// <param name="Function">The system call, or a word for what else caused it.</param>
/// <param name="Link">The link that pairs a send or a receive. A timer has none.</param>
/// <param name="Amount">A message's bytes or a timer's nanoseconds.</param>
internal readonly record struct RecordedCall(
    long Start,
    long End,
    CallClass Class,
    string Function,
    Link? Link,
    long Amount = 0
)
{
    /// <summary>
    /// For a write to a stream, how many bytes the stream holds when this write is the last of them; 0 if the link's
    /// size applies.
    /// </summary>
    public int Capacity { get; init; }

    /// <summary>
    /// The id of the timer that the call sets or handles. It is one of the <see cref="InferredIds"/>.
    /// </summary>
    public string TimerId { get; init; } = InferredIds.Timer;

    /// <summary>The bytes that the call's stream holds, or 0 if the call is no part of a stream.</summary>
    public int StreamCapacity => Capacity > 0 ? Capacity : Link?.Root.Capacity ?? 0;
}

/// <summary>The start or the end of a call, each of which becomes an execution record.</summary>
internal readonly record struct CallEdge(long Time, bool IsEnd, RecordedCall Call);
