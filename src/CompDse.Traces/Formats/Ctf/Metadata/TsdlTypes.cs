using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>Parses TSDL's types and declarations, and keeps the names of types in nested scopes.</summary>
internal sealed class TsdlTypes(TsdlTokens tokens)
{
    private const int LongestNameShown = 80;

    /// <summary>The named types of the top level and of each open pair of braces, with the innermost on top.</summary>
    private readonly Stack<Dictionary<string, FieldClass>> _scopes = new([new Dictionary<string, FieldClass>()]);

    private bool IsAtTypeKeyword =>
        tokens.Next is "integer" or "floating_point" or "string" or "struct" or "variant" or "enum";

    /// <summary>Reads a <c>typealias</c> or <c>typedef</c>, if one comes.</summary>
    public bool TryReadAlias()
    {
        if (tokens.Accept("typedef"))
        {
            foreach (var declared in ReadDeclaration())
                Define(declared.Name, declared.Type);
            return true;
        }

        if (!tokens.Accept("typealias"))
            return false;

        var type = ReadDimensions(ReadType());
        tokens.Expect(":=");
        Define(ReadTypeName(), type);
        tokens.Expect(";");
        return true;
    }

    /// <summary>Reads a type, the names declared with it if there are any, and a semicolon.</summary>
    public List<DeclaredName> ReadDeclaration()
    {
        var declared = new List<DeclaredName>();
        var type = TryReadKeywordType();
        if (type is null)
        {
            // Of several words, as in "unsigned long size", the last is the field's name.
            var words = ReadWords();
            type = LookUp(string.Join(' ', words[..^1]));
            declared.Add(new(words[^1], ReadDimensions(type)));
        }
        else if (IsAtTypeKeyword)
        {
            // Several types may be defined before one semicolon.
            return declared;
        }
        else if (tokens.IsAtName)
        {
            declared.Add(new(tokens.ReadName(), ReadDimensions(type)));
        }

        while (declared.Count > 0 && tokens.Accept(","))
            declared.Add(new(tokens.ReadName(), ReadDimensions(type)));
        tokens.Expect(";");
        return declared;
    }

    public TsdlBlock ReadBlock()
    {
        var block = new TsdlBlock(tokens.Location);
        ReadInBraces(() => ReadBlockEntry(block));
        return block;
    }

    /// <summary>
    /// Makes an array. An array of plain bytes or characters becomes one field, which is read at once.
    /// </summary>
    private static FieldClass ArrayOf(FieldClass element, FieldLength length)
    {
        if (element is NumberClass { Bits: 8, Labels: [] } octet)
        {
            if (octet is { IsCharacter: true, Alignment: <= 8 })
                return new BytesClass(length, Encoding.UTF8, octet.IsSigned);
            if (octet.Alignment == 8)
                return new BytesClass(length, Encoding: null, octet.IsSigned);
        }

        return new ArrayClass(new Member("", element), length);
    }

    private void ReadBlockEntry(TsdlBlock block)
    {
        if (tokens.Next is "struct" or "variant" or "enum")
        {
            ReadDeclaration();
            return;
        }

        var key = tokens.ReadDottedName();
        if (tokens.Accept(":="))
            block.Types[key] = ReadType();
        else if (tokens.Accept("="))
            block.Values[key] = tokens.ReadValue();
        else
            throw tokens.Unexpected("'=' or ':='");
        tokens.Expect(";");
    }

    private FieldClass ReadType() => TryReadKeywordType() ?? LookUp(ReadTypeName());

    /// <summary>Reads a type that begins with a keyword such as <c>struct</c>. It gives null if none comes.</summary>
    private FieldClass? TryReadKeywordType()
    {
        tokens.Accept("const");
        if (!IsAtTypeKeyword)
            return null;

        var type = tokens.Take() switch
        {
            "integer" => ReadInteger(),
            "floating_point" => ReadFloatingPoint(),
            "string" => ReadString(),
            "struct" => ReadStructure(),
            "variant" => ReadVariant(),
            _ => ReadEnumeration(),
        };
        CheckDepth(type);
        return type;
    }

    private NumberClass ReadInteger()
    {
        var block = ReadBlock();
        var bits = block.Number("size") ?? 0;
        if (bits < 1 || bits > 64)
            throw block.Error("an integer needs a size of 1 to 64 bits");

        var usualAlignment = bits % 8 == 0 ? 8 : 1;
        var alignment = ToAlignment(block.Number("align") ?? usualAlignment);
        return new(alignment, (int)bits)
        {
            IsSigned = block["signed"] is "1" or "true" or "TRUE",
            IsBigEndian = block.IsBigEndian,
            IsCharacter = block["encoding"]?.ToUpperInvariant() is "UTF8" or "UTF-8" or "ASCII",
            Clock = block["map"]?.Split('.') is ["clock", var clockName, "value"] ? clockName : null,
        };
    }

    private NumberClass ReadFloatingPoint()
    {
        var block = ReadBlock();
        var bits = block.Number("exp_dig") + block.Number("mant_dig");
        if (bits != 16 && bits != 32 && bits != 64)
            throw block.Error("a floating-point number needs 16, 32 or 64 bits");

        var alignment = ToAlignment(block.Number("align") ?? 8);
        return new(alignment, (int)bits!.Value) { IsFloat = true, IsBigEndian = block.IsBigEndian };
    }

    // A string's block can only name UTF-8 or a subset of it as the encoding.
    private StringClass ReadString()
    {
        if (tokens.Next == "{")
            ReadBlock();
        return new(Encoding.UTF8);
    }

