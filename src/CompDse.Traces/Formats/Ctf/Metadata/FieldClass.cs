using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>The parts of a packet and of an event, in the order in which they are decoded.</summary>
internal enum Scope
{
    PacketHeader,
    PacketContext,
    EventHeader,
    CommonContext,
    SpecificContext,
    Payload,
}

/// <summary>
/// What an integer means to the reader itself. CTF 2 declares this, and CTF 1.8 implies it by the field's name.
/// </summary>
[Flags]
internal enum Roles
{
    None = 0,
    Magic = 1,
    StreamClassId = 2,
    StreamId = 4,
    TotalLength = 8,
    ContentLength = 16,
    Timestamp = 32,
    Discarded = 64,
    SequenceNumber = 128,
    EventClassId = 256,
}

/// <summary>The layout of a field, the same for both versions of CTF.</summary>
/// <param name="Alignment">In bits.</param>
/// <param name="Depth">How many levels of fields this is made of.</param>
internal abstract record FieldClass(int Alignment, int Depth = 1);

internal readonly record struct ValueRange(Int128 Least, Int128 Most)
{
    public bool Contains(Int128 value) => Least <= value && value <= Most;
}

/// <summary>An integer, enumeration, boolean or bit map, or the bits of a floating-point number.</summary>
/// <param name="Alignment">In bits.</param>
/// <param name="Bits">Its length, or 0 if it has a variable length (LEB128).</param>
internal sealed record NumberClass(int Alignment, int Bits) : FieldClass(Alignment)
{
    public bool IsSigned { get; init; }

    public bool IsFloat { get; init; }

    /// <summary>Null for the byte order of the trace.</summary>
    public bool? IsBigEndian { get; init; }

    /// <summary>Whether the bit order is the opposite of the byte order's usual one.</summary>
    public bool IsReversed { get; init; }

    /// <summary>Whether an array of these is text.</summary>
    public bool IsCharacter { get; init; }

    public string? Clock { get; init; }

    public Roles Roles { get; init; }

    public (string Label, ValueRange Range)[] Labels { get; init; } = [];
}

/// <summary>Text that ends in a zero.</summary>
internal sealed record StringClass(Encoding Encoding) : FieldClass(8);

/// <summary>A run of bytes, which is text if it has an encoding.</summary>
internal sealed record BytesClass(FieldLength Length, Encoding? Encoding, bool IsSigned = false) : FieldClass(8);

internal sealed record ArrayClass(Member Element, FieldLength Length, int LeastAlignment = 1)
    : FieldClass(Math.Max(LeastAlignment, Element.Class.Alignment), Element.Class.Depth + 1);

internal sealed record StructClass(Member[] Members, int LeastAlignment = 1)
    : FieldClass(
        Members.Select(member => member.Class.Alignment).Append(LeastAlignment).Max(),
        Members.Select(member => member.Class.Depth).Append(0).Max() + 1
    );

/// <summary>One of several layouts, chosen by an earlier field.</summary>
internal sealed record VariantClass(FieldPath? Selector, VariantOption[] Options)
    : FieldClass(1, Options.Select(option => option.Class.Depth).Append(0).Max() + 1)
{
    /// <summary>Whether the field is simply absent when no option applies.</summary>
    public bool IsOptional { get; init; }
}

/// <param name="Name">In CTF 1.8, the label of the selector's values that choose this option.</param>
/// <param name="Class">The layout.</param>
/// <param name="Ranges">In CTF 2, those values themselves.</param>
internal sealed record VariantOption(string Name, FieldClass Class, ValueRange[]? Ranges = null);

/// <param name="Name">Without the underscore that CTF 1.8 may put before it.</param>
/// <param name="Class">The layout.</param>
/// <param name="Roles">What the name implies in a header or a packet's context.</param>
internal sealed record Member(string Name, FieldClass Class, Roles Roles = Roles.None);

/// <summary>A fixed number of elements, or the earlier field that has it.</summary>
internal readonly record struct FieldLength(long Fixed, FieldPath? Path = null);

/// <summary>
/// The way to an earlier field: from a scope's root, or else from the nearest structure that has the first name. Null
/// goes up.
/// </summary>
internal sealed record FieldPath(Scope? Origin, string?[] Names)
{
    public override string ToString() => string.Join('.', Names.Select(name => name ?? ".."));
}
