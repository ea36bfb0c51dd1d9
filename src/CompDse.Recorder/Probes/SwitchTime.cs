using System.Diagnostics;

namespace CompDse.Recorder;

/// <summary>Times the switch from one of this process's threads to another on the same core.</summary>
internal static class SwitchTime
{
    /// <summary>Each switch comes with a write and a read, and each of those makes two events.</summary>
    public const int EventsPerSwitch = 4;

    private const int Rounds = 150;
    private const int CloseOnExec = 0x80000;

    /// <summary>
    /// The median nanoseconds for which two threads pass a byte on. They inherit the caller's events.
    /// </summary>
    public static double Measure()
    {
        var there = new int[2];
        var back = new int[2];
        if (Libc.Pipe(there, CloseOnExec) < 0 || Libc.Pipe(back, CloseOnExec) < 0)
            throw new IOException("no pipe can be made to measure them");

        var core = Thread.GetCurrentProcessorId();
        var roundTimes = new double[Rounds];
        var asker = StartOn(core, round =>
        {
            var start = Stopwatch.GetTimestamp();
            Send(there);
            Receive(back);
            roundTimes[round] = Stopwatch.GetElapsedTime(start).TotalNanoseconds;
        });
        var answerer = StartOn(core, round =>
        {
            Receive(there);
            Send(back);
        });
        asker.Join();
        answerer.Join();

        foreach (var descriptor in there.Concat(back))
            _ = Libc.Close(descriptor);
        Array.Sort(roundTimes);
        return roundTimes[Rounds / 2] / 2;
    }

    private static void Send(int[] pipe) => _ = Libc.Write(pipe[1], [0], length: 1);

    private static void Receive(int[] pipe)
    {
        Span<byte> received = stackalloc byte[1];
        _ = Libc.Read(pipe[0], received, length: 1);
    }

    private static Thread StartOn(int core, Action<int> doRound)
    {
        var thread = new Thread(() =>
        {
            PinTo(core);
            for (var round = 0; round < Rounds; round++)
                doRound(round);
        });
        thread.Start();
        return thread;
    }

    private static unsafe void PinTo(int core)
    {
        var mask = new byte[((core / 64) + 1) * sizeof(long)];
        mask[core / 8] = (byte)(1 << (core % 8));
        fixed (byte* start = mask)
            _ = Libc.Call(SystemCalls.Named("sched_setaffinity")!.Number, 0, mask.Length, (nint)start, 0, 0);
    }
}
