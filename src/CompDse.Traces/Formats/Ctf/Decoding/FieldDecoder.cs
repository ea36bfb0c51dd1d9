namespace CompDse.Traces.Ctf;

/// <summary>Decodes the bits of a stream into fields, as the classes of the metadata lay them out.</summary>
internal sealed class FieldDecoder(StreamWindow window, DecodedFields fields, bool isTraceBigEndian)
{
    private const int MostFieldsInAnEvent = 1 << 20;

    // Fields of no length cost time but no input. Without this limit, a short file could keep the reader busy for ever.
    private const int MostFieldsForEachBit = 8;

    // Each byte of an integer of variable length (LEB128) has seven bits of the value, and a bit that says whether
    // another byte follows. Ten bytes are enough for 64 bits.
    private const int ValueBitsInAByte = 7;
    private const int ContinuationBit = 0x80;
    private const int MostBytesInAnInteger = 10;

    /// <summary>
    /// For each scope, the roles that count there. A payload's field named <c>id</c> is just a field.
    /// </summary>
    private static readonly Roles[] RolesByScope =
    [
        Roles.Magic | Roles.StreamClassId | Roles.StreamId,
        Roles.TotalLength | Roles.ContentLength | Roles.Timestamp | Roles.Discarded | Roles.SequenceNumber,
        Roles.EventClassId | Roles.Timestamp,
        Roles.None,
        Roles.None,
        Roles.None,
    ];

    private Roles _rolesOfScope;

    /// <summary>
    /// The fields, elements and absent options of the whole stream so far, as a measure of the work done.
    /// </summary>
    private long _decodedCount;

    public HeaderValues Header;

    /// <summary>Decodes one scope. A scope that the metadata does not declare has no root.</summary>
    public void Decode(Scope scope, Member? root)
    {
        if (root is null)
            return;

        var countBefore = fields.Count;
        _rolesOfScope = RolesByScope[(int)scope];
        fields.Begin(scope);
        DecodeField(root, root.Class, parent: DecodedFields.None);

        _decodedCount += fields.Count - countBefore;
        if (_decodedCount > MostFieldsInAnEvent + (MostFieldsForEachBit * window.Position))
            throw window.TooLarge("the events have far more fields than bits");
    }

    private static ulong ReverseBits(ulong value, int bits)
    {
        var reversed = 0UL;
        for (var bit = 0; bit < bits; bit++)
            reversed = (reversed << 1) | ((value >> bit) & 1);
        return reversed;
    }

    private void DecodeField(Member member, FieldClass type, int parent)
    {
        if (type is VariantClass variant)
        {
            if (SelectOption(variant, parent) is { } option)
                DecodeField(member, option, parent);
            return;
        }

        if (fields.Count >= MostFieldsInAnEvent)
            throw window.TooLarge($"an event has more than {MostFieldsInAnEvent} fields");

        window.Align(type.Alignment);
        switch (type)
        {
            case NumberClass number:
                DecodeNumber(member, number, parent);
                break;
            case StringClass text:
                var textOffset = window.ReadTerminated(text.BytesPerCodeUnit, out var textLength);
                AddBytes(member, type, parent, textOffset, textLength);
                break;
            case BytesClass bytes:
                var length = LengthOf(bytes.Length, parent);
                AddBytes(member, type, parent, window.ReadBytes(length), (int)length);
                break;
            case ArrayClass array:
                DecodeArray(member, array, parent);
                break;
            default:
                DecodeStructure(member, (StructClass)type, parent);
                break;
        }
    }

    private void DecodeNumber(Member member, NumberClass number, int parent)
    {
        var bits = number.Bits;
        var value = bits == NumberClass.VariableLength ? ReadVariableLength(number, out bits) : ReadFixedLength(number);
        var index = fields.Add(member, number, parent);
        fields[index].Value = (long)value;

        var roles = (member.Roles | number.Roles) & _rolesOfScope;
        if (roles != Roles.None)
            Header.Set(roles, value, bits);
    }

