using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using SocketType = System.Net.Sockets.SocketType;

namespace CompDse.Recorder;

// A transfer over TCP passes further trace points, whose filters drop its events. Those cost time but are not counted.
internal sealed partial class PerfSession
{
    /// <summary>
    /// Measures, once the session has stopped, how much more a transfer over TCP costs than its recorded events do.
    /// </summary>
    /// <returns>The nanoseconds, or 0 if this machine has no loopback.</returns>
    public double MeasureExtraCostOfTcpTransfer()
    {
        try
        {
            using var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            listener.Bind(new IPEndPoint(IPAddress.Loopback, port: 0));
            listener.Listen();

            using var writer = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            writer.NoDelay = true;
            writer.Connect(listener.LocalEndPoint!);
            using var reader = listener.Accept();

            // Another program may have connected first, and a read from that connection would wait for ever.
            var isOwn = writer.LocalEndPoint!.Equals(reader.RemoteEndPoint);
            return isOwn ? MeasureExtraCost((int)writer.Handle, (int)reader.Handle) : 0;
        }
        catch (SocketException)
        {
            return 0;
        }
    }

    /// <returns>The mean nanoseconds of a write or a read of one byte.</returns>
    private static double MeasureTransferTime(int writer, int reader)
    {
        const int Rounds = 50;
        Span<byte> message = [0];
        var start = Stopwatch.GetTimestamp();
        for (var round = 0; round < Rounds; round++)
        {
            _ = Libc.Write(writer, message, message.Length);
            _ = Libc.Read(reader, message, message.Length);
        }

        return (Stopwatch.GetTimestamp() - start) * 1e9 / Stopwatch.Frequency / (2 * Rounds);
    }

    // The difference is small beside the drift of a core's speed, so batches with and without events take turns.
    private double MeasureExtraCost(int writer, int reader)
    {
        const int Batches = 15;
        const int NoFile = -1;
        const int EventsPerTransfer = EventsPerCall + 1;
        var costs = new double[Batches];
        for (var batch = 0; batch < Batches; batch++)
        {
            var costOfAnEvent = TracingCost(() => MeasureTransferTime(NoFile, NoFile)) / EventsPerCall;
            costs[batch] = TracingCost(() => MeasureTransferTime(writer, reader)) - (EventsPerTransfer * costOfAnEvent);
        }

        Array.Sort(costs);
        return Math.Max(0, costs[Batches / 2]);
    }

    private double TracingCost(Func<double> measureTime)
    {
        ControlAll(EventScope.Machine, PerfEvent.Enable);
        var traced = WhileTracingSelf(measureTime);
        ControlAll(EventScope.Machine, PerfEvent.Disable);
        DiscardEvents();
        return traced - measureTime();
    }
}
