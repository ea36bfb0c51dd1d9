namespace CompDse.Tests;

/// <summary>
/// Writes the LTTng kernel trace of a host with one core and one TCP connection. Times are microseconds.
/// </summary>
/// <param name="folder">The trace's folder.</param>
/// <param name="own">The last byte of the host's address, which is its port too.</param>
/// <param name="peer">The same for the other end of the connection.</param>
/// <param name="clockOffset">How far the host's clock is ahead.</param>
internal sealed class LttngHost(string folder, byte own, byte peer, long clockOffset = 0)
{
    private const int Headers = 40;
    private const int NetworkInterrupt = 3;

    private const string Packet = """
        fields := struct { u32 _len; struct { u8 _ihl; u32 _tot_len; u8 _saddr[4]; u8 _daddr[4]; struct { u32 _source_port;
            u32 _dest_port; u32 _seq; u32 _ack_seq; u8 _data_offset; u8 _flags; } _transport_header; } _network_header; };
        """;

    private const string Events = $$"""
        event { name = sched_switch; id = 0; fields := struct { string _prev_comm; u32 _prev_tid; i64 _prev_state;
            string _next_comm; u32 _next_tid; }; };
        event { name = sched_waking; id = 1; fields := struct { string _comm; u32 _tid; }; };
        event { name = irq_softirq_entry; id = 2; fields := struct { u32 _vec; }; };
        event { name = irq_softirq_exit; id = 3; fields := struct { u32 _vec; }; };
        event { name = net_dev_queue; id = 4; {{Packet}} };
        event { name = net_if_receive_skb; id = 5; {{Packet}} };
        """;

    private readonly CtfWriter _writer = new(folder, Events);

    /// <summary>The host's only thread gets the core.</summary>
    public LttngHost Runs(long time, string name) => Add(time, id: 0, "swapper", 0, 0L, name, 7);

    public LttngHost Sleeps(long time, string name) => Add(time, id: 0, name, 7, 1L, "swapper", 0);

    public LttngHost Sends(long time, uint sequence, uint acknowledged, int bytes) =>
        AddPacket(time, isOutgoing: true, sequence, acknowledged, bytes);

    public LttngHost Receives(long time, uint sequence, uint acknowledged, int bytes, string wakes = null)
    {
        Add(time, id: 2, NetworkInterrupt).AddPacket(time, isOutgoing: false, sequence, acknowledged, bytes);
        if (wakes is not null)
            Add(time, id: 1, wakes, 7);
        return Add(time, id: 3, NetworkInterrupt);
    }

    public void Save() => _writer.Save();

    private LttngHost AddPacket(long time, bool isOutgoing, uint sequence, uint acknowledged, int bytes)
    {
        const byte HeaderWords = 5;
        const byte Acknowledges = 0x10;
        var from = isOutgoing ? own : peer;
        var to = isOutgoing ? peer : own;
        object[] network = [HeaderWords, Headers + bytes, .. Address(from), .. Address(to)];
        object[] transport = [(int)from, (int)to, (int)sequence, (int)acknowledged, HeaderWords, Acknowledges];
        return Add(time, id: isOutgoing ? 4 : 5, [Headers + bytes, .. network, .. transport]);

        static object[] Address(byte last) => [(byte)10, (byte)0, (byte)0, last];
    }

    private LttngHost Add(long time, int id, params object[] fields)
    {
        _writer.Event(cpu: 0, 1000 * (time + clockOffset), id, process: "", thread: 0, fields);
        return this;
    }
}
