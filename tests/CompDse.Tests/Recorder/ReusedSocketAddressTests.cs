using CompDse.Traces;
using CompDse.Traces.Following;

namespace CompDse.Tests;

/// <summary>The kernel gives the socket of a new connection the address of an earlier socket.</summary>
public class ReusedSocketAddressTests
{
    [Theory]
    [InlineData(100, 0)]
    [InlineData(0, 100)]
    public void Of_two_packet_connections_at_one_address_the_unused_one_is_reported(int firstBytes, int secondBytes)
    {
        var server = new RecordedThread(id: 1, new(), new(), born: 0);
        var sockets = new SocketTraffic(new KernelBuffers(), threadOf: _ => server);
        var connections = new AcceptedConnections();
        AcceptAndRead(time: 10, firstBytes);
        AcceptAndRead(time: 20, secondBytes);

        var gaps = new Gaps();
        connections.End(gaps);
        Assert.Contains("accepted 1 connection that carried no byte", Assert.Single(gaps.Warnings()));

        void AcceptAndRead(long time, int bytes)
        {
            var accept = new RecordedCall(time, time, CallClass.Receive, "accept", Link: null);
            var file = new OpenFile
            {
                SocketMade = 0,
                SocketType = SocketType.SequencedPackets,
                Accepted = (server, accept),
            };
            connections.Add(file);

            var read = SystemCalls.Named("read");
            server.CurrentCall = new(read, time, arguments: default) { File = file };
            var socket = new SocketKey(Address: 0x1000, Transport.Unix);
            sockets.OnTransfer(new(time, Core: 0, server.Id), isSend: false, socket, bytes, flags: 0);
        }
    }
}
