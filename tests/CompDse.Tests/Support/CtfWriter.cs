using System.Text;

namespace CompDse.Tests;

/// <summary>Writes a CTF 1.8 trace laid out like LTTng's, with compact event headers, in either byte order.</summary>
/// <param name="folder">The trace's folder.</param>
/// <param name="events">The TSDL of the events, which may use the types u8 to u64 and i64.</param>
internal sealed class CtfWriter(string folder, string events)
{
    public const string RecordEvent = """
        event {
            name = "compdse:record"; id = 0;
            fields := struct { string _location; string _class; string _id; i64 _size; i64 _duration_ns; string _src; string _dst; };
        };
        """;

    private const int PacketMagic = unchecked((int)0xc1fc1fc1);
    private const int FullPacketBytes = (1 << 16) - 1000;
    private const int HeaderBytes = 60;
    private const int PaddingBytes = 24;

    // A compact header has five bits of id and 27 bits of time. The id 31 says that both follow in full.
    private const int IdBits = 5;
    private const int TimeBits = 27;
    private const int ExtendedId = 31;

    private readonly Dictionary<int, StreamFile> _streamsByCpu = [];

    public bool BigEndian { get; init; }

    /// <summary>The nanoseconds from 1970 to the clock's tick 0.</summary>
    public long Origin { get; init; }

    public Guid Clock { get; init; } = Guid.Empty;

    /// <summary>The running total that the following packets report.</summary>
    public long Discarded { get; set; }

    /// <summary>Adds an event. Each of its fields is a string, a long, an int or a byte.</summary>
    public CtfWriter Event(int cpu, long time, int id, string process, int thread, params object[] fields)
    {
        _streamsByCpu.TryAdd(cpu, new StreamFile());
        var stream = _streamsByCpu[cpu];
        if (stream.OpenPacket.Length > FullPacketBytes)
            EndPacket(cpu);
        if (stream.OpenPacket.Length == 0)
        {
            stream.FirstTime = time;
            stream.LastTime = time;
        }

        PutEventHeader(stream, id, time);
        Put(stream.OpenPacket, thread);
        var paddedName = Encoding.UTF8.GetBytes(process).Concat(new byte[16]).Take(16);
        stream.OpenPacket.Write([.. paddedName, 0]);
        Put(stream.OpenPacket, fields);
        stream.LastTime = time;
        return this;
    }

    public CtfWriter EndPacket(int cpu)
    {
        var stream = _streamsByCpu[cpu];
        var contentBits = 8 * (HeaderBytes + stream.OpenPacket.Length);
        var totalBits = contentBits + (8 * PaddingBytes);
        Put(stream.Packets, PacketMagic, cpu);
        Put(
            stream.Packets,
            stream.FirstTime,
            stream.LastTime,
            contentBits,
            totalBits,
            stream.PacketCount,
            Discarded,
            cpu
        );
        stream.OpenPacket.WriteTo(stream.Packets);
        stream.Packets.Write(new byte[PaddingBytes]);

        stream.OpenPacket.SetLength(0);
        stream.PacketCount++;
        return this;
    }

    /// <summary>Writes the metadata and the streams, and gives the trace's folder.</summary>
    public string Save()
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(
            Path.Combine(folder, "metadata"),
            $$"""
            /* CTF 1.8 */
            typealias integer { size = 8; } := u8;
            typealias integer { size = 32; } := u32;
            typealias integer { size = 64; } := u64;
            typealias integer { size = 64; signed = true; } := i64;
            trace {
                major = 1; minor = 8; byte_order = {{(BigEndian ? "be" : "le")}};
                packet.header := struct { u32 magic; u32 stream_instance_id; };
            };
            clock { name = mono; uuid = "{{Clock}}"; freq = 1000000000; offset = {{Origin}}; };
            typealias integer { size = 64; map = clock.mono.value; } := time64;
            stream {
                packet.context := struct {
                    time64 timestamp_begin; time64 timestamp_end; u64 content_size; u64 packet_size;
                    u64 packet_seq_num; u64 events_discarded; u32 cpu_id;
                };
                event.header := struct {
                    enum : integer { size = 5; } { compact = 0 ... 30, extended = 31 } id;
                    variant <id> {
                        struct { integer { size = 27; map = clock.mono.value; } timestamp; } compact;
                        struct { u32 id; time64 timestamp; } extended;
                    } v;
                } align(8);
                event.context := struct { u32 _vtid; integer { size = 8; encoding = UTF8; } _procname[17]; };
            };
            {{events}}
            """
        );
        foreach (var (cpu, stream) in _streamsByCpu)
        {
            if (stream.OpenPacket.Length > 0)
                EndPacket(cpu);
            File.WriteAllBytes(Path.Combine(folder, $"channel_{cpu}"), stream.Packets.ToArray());
        }

        return folder;
    }

    // If the trace is big-endian, the first field lies in a byte's high bits.
    private void PutEventHeader(StreamFile stream, int id, long time)
    {
        var isCompact = id < ExtendedId && time - stream.LastTime < 1 << TimeBits;
        if (isCompact)
        {
            var lowTime = time & ((1 << TimeBits) - 1);
            var header = BigEndian ? ((long)id << TimeBits) | lowTime : (lowTime << IdBits) | (uint)id;
            Put(stream.OpenPacket, (int)header);
        }
        else
        {
            var firstByte = BigEndian ? ExtendedId << (8 - IdBits) : ExtendedId;
            Put(stream.OpenPacket, (byte)firstByte, id, time);
        }
    }

    private void Put(MemoryStream stream, params object[] fields)
    {
        foreach (var field in fields)
        {
            byte[] bytes = field switch
            {
                string text => [.. Encoding.UTF8.GetBytes(text), 0],
                long number => BitConverter.GetBytes(number),
                int number => BitConverter.GetBytes(number),
                _ => [(byte)field],
            };
            if (field is not string && BigEndian == BitConverter.IsLittleEndian)
                Array.Reverse(bytes);
            stream.Write(bytes);
        }
    }

    /// <summary>The finished packets of one core, and the events of the packet that is still open.</summary>
    private sealed record StreamFile
    {
        public MemoryStream Packets { get; } = new();

        public MemoryStream OpenPacket { get; } = new();

        public long PacketCount { get; set; }

        public long FirstTime { get; set; }

        public long LastTime { get; set; }
    }
}
