using System.Runtime.InteropServices;

namespace CompDse.Traces.Following;

/// <summary>Tells a thread's waits for other threads in memory from the rest of its time.</summary>
internal static class FutexWaits
{
    private static readonly SystemCall Futex = SystemCalls.Named("futex")!;

    /// <summary>The address at which a thread waited, or null if it waited for something else than a futex.</summary>
    public static long? AddressOf(Wait wait) =>
        wait is { IsInterruptible: true, In: { } call } && call.Call == Futex ? call.Address(0) : null;

    /// <summary>The waits that a thread began between two times, and that ended.</summary>
    public static IEnumerable<Wait> Between(RecordedThread thread, long from, long to)
    {
        var waits = thread.Waits;
        var first = ~CollectionsMarshal.AsSpan(waits).BinarySearch(new BeginsFrom(from));
        for (var index = first; index < waits.Count && waits[index].From < to; index++)
        {
            if (waits[index].HasEnded)
                yield return waits[index];
        }
    }

    /// <summary>How long a thread worked, slept or waited for input between two times.</summary>
    public static long BusyTime(RecordedThread thread, long from, long to)
    {
        var otherWaits = Between(thread, from, to).Where(wait => wait.IsInterruptible && AddressOf(wait) is null);
        return thread.RunningTime(from, to) + otherWaits.Sum(wait => Math.Max(0, wait.Wake!.Time - wait.From));
    }

    public static bool HasTimedOut(Wait wait) => wait.In?.Result == -ErrorNumbers.TimedOut;

    /// <summary>A search key that sorts just before the first wait that begins at a time or later.</summary>
    private readonly struct BeginsFrom(long time) : IComparable<Wait>
    {
        public int CompareTo(Wait? other) => other!.From >= time ? -1 : 1;
    }
}
