using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CompDse.Benchmarks;

/// <summary>
/// One process of a real conservative simulation, over TCP on loopback. It tells its peer the time of its next own
/// event, and continues once the peer cannot send it an earlier event. Its work is spinning on the CPU for a known
/// time, and its listener holds each message back until a known time after it was sent. Simulated time runs from 0 to
/// 1.
/// </summary>
internal sealed class RealFederate(FederationSetting setting, Federate federate, Socket peer, int seed)
{
    /// <summary>The option that makes the benchmark program run as a federate.</summary>
    public const string Option = "--federate";

    // A message is a byte for its kind, then a simulated time, and then the real time at which it is due.
    public const int MessageBytes = DueTimeOffset + sizeof(long);
    private const int SimulatedTimeOffset = 1;
    private const int DueTimeOffset = SimulatedTimeOffset + sizeof(double);

    /// <summary>Simulated times that differ by less than this count as equal.</summary>
    private const double TimeTolerance = 1e-9;

    private const int SpinsBetweenClockReads = 20;

    /// <summary>
    /// The simulated times of the events that were received and are not yet handled. This queue is also the lock for
    /// the two times below.
    /// </summary>
    private readonly PriorityQueue<double, double> _receivedEvents = new();

    private double _ownTime;
    private double _peerTime;

    private enum MessageKind : byte
    {
        /// <summary>The sender wants to advance to the message's time.</summary>
        TimeRequest,

        /// <summary>The receiver gets an event at the message's time.</summary>
        Event,
    }

    /// <summary>
    /// Runs one federate. The first federate listens and prints its port, and the second connects to that port. Each
    /// prints the seconds that it took.
    /// </summary>
    /// <param name="arguments">The index of the setting, the index of the federate, the seed and the port.</param>
    public static int Run(string[] arguments)
    {
        var numbers = Array.ConvertAll(arguments, int.Parse);
        var setting = FederationSetting.All[numbers[0]];
        var federateIndex = numbers[1];
        var seed = numbers[2];
        var port = numbers[3];

        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        using var peer = federateIndex == 0 ? AcceptPeer(socket) : ConnectToPeer(socket, port);
        peer.NoDelay = true;

        var ownSeed = (2 * seed) + federateIndex;
        var realFederate = new RealFederate(setting, setting.Federates[federateIndex], peer, ownSeed);
        Console.WriteLine(realFederate.Simulate());
        return 0;
    }

    private static Socket AcceptPeer(Socket socket)
    {
        socket.Bind(new IPEndPoint(IPAddress.Loopback, port: 0));
        socket.Listen();
        Console.WriteLine(((IPEndPoint)socket.LocalEndPoint!).Port);
        return socket.Accept();
    }

    private static Socket ConnectToPeer(Socket socket, int port)
    {
        socket.Connect(IPAddress.Loopback, port);
        return socket;
    }

    /// <summary>Spins until the thread has used a drawn amount of CPU time.</summary>
    private static void Work(Distribution demand, ref RandomStream random)
    {
        const int PicosecondsPerNanosecond = 1000;
        var end = PosixClock.ThreadCpuTime + (demand.Draw(ref random) / PicosecondsPerNanosecond);
        while (PosixClock.ThreadCpuTime < end)
            Thread.SpinWait(SpinsBetweenClockReads);
    }

    /// <returns>The seconds that the main thread took.</returns>
    private double Simulate()
    {
        var planning = Seeds.Random(seed);
        var eventTimes = DrawEventTimes(planning);
        var shuffledEvents = Enumerable.Range(0, eventTimes.Length).OrderBy(_ => planning.Next());
        var sendingEvents = shuffledEvents.Take(federate.Sent).ToHashSet();

        var demands = new RandomStream((ulong)seed);
        var listener = new Thread(Listen);
        listener.Start();

        var start = Stopwatch.GetTimestamp();
        foreach (var (index, time) in eventTimes.Index())
        {
            Work(federate.RetrieveDemand, ref demands);
            Send(MessageKind.TimeRequest, time);

            var dueEvents = AdvanceTo(time);
            for (var handled = 0; handled < dueEvents; handled++)
            {
                Work(federate.RetrieveDemand, ref demands);
                Work(federate.ProcessDemand, ref demands);
            }

            Work(federate.ProcessDemand, ref demands);
            if (sendingEvents.Contains(index))
                Send(MessageKind.Event, time + setting.Lookahead);
        }

        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // This request lets the peer run to its end, and ends the peer's listener.
        Send(MessageKind.TimeRequest, double.PositiveInfinity);
        listener.Join();
        return seconds;
    }

    private double[] DrawEventTimes(Random random)
    {
        var times = new double[federate.TimeAdvances];
        for (var index = 0; index < times.Length; index++)
            times[index] = setting.HasRandomEventTimes ? random.NextDouble() : (index + 1.0) / times.Length;

        Array.Sort(times);
        return times;
    }

    /// <summary>Waits until the peer cannot send an event before that time, and takes the events up to it.</summary>
    /// <returns>The number of received events that are due.</returns>
    private int AdvanceTo(double time)
    {
        lock (_receivedEvents)
        {
            while (_peerTime + setting.Lookahead + TimeTolerance < time)
                Monitor.Wait(_receivedEvents);
            _ownTime = time;

            var dueEvents = 0;
            while (_receivedEvents.Count > 0 && _receivedEvents.Peek() <= time)
            {
                _receivedEvents.Dequeue();
                dueEvents++;
            }

            return dueEvents;
        }
    }

    private void Send(MessageKind kind, double simulatedTime)
    {
        const double NanosecondsPerMillisecond = 1e6;
        var dueTime = PosixClock.Now + (long)(setting.DelayMilliseconds * NanosecondsPerMillisecond);
        byte[] message = [(byte)kind, .. BitConverter.GetBytes(simulatedTime), .. BitConverter.GetBytes(dueTime)];
        peer.Send(message);
    }

    /// <summary>The listener thread, which handles the peer's messages until the peer has ended.</summary>
    private void Listen()
    {
        using var stream = new NetworkStream(peer);
        var message = new byte[MessageBytes];

        // The inverted seed gives this thread other random numbers than the main thread.
        var demands = new RandomStream(~(ulong)seed);
        while (!double.IsInfinity(_peerTime))
        {
            stream.ReadExactly(message);
            PosixClock.SleepUntil(BitConverter.ToInt64(message, DueTimeOffset));
            Work(federate.CallbackDemand, ref demands);
            Deliver((MessageKind)message[0], BitConverter.ToDouble(message, SimulatedTimeOffset));
        }
    }

    private void Deliver(MessageKind kind, double time)
    {
        lock (_receivedEvents)
        {
            if (kind == MessageKind.Event && time + (2 * TimeTolerance) < _ownTime)
                throw new InvalidOperationException("An event came too late.");

            if (kind == MessageKind.Event)
                _receivedEvents.Enqueue(time, priority: time);
            else
                _peerTime = time;
            Monitor.Pulse(_receivedEvents);
        }
    }
}
