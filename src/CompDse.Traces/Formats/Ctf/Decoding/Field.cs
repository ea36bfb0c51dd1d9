namespace CompDse.Traces.Ctf;

/// <summary>
/// A decoded field, in the list of <see cref="DecodedFields"/>. The members of a structure and the elements of an array
/// follow it there, up to <see cref="End"/>.
/// </summary>
internal struct Field
{
    /// <summary>The <see cref="End"/> of a structure or array that is still being decoded.</summary>
    public const int OpenEnd = int.MaxValue;

    public Member Member;

    /// <summary>The member's class, or the class of the option that a variant took.</summary>
    public FieldClass Class;

    /// <summary>A number's bits, or the offset of text and bytes in the <see cref="StreamWindow"/>.</summary>
    public long Value;

    /// <summary>The length of text and bytes, in bytes.</summary>
    public int Length;

    /// <summary>The index of the structure or array that holds this field.</summary>
    public int Parent;

    /// <summary>The index after this field and all its parts.</summary>
    public int End;

    /// <summary>The value of an integer, with its sign if its class has one.</summary>
    public readonly Int128 Integer => Class is NumberClass { IsSigned: true } ? Value : (Int128)(ulong)Value;
}
