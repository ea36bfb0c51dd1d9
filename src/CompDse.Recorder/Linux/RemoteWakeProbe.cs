using System.Diagnostics;

namespace CompDse.Recorder;

/// <summary>
/// Measures what a recording of one core cannot show: what it costs to wake a reader on another core, and how long that
/// core needs. It compares writes to a pipe whose reader sleeps on a second core with writes for which nobody waits.
/// </summary>
internal sealed class RemoteWakeProbe
{
    private const int Writes = 201;

    /// <summary>The time between two writes, in which the reader falls asleep again.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMicroseconds(100);

    /// <summary>The clock's ticks from the start of each write that woke the reader to the end of its read.</summary>
    private readonly List<long> _deliveries = new(Writes);

    private long _writeStart;

    private RemoteWakeProbe() { }

    /// <param name="cores">The cores that the recorder may use.</param>
    /// <returns>The times, or null if there is no second core or the kernel refuses a step.</returns>
    public static RemoteWakeTimes? Measure(IEnumerable<int> cores)
    {
        var ends = new int[2];
        if (cores.Order().ToList() is not [var first, var second, ..] || Libc.Pipe(ends, SystemCall.CloseOnExec) != 0)
            return null;

        var probe = new RemoteWakeProbe();
        long? unawaited = null;
        long? awaited = null;
        BoundThread.Start(first, () => unawaited = probe.MedianWrite(ends[1])).Join();

        // The reader empties the pipe, and ends when the writer's end is closed.
        var reader = BoundThread.Start(second, () => probe.ReadToEnd(ends[0]));
        BoundThread.Start(first, () => awaited = probe.MedianWrite(ends[1])).Join();
        _ = Libc.Close(ends[1]);
        reader.Join();
        _ = Libc.Close(ends[0]);

        // On a busy machine the reader is seldom asleep when a write comes, and the writes then show nothing.
        if (awaited - unawaited is not { } extra || probe._deliveries.Count < Writes / 2)
            return null;

        // The model has the reader pay the cost after the latency, so the latency must not contain it.
        var cost = Math.Clamp(extra, 0, Overheads.LongestRemoteWakeCost);
        var latency = MedianNanoseconds(probe._deliveries) - cost;
        return new(cost, Math.Clamp(latency, 0, Overheads.LongestWakeUp));
    }

    private static long MedianNanoseconds(List<long> ticks)
    {
        ticks.Sort();
        return (long)(ticks[ticks.Count / 2] * 1e9 / Stopwatch.Frequency);
    }

    private long MedianWrite(int descriptor)
    {
        var ticks = new List<long>(Writes);
        while (ticks.Count < Writes)
        {
            var pauseStart = Stopwatch.GetTimestamp();
            while (Stopwatch.GetElapsedTime(pauseStart) < Pause)
                continue;

            var start = Stopwatch.GetTimestamp();
            Volatile.Write(ref _writeStart, start);
            _ = Libc.Write(descriptor, [0], length: 1);
            ticks.Add(Stopwatch.GetTimestamp() - start);
        }

        return MedianNanoseconds(ticks);
    }

    private void ReadToEnd(int descriptor)
    {
        var bytes = new byte[Writes];
        var count = Libc.Read(descriptor, bytes, bytes.Length);
        while (count > 0)
        {
            if (count == 1)
                _deliveries.Add(Stopwatch.GetTimestamp() - Volatile.Read(ref _writeStart));
            count = Libc.Read(descriptor, bytes, bytes.Length);
        }
    }
}

/// <summary>The nanoseconds that a remote wake-up costs each side, and those that the idle core needs.</summary>
internal sealed record RemoteWakeTimes(long Cost, long Latency);
