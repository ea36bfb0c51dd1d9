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

    private const int PacketBytes = 1 << 16,
        HeaderBytes = 60;

    private readonly Dictionary<
        int,
        (MemoryStream Packets, MemoryStream Open, long First, long Last, long Count)
    > _streams = [];

    public bool BigEndian { get; init; }

    /// <summary>The nanoseconds from 1970 to the clock's tick 0.</summary>
    public long Origin { get; init; }

    public Guid Clock { get; init; } = Guid.Empty;

    /// <summary>The running total that the following packets report.</summary>
    public long Discarded { get; set; }

    /// <summary>A field is a string, a long, an int or a byte.</summary>
    public CtfWriter Event(int cpu, long time, int id, string process, int thread, params object[] fields)
    {
        if (_streams.TryGetValue(cpu, out var full) && full.Open.Length > PacketBytes - 1000)
            EndPacket(cpu);
        var stream = _streams.GetValueOrDefault(cpu, (new(), new(), 0, 0, 0));
        if (stream.Open.Length == 0)
            stream.First = stream.Last = time;

        // Five bits of id and 27 of time, or else the id 31 and both in full. The first field lies in a byte's high
        // bits if big-endian.
        var low = time & ((1 << 27) - 1);
        if (id < 31 && time - stream.Last < 1 << 27)
            Put(stream.Open, (int)(BigEndian ? ((long)id << 27) | low : (low << 5) | (uint)id));
        else
            Put(stream.Open, (byte)(BigEndian ? 31 << 3 : 31), id, time);

        Put(stream.Open, thread);
        stream.Open.Write([.. Encoding.UTF8.GetBytes(process).Concat(new byte[17]).Take(16), 0]);
        Put(stream.Open, fields);
        _streams[cpu] = stream with { Last = time };
        return this;
    }

    public CtfWriter EndPacket(int cpu)
    {
        var stream = _streams[cpu];
        var content = HeaderBytes + stream.Open.Length;
        Put(
            stream.Packets,
            unchecked((int)0xc1fc1fc1),
            cpu,
            stream.First,
            stream.Last,
            8 * content,
            8 * (content + 24),
            stream.Count,
            Discarded,
            cpu
        );
        stream.Open.WriteTo(stream.Packets);
        stream.Packets.Write(new byte[24]);
        _streams[cpu] = stream with { Open = new(), Count = stream.Count + 1 };
        return this;
    }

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
                    time64 timestamp_begin; time64 timestamp_end; u64 content_size; u64 packet_size; u64 packet_seq_num; u64 events_discarded; u32 cpu_id;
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
        foreach (var cpu in _streams.Keys.ToList())
        {
            File.WriteAllBytes(
                Path.Combine(folder, $"channel_{cpu}"),
                (_streams[cpu].Open.Length > 0 ? EndPacket(cpu) : this)._streams[cpu].Packets.ToArray()
            );
        }
        return folder;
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
}
