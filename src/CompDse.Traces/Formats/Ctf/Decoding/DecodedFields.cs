namespace CompDse.Traces.Ctf;

/// <summary>
/// A decoded field. The members of a structure and the elements of an array follow it, up to <see cref="End"/>.
/// </summary>
internal struct Field
{
    public const int Open = int.MaxValue;

    public Member Member;

    /// <summary>The member's class, or that of the option which a variant took.</summary>
    public FieldClass Class;

    /// <summary>A number's bits, or the offset of text and bytes.</summary>
    public long Value;

    public int Length;
    public int Parent;
    public int End;

    public readonly Int128 Integer => Class is NumberClass { IsSigned: true } ? Value : (Int128)(ulong)Value;
}

/// <summary>The fields of the current packet and event, as one flat list that is reused from event to event.</summary>
internal sealed class DecodedFields
{
    public const int None = -1;

    private readonly int[] _roots = new int[(int)Scope.Payload + 1];
    private Field[] _fields = new Field[256];

    public int Count { get; private set; }

    public ref Field this[int index] => ref _fields[index];

    public int Root(Scope scope) => _roots[(int)scope];

    /// <summary>Drops this scope and the later ones.</summary>
    public void Rewind(Scope scope, int count)
    {
        Count = count;
        _roots.AsSpan((int)scope).Fill(None);
    }

    public void Begin(Scope scope) => _roots[(int)scope] = Count;

    public int Add(Member member, FieldClass type, int parent)
    {
        if (Count == _fields.Length)
            Array.Resize(ref _fields, 2 * Count);
        ref var field = ref _fields[Count];

        // Events of one kind follow each other, and a comparison is cheaper than storing a reference.
        if (!ReferenceEquals(field.Member, member) || !ReferenceEquals(field.Class, type))
        {
            field.Member = member;
            field.Class = type;
        }
        (field.Parent, field.End) = (parent, Count + 1);
        return Count++;
    }

    /// <summary>
    /// The top-level field of this name in the event's payload, or else in the nearest context that has one.
    /// </summary>
    public int Find(string name)
    {
        for (var scope = Scope.Payload; scope >= Scope.PacketContext; scope--)
        {
            if (scope != Scope.EventHeader && Root(scope) != None && Child(Root(scope), name) is not None and var found)
                return found;
        }

        return None;
    }

    /// <summary>
    /// Follows a path from inside <paramref name="from"/>, the structure or array that is being decoded.
    /// </summary>
    public int Resolve(FieldPath path, int from)
    {
        var names = path.Names.AsSpan();
        if (path.Origin is { } origin)
            return Descend(Root(origin), names, from);

        for (var at = StructureAround(from); at != None; at = StructureAround(_fields[at].Parent))
        {
            if (names is [null, ..])
                names = names[1..];
            else if (Descend(at, names, from) is not None and var found)
                return found;
        }

        // CTF 1.8 goes on to the earlier scopes.
        for (var scope = Scope.Payload; scope >= Scope.PacketHeader; scope--)
        {
            if (Descend(Root(scope), names, from) is not None and var found)
                return found;
        }

        return None;
    }

    private int Descend(int at, ReadOnlySpan<string?> names, int from)
    {
        foreach (var name in names)
        {
            while (at != None && _fields[at].Class is ArrayClass)
                at = CurrentElement(at, from);
            if (at == None || name is null)
                return None;
            at = Child(at, name);
        }

        return at;
    }

    private int Child(int parent, string name)
    {
        for (var at = parent + 1; at < Math.Min(Count, _fields[parent].End); at = _fields[at].End)
        {
            if (_fields[at].Member.Name == name)
                return at;
        }

        return None;
    }

    private int CurrentElement(int array, int inside)
    {
        while (inside != None && _fields[inside].Parent != array)
            inside = _fields[inside].Parent;
        return inside;
    }

    private int StructureAround(int at)
    {
        while (at != None && _fields[at].Class is ArrayClass)
            at = _fields[at].Parent;
        return at;
    }
}
