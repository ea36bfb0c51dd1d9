using System.Text;

namespace CompDse.Traces.Ctf;

/// <summary>Parses TSDL's types and declarations, and keeps their names in nested scopes.</summary>
internal sealed class TsdlTypes(TsdlTokens tokens)
{
    private static readonly (string Prefix, Scope Scope)[] Origins =
    [
        ("trace.packet.header.", Scope.PacketHeader),
        ("stream.packet.context.", Scope.PacketContext),
        ("stream.event.header.", Scope.EventHeader),
        ("stream.event.context.", Scope.CommonContext),
        ("event.context.", Scope.SpecificContext),
        ("event.fields.", Scope.Payload),
    ];

    private readonly List<Dictionary<string, FieldClass>> _scopes =
    [
        [],
    ];

    /// <summary>Reads a <c>typealias</c> or <c>typedef</c>, if one comes.</summary>
    public bool AcceptAlias()
    {
        if (tokens.Accept("typedef"))
        {
            foreach (var (name, type) in Declaration())
                _scopes[^1][name] = type;
            return true;
        }

        if (!tokens.Accept("typealias"))
            return false;

        var aliased = Dimensions(Specifier());
        tokens.Expect(":=");
        _scopes[^1][string.Join(' ', Words())] = aliased;
        tokens.Expect(";");
        return true;
    }

    /// <summary>A type, the names declared with it if there are any, and a semicolon.</summary>
    public List<(string Name, FieldClass Type)> Declaration()
    {
        var declared = new List<(string, FieldClass)>();
        var type = Compound();
        if (type is null)
        {
            // Of several words, as in "unsigned long size", the last is the field's name.
            var words = Words();
            type = Named(string.Join(' ', words[..^1]));
            declared.Add((words[^1], Dimensions(type)));
        }

        while (declared.Count > 0 ? tokens.Accept(",") : tokens.AtName && !IsCompound(tokens.Next))
            declared.Add((tokens.Name(), Dimensions(type)));
        if (declared.Count > 0 || !IsCompound(tokens.Next))
            tokens.Expect(";");
        return declared;
    }

    public TsdlBlock Block()
    {
        var block = new TsdlBlock(tokens.Location);
        Braces(() =>
        {
            if (tokens.Next is "struct" or "variant" or "enum")
            {
                Declaration();
                return;
            }

            var key = tokens.DottedName();
            if (tokens.Accept(":="))
                block.Types[key] = Specifier();
            else
                block.Values[key] = tokens.Accept("=") ? tokens.Value() : throw tokens.Unexpected("'=' or ':='");
            tokens.Expect(";");
        });
        return block;
    }

    private static bool IsCompound(string word) =>
        word is "integer" or "floating_point" or "string" or "struct" or "variant" or "enum";

    private static string Unescaped(string name) => name is ['_', .. var rest] ? rest : name;

    private static Roles RolesOf(string name, FieldClass type) =>
        name switch
        {
            "magic" => Roles.Magic,
            "stream_id" => Roles.StreamClassId,
            "stream_instance_id" => Roles.StreamId,
            "packet_size" => Roles.TotalLength,
            "content_size" => Roles.ContentLength,
            "events_discarded" => Roles.Discarded,
            "packet_seq_num" => Roles.SequenceNumber,
            "id" => Roles.EventClassId,
            "timestamp" or "timestamp_begin" => Roles.Timestamp,
            _ => name != "timestamp_end" && type is NumberClass { Clock: not null } ? Roles.Timestamp : Roles.None,
        };

    private FieldClass Specifier() => Compound() ?? Named(string.Join(' ', Words()));

    private FieldClass? Compound()
    {
        tokens.Accept("const");
        return !IsCompound(tokens.Next)
            ? null
            : Shallow(
                tokens.Take() switch
                {
                    "integer" => Integer(Block()),
                    "floating_point" => Float(Block()),
                    "string" => Text(),
                    "struct" => Struct(),
                    "variant" => Variant(),
                    _ => Enumeration(),
                }
            );
    }

    private NumberClass Integer(TsdlBlock block)
    {
        var bits =
            block.Number("size") is { } size && size >= 1 && size <= 64
                ? (int)size
                : throw block.Error("an integer needs a size of 1 to 64 bits");
        return new(Alignment(block.Number("align") ?? (bits % 8 == 0 ? 8 : 1)), bits)
        {
            IsSigned = block["signed"] is "1" or "true" or "TRUE",
            IsBigEndian = block.IsBigEndian,
            IsCharacter = block["encoding"]?.ToUpperInvariant() is "UTF8" or "UTF-8" or "ASCII",
            Clock = block["map"]?.Split('.') is ["clock", var clock, "value"] ? clock : null,
        };
    }

    private NumberClass Float(TsdlBlock block) =>
        block.Number("exp_dig") + block.Number("mant_dig") is { } bits && (bits == 16 || bits == 32 || bits == 64)
            ? new(Alignment(block.Number("align") ?? 8), (int)bits) { IsFloat = true, IsBigEndian = block.IsBigEndian }
            : throw block.Error("a floating-point number needs 16, 32 or 64 bits");

