namespace CompDse.Traces.Ctf;

/// <summary>The fields of the current packet and event, as one flat list that is reused from event to event.</summary>
internal sealed class DecodedFields
{
    /// <summary>The index that stands for no field.</summary>
    public const int None = -1;

    private readonly int[] _rootByScope = new int[(int)Scope.Payload + 1];
    private Field[] _fields = new Field[256];

    public int Count { get; private set; }

    public ref Field this[int index] => ref _fields[index];

    /// <summary>The index of the structure that holds a scope's fields, or <see cref="None"/>.</summary>
    public int Root(Scope scope) => _rootByScope[(int)scope];

    /// <summary>Drops this scope and the later scopes, and keeps the first <paramref name="count"/> fields.</summary>
    public void Rewind(Scope scope, int count)
    {
        Count = count;
        _rootByScope.AsSpan((int)scope).Fill(None);
    }

    /// <summary>Makes the next field the root of a scope.</summary>
    public void Begin(Scope scope) => _rootByScope[(int)scope] = Count;

    /// <returns>The index of the new field.</returns>
    public int Add(Member member, FieldClass type, int parent)
    {
        var index = Count;
        if (index == _fields.Length)
            Array.Resize(ref _fields, 2 * index);
        Count = index + 1;

        // Events of one kind follow each other, and a comparison is cheaper than storing a reference.
        ref var field = ref _fields[index];
        if (!ReferenceEquals(field.Member, member) || !ReferenceEquals(field.Class, type))
        {
            field.Member = member;
            field.Class = type;
        }

        field.Parent = parent;
        field.End = index + 1;
        return index;
    }

    /// <summary>
    /// Finds the top-level field of this name in the event's payload, or else in the nearest context that has one.
    /// </summary>
    public int Find(string name)
    {
        for (var scope = Scope.Payload; scope >= Scope.PacketContext; scope--)
        {
            var root = Root(scope);
            if (scope == Scope.EventHeader || root == None)
                continue;

            var found = FindMember(root, name);
            if (found != None)
                return found;
        }

        return None;
    }

    /// <summary>Finds the member of this name in a structure.</summary>
    public int FindMember(int structure, string name)
    {
        var end = Math.Min(Count, _fields[structure].End);
        var index = structure + 1;
        while (index < end)
        {
            if (_fields[index].Member.Name == name)
                return index;

            index = _fields[index].End;
        }

        return None;
    }

    /// <summary>The members of a structure or the elements of an array that has been decoded.</summary>
    public IEnumerable<int> MembersOf(int parent)
    {
        var end = parent == None ? 0 : _fields[parent].End;
        for (var index = parent + 1; index < end; index = _fields[index].End)
            yield return index;
    }

    /// <summary>Finds the earlier field to which a path leads.</summary>
    /// <param name="path">The path.</param>
    /// <param name="current">The structure or array that is being decoded.</param>
    public int Resolve(FieldPath path, int current)
    {
        var names = path.Names.AsSpan();
        if (path.Origin is { } origin)
            return Descend(Root(origin), names, current);

        var structure = NearestStructure(current);
        while (structure != None)
        {
            var pathGoesUp = names is [null, ..];
            if (pathGoesUp)
            {
                names = names[1..];
            }
            else
            {
                var found = Descend(structure, names, current);
                if (found != None)
                    return found;
            }

            structure = NearestStructure(_fields[structure].Parent);
        }

        // CTF 1.8 goes on to the earlier scopes.
        for (var scope = Scope.Payload; scope >= Scope.PacketHeader; scope--)
        {
            var found = Descend(Root(scope), names, current);
            if (found != None)
                return found;
        }

        return None;
    }

    /// <summary>Follows names down from a field. In an array, it takes the element that is being decoded.</summary>
    private int Descend(int start, ReadOnlySpan<string?> names, int current)
    {
        var index = start;
        foreach (var name in names)
        {
            while (index != None && _fields[index].Class is ArrayClass)
                index = ElementContaining(array: index, current);
            if (index == None || name is null)
                return None;

            index = FindMember(index, name);
        }

        return index;
    }

    /// <summary>The element of an array that is, or holds, the given field.</summary>
    private int ElementContaining(int array, int index)
    {
        while (index != None && _fields[index].Parent != array)
            index = _fields[index].Parent;
        return index;
    }

    /// <summary>The given structure itself, or the structure around the given array.</summary>
    private int NearestStructure(int index)
    {
        while (index != None && _fields[index].Class is ArrayClass)
            index = _fields[index].Parent;
        return index;
    }
}
