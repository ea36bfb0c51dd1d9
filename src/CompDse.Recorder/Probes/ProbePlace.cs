namespace CompDse.Recorder;

/// <summary>The instruction of a function of the C library on which a probe is set.</summary>
/// <param name="Operation">What the function does.</param>
/// <param name="Offset">The instruction's offset in the library's file.</param>
/// <param name="IsEmulated">
/// Whether the kernel emulates the instruction. It steps through any other, which takes a second, much dearer trap.
/// </param>
internal readonly record struct ProbePlace(SyncOperation Operation, long Offset, bool IsEmulated)
{
    /// <summary>No function needs more of its bytes to be looked at.</summary>
    public const int CodeBytes = 64;

    /// <summary>
    /// The first bytes and the lengths of the instructions that a probe may be placed behind. None of them changes the
    /// first argument or the stack pointer, and the C library has no loop that leads back to one.
    /// </summary>
    private static readonly (byte[] Start, int Length)[] Harmless =
    [
        ([0xF3, 0x0F, 0x1E, 0xFA], 4), // endbr64
        ([0x8B, 0x47, 0x10], 3), // mov 0x10(%rdi), %eax, which loads a mutex's kind
        ([0x89, 0xC2], 2), // mov %eax, %edx
        ([0x81, 0xE2], 6), // and $constant, %edx
        ([0x83, 0xE0], 3), // and $constant, %eax
        ([0xBE], 5), // mov $constant, %esi
    ];

    /// <summary>Chooses an emulated instruction near the start of a function for x86-64, or else its first.</summary>
    /// <param name="operation">What the function does.</param>
    /// <param name="entry">The function's offset in the file.</param>
    /// <param name="code">The function's first bytes.</param>
    public static ProbePlace In(SyncOperation operation, long entry, ReadOnlySpan<byte> code)
    {
        var position = 0;
        while (position < code.Length)
        {
            if (BeginsWithEmulated(code[position..]))
                return new(operation, entry + position, IsEmulated: true);
            if (LengthOfHarmless(code[position..]) is not { } length)
                break;
            position += length;
        }

        return new(operation, entry, IsEmulated: false);
    }

    private static bool BeginsWithEmulated(ReadOnlySpan<byte> code)
    {
        var isPush = code is [>= 0x50 and <= 0x57, ..] or [0x41, >= 0x50 and <= 0x57, ..];
        var isJump = code is [0xE9 or 0xEB, ..];
        var isBranch = code is [>= 0x70 and <= 0x7F, ..] or [0x0F, >= 0x80 and <= 0x8F, ..];
        var isNop = code is [0x90, ..];
        return isPush || isJump || isBranch || isNop;
    }

    private static int? LengthOfHarmless(ReadOnlySpan<byte> code)
    {
        foreach (var (start, length) in Harmless)
        {
            if (code.StartsWith(start))
                return length;
        }

        return null;
    }
}