    // Its encodings are UTF-8 and a subset of that.
    private StringClass Text()
    {
        if (tokens.Next == "{")
            Block();
        return new(Encoding.UTF8);
    }

    private FieldClass Struct()
    {
        var name = tokens.AtName ? tokens.Name() : null;
        if (tokens.Next != "{")
            return Named($"struct {name}");

        Member[] members =
        [
            .. Fields()
                .Select(field => new Member(
                    string.Intern(Unescaped(field.Name)),
                    field.Type,
                    RolesOf(Unescaped(field.Name), field.Type)
                )),
        ];
        var alignment = 1;
        if (tokens.Accept("align"))
        {
            tokens.Expect("(");
            alignment = Alignment(tokens.Number());
            tokens.Expect(")");
        }

        return Define("struct", name, new StructClass(members, alignment));
    }

    private VariantClass Variant()
    {
        var name = tokens.AtName ? tokens.Name() : null;
        var selector = tokens.Accept("<") ? Path(until: ">") : null;
        return tokens.Next == "{"
                ? Define(
                    "variant",
                    name,
                    new VariantClass(selector, [.. Fields().Select(field => new VariantOption(field.Name, field.Type))])
                )
            : Named($"variant {name}") is VariantClass known ? known with { Selector = selector ?? known.Selector }
            : throw tokens.Error($"'{name}' is no variant");
    }

    private FieldClass Enumeration()
    {
        var name = tokens.AtName ? tokens.Name() : null;
        if (tokens.Next is not (":" or "{"))
            return Named($"enum {name}");

        var container =
            !tokens.Accept(":") ? Named("int")
            : tokens.Accept("integer") ? Integer(Block())
            : Named(string.Join(' ', Words()));
        var labels = new List<(string, ValueRange)>();
        var next = Int128.Zero;
        tokens.Expect("{");
        while (!tokens.Accept("}"))
        {
            var label = tokens.Value();
            var least = tokens.Accept("=") ? tokens.Number() : next;
            var most = tokens.Accept("...") ? tokens.Number() : least;
            labels.Add((label, new(least, most)));
            next = most + 1;
            if (tokens.Next != "}")
                tokens.Expect(",");
        }

        return container is NumberClass { IsFloat: false } integer
            ? Define("enum", name, integer with { Labels = [.. labels] })
            : throw tokens.Error("an enumeration is not based on an integer");
    }

    private List<(string Name, FieldClass Type)> Fields()
    {
        var fields = new List<(string, FieldClass)>();
        Braces(() => fields.AddRange(Declaration()));
        return fields;
    }

    private void Braces(Action entry)
    {
        if (_scopes.Count > TraceClass.DeepestNesting)
            throw TraceClass.TooDeep(tokens.Location);

        tokens.Expect("{");
        _scopes.Add([]);
        while (!tokens.Accept("}"))
        {
            if (!AcceptAlias())
                entry();
        }

        _scopes.RemoveAt(_scopes.Count - 1);
    }

    // As in C, the first of several dimensions is the outermost.
    private FieldClass Dimensions(FieldClass element)
    {
        var lengths = new Stack<FieldLength>();
        while (tokens.Accept("["))
        {
            lengths.Push(
                tokens.AtNumber ? new((long)Int128.Clamp(tokens.Number(), -1, long.MaxValue)) : new(0, Path(until: "]"))
            );
            if (lengths.Peek().Path is null)
                tokens.Expect("]");
        }

        return lengths.Aggregate(element, (inner, length) =>
            Shallow(
                inner is NumberClass { Bits: 8, Alignment: <= 8, Labels: [] } octet
                && (octet.Alignment == 8 || octet.IsCharacter)
                    ? new BytesClass(length, octet.IsCharacter ? Encoding.UTF8 : null, IsSigned: octet.IsSigned)
                    : new ArrayClass(new("", inner), length)
            )
        );
    }

    private FieldPath Path(string until)
    {
        var path = tokens.DottedName();
        tokens.Expect(until);
        var (prefix, scope) = Origins.FirstOrDefault(origin =>
            path.StartsWith(origin.Prefix, StringComparison.Ordinal)
        );
        return new(
            prefix is null ? null : scope,
            [.. path[(prefix?.Length ?? 0)..].Split('.').Select(name => string.Intern(Unescaped(name)))]
        );
    }

    private List<string> Words()
    {
        var words = new List<string> { tokens.Name() };
        while (tokens.AtName || tokens.Next == "*")
            words.Add(tokens.Take());
        return words;
    }

    private int Alignment(Int128 bits) =>
        bits >= 1 && bits <= 1 << 24 && Int128.IsPow2(bits) ? (int)bits : throw tokens.Error($"{bits} is no alignment");

    private T Define<T>(string kind, string? name, T type)
        where T : FieldClass
    {
        if (name is not null)
            _scopes[^1][$"{kind} {name}"] = type;
        return type;
    }

    private FieldClass Named(string name) =>
        _scopes.FindLast(scope => scope.ContainsKey(name))?[name]
        ?? throw tokens.Error($"the type '{name[..Math.Min(name.Length, 80)]}' is not declared");

    private FieldClass Shallow(FieldClass type) =>
        type.Depth <= TraceClass.DeepestNesting ? type : throw TraceClass.TooDeep(tokens.Location);
}