    private void AddBytes(Member member, FieldClass type, int parent, int offset, int length)
    {
        var index = fields.Add(member, type, parent);
        ref var field = ref fields[index];
        field.Value = offset;
        field.Length = length;
    }

    private void DecodeArray(Member member, ArrayClass array, int parent)
    {
        var length = LengthOf(array.Length, parent);
        if (length > MostFieldsInAnEvent)
            throw window.TooLarge($"an array has more than {MostFieldsInAnEvent} elements");

        _decodedCount += length;
        var index = fields.Add(member, array, parent);
        fields[index].End = Field.OpenEnd;
        for (var element = 0; element < length; element++)
            DecodeField(array.Element, array.Element.Class, parent: index);
        fields[index].End = fields.Count;
    }

    private void DecodeStructure(Member member, StructClass structure, int parent)
    {
        var index = fields.Add(member, structure, parent);
        fields[index].End = Field.OpenEnd;
        foreach (var part in structure.Members)
            DecodeField(part, part.Class, parent: index);
        fields[index].End = fields.Count;
    }

    private ulong ReadFixedLength(NumberClass number)
    {
        var value = window.ReadBits(number.Bits, number.IsBigEndian ?? isTraceBigEndian);
        if (number.IsReversed)
            value = ReverseBits(value, number.Bits);
        if (!number.IsSigned)
            return value;

        // Shifting up and down again copies the sign into the unused bits.
        var unusedBits = 64 - number.Bits;
        return (ulong)((long)value << unusedBits >> unusedBits);
    }

    /// <summary>
    /// Reads an integer of variable length, which has seven <paramref name="bits"/> for each of its bytes.
    /// </summary>
    private ulong ReadVariableLength(NumberClass number, out int bits)
    {
        var value = Int128.Zero;
        var hasMoreBytes = true;
        bits = 0;
        while (hasMoreBytes && bits < MostBytesInAnInteger * ValueBitsInAByte)
        {
            var octet = window.ReadBits(8, isBigEndian: false);
            value |= (Int128)(octet & (ContinuationBit - 1)) << bits;
            bits += ValueBitsInAByte;
            hasMoreBytes = octet >= ContinuationBit;
        }

        var unusedBits = 128 - bits;
        if (number.IsSigned)
            value = value << unusedBits >> unusedBits;

        var largest = number.IsSigned ? (Int128)long.MaxValue : ulong.MaxValue;
        if (hasMoreBytes || value < long.MinValue || value > largest)
            throw window.Error("an integer has more than 64 bits");

        return (ulong)value;
    }

    private long LengthOf(FieldLength length, int parent)
    {
        var count = length.Path is null ? length.Fixed : EarlierInteger(length.Path, parent).Value;
        if (count < 0)
            throw window.Error("a length is negative");

        return count;
    }

    private ref Field EarlierInteger(FieldPath? path, int parent)
    {
        var index = path is null ? DecodedFields.None : fields.Resolve(path, parent);
        if (index == DecodedFields.None || fields[index].Class is not NumberClass { IsFloat: false })
            throw window.Error($"the length or selector '{path}' is no earlier integer");

        return ref fields[index];
    }

    /// <returns>The class of the option that the selector chooses, or null if an optional field is absent.</returns>
    private FieldClass? SelectOption(VariantClass variant, int parent)
    {
        ref var selector = ref EarlierInteger(variant.Selector, parent);
        var value = selector.Integer;
        if (variant.OptionWithValue(value) is { } optionWithValue)
            return optionWithValue;

        foreach (var (label, range) in ((NumberClass)selector.Class).Labels)
        {
            if (range.Contains(value) && variant.OptionWithLabel(label) is { } optionWithLabel)
                return optionWithLabel;
        }

        if (!variant.IsOptional)
            throw window.Error($"no option of a variant has the selector {value}");

        _decodedCount++;
        return null;
    }
}
