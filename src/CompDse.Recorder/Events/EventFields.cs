using System.Net;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// The bytes of one event, whose fields are read at the offsets that its <see cref="TracePoint"/> gives.
/// </summary>
/// <param name="bytes">The trace point's own bytes, without perf's header.</param>
/// <param name="stack">The thread's stack, if the subscription asked for it.</param>
internal readonly ref struct EventFields(ReadOnlySpan<byte> bytes, UserStack stack)
{
    // Every event begins with its trace point's id, the flags, a preemption count and the thread.
    private const int FlagsOffset = 2;
    private const int ThreadOffset = 4;

    private const int Ipv4Bytes = 4;
    private const int Ipv6Bytes = 16;

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public int TracePointId => Read<ushort>(offset: 0);

    public byte Flags => _bytes[FlagsOffset];

    public int Thread => Read<int>(ThreadOffset);

    public UserStack Stack { get; } = stack;

    public T Read<T>(int offset)
        where T : unmanaged => MemoryMarshal.Read<T>(_bytes[offset..]);

    /// <summary>
    /// Reads an address and its port. An IPv4 address that is mapped into IPv6 becomes a plain IPv4 address.
    /// </summary>
    public IPEndPoint ReadEndPoint(int addressOffset, int portOffset, bool isIpv6)
    {
        var address = new IPAddress(_bytes.Slice(addressOffset, isIpv6 ? Ipv6Bytes : Ipv4Bytes));
        if (address.IsIPv4MappedToIPv6)
            address = address.MapToIPv4();
        return new(address, Read<ushort>(portOffset));
    }
}
