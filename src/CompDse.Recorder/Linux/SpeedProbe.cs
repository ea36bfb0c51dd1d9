using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// Measures how fast each core computes just now. All cores are probed at once, so that two which share their
/// arithmetic units slow each other alike.
/// </summary>
internal static partial class SpeedProbe
{
    private const int StepsInARound = 10_000;

    /// <summary><c>CLOCK_THREAD_CPUTIME_ID</c>, which stands still while other programs have the core.</summary>
    private const int ThreadClock = 3;

    /// <summary>A probe that got fewer nanoseconds of its core than this has no result.</summary>
    private const long LeastRunningTime = 2_000_000;

    private static readonly TimeSpan Length = TimeSpan.FromMilliseconds(15);

    /// <returns>The steps that each core made in a millisecond. A core that was too busy to tell is left out.</returns>
    public static Dictionary<int, long> Measure(IEnumerable<int> cores)
    {
        var speeds = new ConcurrentDictionary<int, long>();
        var threads = cores.Select(core => BoundThread.Start(core, () => speeds[core] = MeasureHere())).ToList();
        threads.ForEach(thread => thread.Join());
        return speeds.Where(speed => speed.Value > 0).ToDictionary();
    }

    /// <summary>The speeds of the cores that have a result from both probes, in the order of their numbers.</summary>
    /// <param name="before">The result of the probe before the command.</param>
    /// <param name="after">The result of the probe after it.</param>
    /// <param name="hertzByCore">The frequency of each core, which a model knows, and which so is no fault.</param>
    public static List<CoreSpeed> Combine(
        Dictionary<int, long> before,
        Dictionary<int, long> after,
        Dictionary<int, long> hertzByCore
    )
    {
        var cores = before.Keys.Intersect(after.Keys).Order();
        return
        [
            .. cores.Select(core => new CoreSpeed(core, PerMillionCycles(before, core), PerMillionCycles(after, core))),
        ];

        long PerMillionCycles(Dictionary<int, long> speeds, int core) =>
            Math.Max(1, (long)(speeds[core] * 1e9 / hertzByCore.GetValueOrDefault(core, 1_000_000_000)));
    }

    private static long MeasureHere()
    {
        // The first round pays for compiling.
        var state = Round(seed: 1);
        var start = Stopwatch.GetTimestamp();
        var runningAtStart = RunningTime();
        var steps = 0L;
        while (Stopwatch.GetElapsedTime(start) < Length)
        {
            state = Round(state);
            steps += StepsInARound;
        }

        var nanoseconds = RunningTime() - runningAtStart;
        return nanoseconds < LeastRunningTime ? 0 : steps * 1_000_000 / nanoseconds;
    }

    /// <summary>
    /// Four independent shift registers, which stay in memory because the method is not optimised. Like a real program,
    /// that mix of loads, stores and arithmetic slows down much when another hardware thread shares the core. The same
    /// loop in registers shows only a third of that.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoOptimization | MethodImplOptions.NoInlining)]
    private static ulong Round(ulong seed)
    {
        var first = seed;
        var second = seed + 1;
        var third = seed + 2;
        var fourth = seed + 3;
        for (var step = 0; step < StepsInARound; step++)
        {
            first ^= first << 13;
            second ^= second << 13;
            third ^= third << 13;
            fourth ^= fourth << 13;
            first ^= first >> 7;
            second ^= second >> 7;
            third ^= third >> 7;
            fourth ^= fourth >> 7;
        }

        return first + second + third + fourth;
    }

    private static long RunningTime()
    {
        Span<long> secondsAndNanoseconds = stackalloc long[2];
        if (ReadClock(ThreadClock, secondsAndNanoseconds) != 0)
            return 0;
        return (secondsAndNanoseconds[0] * 1_000_000_000) + secondsAndNanoseconds[1];
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int ReadClock(int clock, Span<long> time);
}
