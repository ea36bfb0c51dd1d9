namespace CompDse.Traces.Ctf;

/// <summary>An integer, enumeration, boolean or bit map, or the bits of a floating-point number.</summary>
/// <param name="Alignment">The field begins at a multiple of this many bits.</param>
/// <param name="Bits">Its length, or <see cref="VariableLength"/>.</param>
internal sealed record NumberClass(int Alignment, int Bits) : FieldClass(Alignment)
{
    /// <summary>The <see cref="Bits"/> of an integer that has only as many bytes as it needs (LEB128).</summary>
    public const int VariableLength = 0;

    public bool IsSigned { get; init; }

    public bool IsFloat { get; init; }

    /// <summary>The byte order, or null if the number has the byte order of the trace.</summary>
    public bool? IsBigEndian { get; init; }

    /// <summary>Whether the bit order is the opposite of the byte order's usual one.</summary>
    public bool IsReversed { get; init; }

    /// <summary>Whether an array of these numbers is text.</summary>
    public bool IsCharacter { get; init; }

    /// <summary>In CTF 1.8, the name of the clock whose value the number gives.</summary>
    public string? Clock { get; init; }

    /// <summary>In CTF 2, the roles that the class declares.</summary>
    public Roles Roles { get; init; }

    /// <summary>The names of an enumeration's values.</summary>
    public ValueLabel[] Labels { get; init; } = [];

    /// <summary>The value of a floating-point number of this class that has these bits.</summary>
    public double RealOf(long bits) =>
        Bits switch
        {
            16 => (double)BitConverter.Int16BitsToHalf((short)bits),
            32 => BitConverter.Int32BitsToSingle((int)bits),
            _ => BitConverter.Int64BitsToDouble(bits),
        };

    /// <summary>The nearest value that a floating-point number of this class can have.</summary>
    public double RoundToPrecision(double real) =>
        Bits switch
        {
            16 => (double)(Half)real,
            32 => (float)real,
            _ => real,
        };
}

/// <summary>The name that an enumeration gives to a range of values.</summary>
internal readonly record struct ValueLabel(string Label, ValueRange Range);

/// <summary>A range of integers that includes both its ends.</summary>
internal readonly record struct ValueRange(Int128 Least, Int128 Most)
{
    public bool Contains(Int128 value) => Least <= value && value <= Most;
}
