using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace CompDse.Benchmarks;

/// <summary>
/// One process of a real conservative simulation, over TCP on loopback. It tells its peer the time of its next own
/// event, and goes on once the peer cannot send it an earlier one. Its work is spinning for a known time on the CPU,
/// and its listener holds each message back until a known time after it was sent.
/// </summary>
internal sealed class RealFederate(FederationSetting setting, Federate own, Socket peer, int seed)
{
    public const string Word = "--federate";

    private const int MonotonicClock = 1,
        ThreadClock = 3,
        AbsoluteTime = 1;
    private const double Rounding = 1e-9;

    private readonly PriorityQueue<double, double> _received = new();
    private double _now,
        _peerTime;

    /// <summary>Prints its port if it is the first, and then the seconds that it took.</summary>
    public static int Run(string[] words)
    {
        var numbers = Array.ConvertAll(words, int.Parse);
        var setting = Federations.Settings[numbers[0]];
        var index = numbers[1];
        var seed = numbers[2];
        var port = numbers[3];
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        if (index == 0)
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
            socket.Listen();
            Console.WriteLine(((IPEndPoint)socket.LocalEndPoint!).Port);
        }
        else
        {
            socket.Connect(IPAddress.Loopback, port);
        }

        using var peer = index == 0 ? socket.Accept() : socket;
        peer.NoDelay = true;
        Console.WriteLine(new RealFederate(setting, setting.Federates[index], peer, (2 * seed) + index).Simulate());
        return 0;
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    [DllImport("libc", EntryPoint = "clock_nanosleep")]
    private static extern int Sleep(int clock, int flags, in TimeSpec until, nint rest);

    private static long Nanoseconds(int clock) =>
        GetTime(clock, out var time) == 0
            ? (time.Seconds * 1_000_000_000) + time.Nanoseconds
            : throw new InvalidOperationException("There is no such clock.");

    private static void Work(Distribution demand, ref RandomStream chance)
    {
        for (var end = Nanoseconds(ThreadClock) + (demand.Draw(ref chance) / 1000); Nanoseconds(ThreadClock) < end; )
            Thread.SpinWait(20);
    }

    private double Simulate()
    {
        var random = Seeds.Random(seed);
        var chance = new RandomStream((ulong)seed);
        var times = Enumerable
            .Range(1, own.TimeAdvances)
            .Select(n => setting.IsEven ? (double)n / own.TimeAdvances : random.NextDouble())
            .Order()
            .ToArray();
        var sends = Enumerable.Range(0, times.Length).OrderBy(_ => random.Next()).Take(own.Sent).ToHashSet();
        var listener = new Thread(Listen);
        listener.Start();

        var start = Stopwatch.GetTimestamp();
        foreach (var (index, time) in times.Index())
        {
            Work(own.Retrieve, ref chance);
            Send(isEvent: false, time);
            for (var due = Grant(time); due > 0; due--)
            {
                Work(own.Retrieve, ref chance);
                Work(own.Process, ref chance);
            }

            Work(own.Process, ref chance);
            if (sends.Contains(index))
                Send(isEvent: true, time + setting.Lookahead);
        }

        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Send(isEvent: false, double.PositiveInfinity);
        listener.Join();
        return seconds;
    }

    /// <returns>The number of received events that come before that time.</returns>
    private int Grant(double time)
    {
        lock (_received)
        {
            while (_peerTime + setting.Lookahead + Rounding < time)
                Monitor.Wait(_received);

            var due = 0;
            for (_now = time; _received.TryPeek(out _, out var stamp) && stamp <= time; due++)
                _received.Dequeue();
            return due;
        }
    }

    private void Send(bool isEvent, double time) =>
        peer.Send(
            (byte[])
                [
                    isEvent ? (byte)1 : (byte)0,
                    .. BitConverter.GetBytes(time),
                    .. BitConverter.GetBytes(Nanoseconds(MonotonicClock) + (long)(setting.Delay * 1e6)),
                ]
        );

    private void Listen()
    {
        using var stream = new NetworkStream(peer);
        var bytes = new byte[17];
        var chance = new RandomStream(~(ulong)seed);
        while (!double.IsInfinity(_peerTime))
        {
            stream.ReadExactly(bytes);
            for (var due = BitConverter.ToInt64(bytes, 9); Nanoseconds(MonotonicClock) < due; )
                _ = Sleep(MonotonicClock, AbsoluteTime, new(due / 1_000_000_000, due % 1_000_000_000), 0);
            Work(own.Callback, ref chance);
            var time = BitConverter.ToDouble(bytes, 1);
            lock (_received)
            {
                if (bytes[0] == 0)
                    _peerTime = time;
                else
                {
                    _received.Enqueue(
                        time,
                        time + (2 * Rounding) >= _now
                            ? time
                            : throw new InvalidOperationException("An event came too late.")
                    );
                }
                Monitor.Pulse(_received);
            }
        }
    }

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
