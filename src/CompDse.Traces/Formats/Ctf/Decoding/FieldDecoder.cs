using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>What the fields with a role have said so far.</summary>
internal struct HeaderValues
{
    public ulong? Magic,
        StreamClassId,
        StreamId,
        TotalLength,
        ContentLength,
        Discarded,
        SequenceNumber,
        EventClassId;
    public ulong Ticks;
}

/// <summary>Decodes fields by their classes.</summary>
internal sealed class FieldDecoder(StreamWindow window, DecodedFields fields, bool bigEndianTrace)
{
    private const int MostFieldsInAnEvent = 1 << 20;

    // Fields of no length cost time but no input. Without this, a short file could keep the reader busy for ever.
    private const int MostFieldsForEachBit = 8;

    private static readonly Roles[] RolesByScope =
    [
        Roles.Magic | Roles.StreamClassId | Roles.StreamId,
        Roles.TotalLength | Roles.ContentLength | Roles.Timestamp | Roles.Discarded | Roles.SequenceNumber,
        Roles.EventClassId | Roles.Timestamp,
        Roles.None,
        Roles.None,
        Roles.None,
    ];

    private Roles _heeded;
    private long _decoded;

    public HeaderValues Header;

    public void Decode(Scope scope, Member? root)
    {
        if (root is null)
            return;

        var before = fields.Count;
        _heeded = RolesByScope[(int)scope];
        fields.Begin(scope);
        Decode(root, root.Class, DecodedFields.None);
        _decoded += fields.Count - before;
        if (_decoded > MostFieldsInAnEvent + (MostFieldsForEachBit * window.Position))
            throw window.TooLarge("the events have far more fields than bits");
    }

    private static ulong Reversed(ulong value, int bits) =>
        Enumerable.Range(0, bits).Aggregate(0UL, (result, bit) => (result << 1) | ((value >> bit) & 1));

    private void Decode(Member member, FieldClass type, int parent)
    {
        if (type is VariantClass variant)
        {
            if (Select(variant, parent) is { } option)
                Decode(member, option, parent);
            return;
        }

        if (fields.Count >= MostFieldsInAnEvent)
            throw window.TooLarge($"an event has more than {MostFieldsInAnEvent} fields");

        window.Align(type.Alignment);
        switch (type)
        {
            case NumberClass number:
                var bits = number.Bits;
                var value = bits == 0 ? ReadVariable(number, out bits) : ReadFixed(number);
                fields[fields.Add(member, type, parent)].Value = (long)value;
                if (((member.Roles | number.Roles) & _heeded) is not Roles.None and var roles)
                    Heed(roles, value, bits);
                break;
            case StringClass text:
                AddBytes(
                    member,
                    type,
                    parent,
                    window.ReadTerminated(
                        text.Encoding is UnicodeEncoding ? 2
                        : text.Encoding is UTF32Encoding ? 4
                        : 1
                    )
                );
                break;
            case BytesClass bytes:
                var count = LengthOf(bytes.Length, parent);
                AddBytes(member, type, parent, (window.ReadBytes(count), (int)count));
                break;
            default:
                DecodeParts(member, type, parent);
                break;
        }
    }

    private void AddBytes(Member member, FieldClass type, int parent, (int Offset, int Length) bytes)
    {
        ref var field = ref fields[fields.Add(member, type, parent)];
        (field.Value, field.Length) = bytes;
    }

    private void DecodeParts(Member member, FieldClass type, int parent)
    {
        var count = type is ArrayClass array ? LengthOf(array.Length, parent) : 0;
        var whole = fields.Add(member, type, parent);
        fields[whole].End = Field.Open;
        if (type is ArrayClass { Element: var element })
        {
            if (count > MostFieldsInAnEvent)
                throw window.TooLarge($"an array has more than {MostFieldsInAnEvent} elements");
            for (_decoded += count; count > 0; count--)
                Decode(element, element.Class, whole);
        }
        else
        {
            foreach (var part in ((StructClass)type).Members)
                Decode(part, part.Class, whole);
        }

        fields[whole].End = fields.Count;
    }

