namespace CompDse;

/// <summary>A host or a switch of a <see cref="Network"/>, known by its name.</summary>
public sealed record Node
{
    internal Node(string name) => Name = name;

    /// <summary>The name, unique in a network and all networks inside it.</summary>
    public string Name { get; }

    /// <summary>Returns the node of this name.</summary>
    public static Node Named(string name) => new(Names.Checked(name, "node"));

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
