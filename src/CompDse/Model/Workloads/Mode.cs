namespace CompDse;

/// <summary>
/// An operation mode: one configuration or recipe of the system, with its own events and its own mapping.
/// </summary>
public sealed record Mode
{
    private Mode(string name) => Name = name;

    /// <summary>The name.</summary>
    public string Name { get; }

    /// <summary>The one mode of a workload that names none.</summary>
    internal static Mode Default { get; } = new("default");

    /// <summary>The mode of this name.</summary>
    public static Mode Named(string name) => new(Names.Checked(name, "mode"));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