    private ulong ReadFixed(NumberClass number)
    {
        var value = window.ReadBits(number.Bits, number.IsBigEndian ?? bigEndianTrace);
        value = number.IsReversed ? Reversed(value, number.Bits) : value;
        return number.IsSigned ? (ulong)((long)value << (64 - number.Bits) >> (64 - number.Bits)) : value;
    }

    /// <summary>
    /// Reads an integer of variable length, which has seven <paramref name="bits"/> for each of its bytes.
    /// </summary>
    private ulong ReadVariable(NumberClass number, out int bits)
    {
        var value = Int128.Zero;
        for (var shift = 7; shift <= 70; shift += 7)
        {
            var octet = window.ReadBits(8, bigEndian: false);
            value |= (Int128)(octet & 0x7f) << (shift - 7);
            if (octet >= 0x80)
                continue;

            bits = shift;
            value = number.IsSigned ? value << (128 - shift) >> (128 - shift) : value;
            if (value >= long.MinValue && value <= (number.IsSigned ? (Int128)long.MaxValue : ulong.MaxValue))
                return (ulong)value;
            break;
        }

        throw window.Error("an integer has more than 64 bits");
    }

    private void Heed(Roles roles, ulong value, int bits)
    {
        // A short time stamp gives the clock's low bits. If they have gone down, they have wrapped once.
        if (roles.HasFlag(Roles.Timestamp))
            Header.Ticks = bits >= 64 ? value : Header.Ticks + ((value - Header.Ticks) & ((1UL << bits) - 1));
        Take(Roles.EventClassId, ref Header.EventClassId);
        if (_heeded.HasFlag(Roles.EventClassId))
            return;

        Take(Roles.Magic, ref Header.Magic);
        Take(Roles.StreamClassId, ref Header.StreamClassId);
        Take(Roles.StreamId, ref Header.StreamId);
        Take(Roles.TotalLength, ref Header.TotalLength);
        Take(Roles.ContentLength, ref Header.ContentLength);
        Take(Roles.Discarded, ref Header.Discarded);
        Take(Roles.SequenceNumber, ref Header.SequenceNumber);

        void Take(Roles role, ref ulong? target) => target = roles.HasFlag(role) ? value : target;
    }

    private long LengthOf(FieldLength length, int parent) =>
        (length.Path is null ? length.Fixed : Earlier(length.Path, parent).Value) is >= 0 and var count
            ? count
            : throw window.Error("a length is negative");

    private ref Field Earlier(FieldPath? path, int parent)
    {
        var at = path is null ? DecodedFields.None : fields.Resolve(path, parent);
        if (at == DecodedFields.None || fields[at].Class is not NumberClass { IsFloat: false })
            throw window.Error($"the length or selector '{path}' is no earlier integer");
        return ref fields[at];
    }

    private FieldClass? Select(VariantClass variant, int parent)
    {
        ref var selector = ref Earlier(variant.Selector, parent);
        var value = selector.Integer;
        foreach (var option in variant.Options)
        {
            foreach (var range in option.Ranges ?? [])
            {
                if (range.Contains(value))
                    return option.Class;
            }
        }

        foreach (var (label, range) in ((NumberClass)selector.Class).Labels)
        {
            if (range.Contains(value) && ByLabel(variant, label) is { } labelled)
                return labelled;
        }

        _decoded++;
        return variant.IsOptional ? null : throw window.Error($"no option of a variant has the selector {value}");
    }

    // Tracers disagree on whether a label has the underscore of its option's name.
    private static FieldClass? ByLabel(VariantClass variant, string label)
    {
        FieldClass? near = null;
        foreach (var option in variant.Options)
        {
            if (option.Ranges is null && option.Name == label)
                return option.Class;
            if (
                option.Ranges is null
                && option.Name.AsSpan().TrimStart('_').SequenceEqual(label.AsSpan().TrimStart('_'))
            )
            {
                near ??= option.Class;
            }
        }

        return near;
    }
}
