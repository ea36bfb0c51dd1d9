using System.Diagnostics;

namespace CompDse.Recorder;

/// <summary>
/// Measures what it costs a writer to wake a reader on another core, which a recording of one core cannot show. That
/// is the time of a write to a pipe whose reader sleeps on a second core, less that of a write for which nobody waits.
/// </summary>
internal static class RemoteWakeProbe
{
    private const int Writes = 201;

    /// <summary>The time between two writes, in which the reader falls asleep again.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMicroseconds(100);

    /// <param name="cores">The cores that the recorder may use.</param>
    /// <returns>The nanoseconds, or null if there is no second core or the kernel refuses a step.</returns>
    public static long? Measure(IEnumerable<int> cores)
    {
        var ends = new int[2];
        if (cores.Order().ToList() is not [var first, var second, ..] || Libc.Pipe(ends, SystemCall.CloseOnExec) != 0)
            return null;

        long? unawaited = null;
        long? awaited = null;
        BoundThread.Start(first, () => unawaited = MedianWrite(ends[1])).Join();

        // The reader empties the pipe, and ends when the writer's end is closed.
        var hasReader = false;
        var reader = BoundThread.Start(second, () => hasReader = ReadToEnd(ends[0]));
        BoundThread.Start(first, () => awaited = MedianWrite(ends[1])).Join();
        _ = Libc.Close(ends[1]);
        reader.Join();
        _ = Libc.Close(ends[0]);

        return hasReader && awaited - unawaited is { } cost
            ? Math.Clamp(cost, 0, Overheads.LongestRemoteWakeCost)
            : null;
    }

    private static long MedianWrite(int descriptor)
    {
        var ticks = new long[Writes];
        for (var write = 0; write < Writes; write++)
        {
            var pauseStart = Stopwatch.GetTimestamp();
            while (Stopwatch.GetElapsedTime(pauseStart) < Pause)
                continue;

            var start = Stopwatch.GetTimestamp();
            _ = Libc.Write(descriptor, [0], length: 1);
            ticks[write] = Stopwatch.GetTimestamp() - start;
        }

        Array.Sort(ticks);
        return (long)(ticks[Writes / 2] * 1e9 / Stopwatch.Frequency);
    }

    /// <returns>Whether the end of the pipe was reached, and not an error.</returns>
    private static bool ReadToEnd(int descriptor)
    {
        var bytes = new byte[Writes];
        var count = Libc.Read(descriptor, bytes, bytes.Length);
        while (count > 0)
            count = Libc.Read(descriptor, bytes, bytes.Length);
        return count == 0;
    }
}