    private FieldClass ReadStructure()
    {
        var name = tokens.ReadOptionalName();
        if (tokens.Next != "{")
            return LookUp($"struct {name}");

        var members = ReadFields().Select(field => TsdlFieldNames.ToMember(field.Name, field.Type)).ToArray();
        var alignment = 1;
        if (tokens.Accept("align"))
        {
            tokens.Expect("(");
            alignment = ToAlignment(tokens.ReadNumber());
            tokens.Expect(")");
        }

        var structure = new StructClass(members, alignment);
        if (name is not null)
            Define($"struct {name}", structure);
        return structure;
    }

    private VariantClass ReadVariant()
    {
        var name = tokens.ReadOptionalName();
        var selector = tokens.Accept("<") ? ReadPath(closingToken: ">") : null;
        if (tokens.Next != "{")
        {
            if (LookUp($"variant {name}") is not VariantClass defined)
                throw tokens.Error($"'{name}' is no variant");

            return defined with
            {
                Selector = selector ?? defined.Selector,
            };
        }

        var options = ReadFields().Select(field => new VariantOption(field.Name, field.Type)).ToArray();
        var variant = new VariantClass(selector, options);
        if (name is not null)
            Define($"variant {name}", variant);
        return variant;
    }

    private FieldClass ReadEnumeration()
    {
        var name = tokens.ReadOptionalName();
        if (tokens.Next is not (":" or "{"))
            return LookUp($"enum {name}");

        var baseType = ReadBaseOfEnumeration();
        var labels = ReadLabels();
        if (baseType is not NumberClass { IsFloat: false } integer)
            throw tokens.Error("an enumeration is not based on an integer");

        var enumeration = integer with { Labels = labels };
        if (name is not null)
            Define($"enum {name}", enumeration);
        return enumeration;
    }

    private FieldClass ReadBaseOfEnumeration()
    {
        if (!tokens.Accept(":"))
            return LookUp("int");

        return tokens.Accept("integer") ? ReadInteger() : LookUp(ReadTypeName());
    }

    // As in C, a label without a value has the value after that of the previous label.
    private ValueLabel[] ReadLabels()
    {
        var labels = new List<ValueLabel>();
        var nextValue = Int128.Zero;
        tokens.Expect("{");
        while (!tokens.Accept("}"))
        {
            var label = tokens.ReadValue();
            var least = tokens.Accept("=") ? tokens.ReadNumber() : nextValue;
            var most = tokens.Accept("...") ? tokens.ReadNumber() : least;
            labels.Add(new(label, new ValueRange(least, most)));
            nextValue = most + 1;
            if (tokens.Next != "}")
                tokens.Expect(",");
        }

        return [.. labels];
    }

    private List<DeclaredName> ReadFields()
    {
        var fields = new List<DeclaredName>();
        ReadInBraces(() => fields.AddRange(ReadDeclaration()));
        return fields;
    }

    /// <summary>Reads a pair of braces with the entries and aliases in it. The aliases hold only there.</summary>
    private void ReadInBraces(Action readEntry)
    {
        if (_scopes.Count > TraceClass.DeepestNesting)
            throw TraceClass.TooDeep(tokens.Location);

        tokens.Expect("{");
        _scopes.Push([]);
        while (!tokens.Accept("}"))
        {
            if (!TryReadAlias())
                readEntry();
        }

        _scopes.Pop();
    }

    /// <summary>Reads the lengths in brackets that make a type an array, if there are any.</summary>
    private FieldClass ReadDimensions(FieldClass element)
    {
        var lengths = new Stack<FieldLength>();
        while (tokens.Accept("["))
            lengths.Push(ReadLength());

        // As in C, the last of several dimensions is the innermost.
        var type = element;
        while (lengths.TryPop(out var length))
        {
            type = ArrayOf(type, length);
            CheckDepth(type);
        }

        return type;
    }

    private FieldLength ReadLength()
    {
        if (!tokens.IsAtNumber)
            return new(Fixed: 0, ReadPath(closingToken: "]"));

        // A negative or huge length is refused only if a field of this type is decoded.
        var length = Int128.Clamp(tokens.ReadNumber(), -1, long.MaxValue);
        tokens.Expect("]");
        return new((long)length);
    }

    private FieldPath ReadPath(string closingToken)
    {
        var dottedName = tokens.ReadDottedName();
        tokens.Expect(closingToken);
        return TsdlFieldNames.ToPath(dottedName);
    }

    /// <summary>Reads the name of a type, which may have several words, as <c>unsigned long</c> has.</summary>
    private string ReadTypeName() => string.Join(' ', ReadWords());

    private List<string> ReadWords()
    {
        var words = new List<string> { tokens.ReadName() };
        while (tokens.IsAtName || tokens.Next == "*")
            words.Add(tokens.Take());
        return words;
    }

    private int ToAlignment(Int128 bits)
    {
        if (!Int128.IsPow2(bits) || bits > FieldClass.LargestAlignment)
            throw tokens.Error($"{bits} is no alignment");

        return (int)bits;
    }

    private void Define(string name, FieldClass type) => _scopes.Peek()[name] = type;

    private FieldClass LookUp(string name)
    {
        foreach (var scope in _scopes)
        {
            if (scope.TryGetValue(name, out var type))
                return type;
        }

        var shownLength = Math.Min(name.Length, LongestNameShown);
        throw tokens.Error($"the type '{name[..shownLength]}' is not declared");
    }

    private void CheckDepth(FieldClass type)
    {
        if (type.Depth > TraceClass.DeepestNesting)
            throw TraceClass.TooDeep(tokens.Location);
    }

    /// <summary>A field or an alias, with the type that its declaration gives it.</summary>
    internal readonly record struct DeclaredName(string Name, FieldClass Type);
}
