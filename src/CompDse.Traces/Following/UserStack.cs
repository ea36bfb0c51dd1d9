using System.Runtime.InteropServices;

namespace CompDse.Traces.Following;

/// <summary>
/// The top of a thread's stack when a system call returned. A trace point shows only the address of an argument in
/// memory, such as the array that <c>pipe</c> fills. Nearly always that argument is a local variable, so its value is
/// here.
/// </summary>
/// <param name="top">The address of the first byte.</param>
/// <param name="bytes">The bytes from that address on. They are empty if the event has no stack.</param>
internal readonly ref struct UserStack(long top, ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    /// <summary>
    /// Reads what follows a sample's fields: the registers' ABI, the stack pointer, the room for the stack, the stack
    /// and its length.
    /// </summary>
    public static UserStack Parse(ReadOnlySpan<byte> sample)
    {
        const int Word = sizeof(long);
        const int StackOffset = 3 * Word;
        if (sample.Length < StackOffset + Word)
            return default;

        var top = MemoryMarshal.Read<long>(sample[Word..]);
        var length = MemoryMarshal.Read<long>(sample[^Word..]);
        return new(top, sample.Slice(StackOffset, (int)length));
    }

    /// <returns>The bytes at an address, or no bytes unless all are on the part of the stack that was kept.</returns>
    public ReadOnlySpan<byte> Read(long address, int length)
    {
        var offset = address - top;
        var isKept = offset >= 0 && length >= 0 && offset <= _bytes.Length - length;
        return isKept ? _bytes.Slice((int)offset, length) : [];
    }

    public int? ReadInt(long address)
    {
        var found = Read(address, sizeof(int));
        return found.IsEmpty ? null : MemoryMarshal.Read<int>(found);
    }
}
