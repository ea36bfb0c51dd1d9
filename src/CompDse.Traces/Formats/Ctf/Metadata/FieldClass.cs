using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>The layout of a field, the same for both versions of CTF.</summary>
/// <param name="Alignment">The field begins at a multiple of this many bits.</param>
/// <param name="Depth">How many levels of fields this is made of.</param>
internal abstract record FieldClass(int Alignment, int Depth = 1)
{
    /// <summary>The largest alignment that metadata may declare.</summary>
    public const int LargestAlignment = 1 << 24;

    /// <summary>The depth of a field that has these parts.</summary>
    protected static int DepthAbove(IEnumerable<FieldClass> parts) =>
        1 + parts.Select(part => part.Depth).DefaultIfEmpty(0).Max();
}

/// <summary>Text that ends in a zero.</summary>
internal sealed record StringClass(Encoding Encoding) : FieldClass(Alignment: 8)
{
    public int BytesPerCodeUnit { get; } =
        Encoding switch
        {
            UTF32Encoding => 4,
            UnicodeEncoding => 2,
            _ => 1,
        };
}

/// <summary>A run of bytes, which is text if it has an encoding.</summary>
internal sealed record BytesClass(FieldLength Length, Encoding? Encoding, bool IsSigned = false)
    : FieldClass(Alignment: 8);

/// <summary>A run of elements of one class.</summary>
internal sealed record ArrayClass(Member Element, FieldLength Length, int LeastAlignment = 1)
    : FieldClass(Math.Max(LeastAlignment, Element.Class.Alignment), DepthAbove([Element.Class]));

/// <summary>Named fields, one after the other. The structure is aligned as its most strictly aligned member.</summary>
internal sealed record StructClass(Member[] Members, int LeastAlignment = 1)
    : FieldClass(
        Members.Select(member => member.Class.Alignment).Append(LeastAlignment).Max(),
        DepthAbove(Members.Select(member => member.Class))
    );

/// <summary>A fixed number of elements, or the path to the earlier field that has their number.</summary>
internal readonly record struct FieldLength(long Fixed, FieldPath? Path = null);
