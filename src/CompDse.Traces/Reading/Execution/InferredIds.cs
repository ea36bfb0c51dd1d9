namespace CompDse.Traces;

/// <summary>
/// The ids with which the recorder and the reader of kernel traces say what they have inferred of a wait. The
/// derivation of jobs reads them. An id that a program's own trace point gives has no blank as a rule, so it is not
/// mistaken for one of these.
/// </summary>
internal static class InferredIds
{
    /// <summary>
    /// A sleep, or a wait for a disk or another program. A thread has one at a time, so one id will do.
    /// </summary>
    public const string Timer = "timer";

    /// <summary>A wait for another thread or a descriptor that has timed out.</summary>
    public const string Timeout = "timed out";

    /// <summary>The first word of the id of a wake-up that has handed over a mutex.</summary>
    public const string Lock = "mutex";

    /// <summary>The first word of the id of an item, a job or room in a queue in memory.</summary>
    public const string Queue = "queue";

    private const string GridPrefix = "on grid ";

    /// <summary>The id of a thread's periodic timer of a number.</summary>
    public static string Grid(int number) => $"{GridPrefix}{number}";

    public static bool IsGrid(string id) => id.StartsWith(GridPrefix, StringComparison.Ordinal);

    public static bool IsOfQueue(string id) => id.StartsWith($"{Queue} ", StringComparison.Ordinal);

    public static bool IsLock(string id) => id.StartsWith($"{Lock} ", StringComparison.Ordinal);
}
