namespace CompDse;

/// <summary>
/// An event that one activity sends and another accepts. Each time that a signal is sent, it can be accepted once.
/// </summary>
public sealed record Signal
{
    private Signal(string name) => Name = name;

    /// <summary>The name, which is also the name of the signal's pool in the queueing network.</summary>
    public string Name { get; }

    /// <summary>The signal that has this name.</summary>
    public static Signal Named(string name) => new(Names.Checked(name, "signal"));

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;
}
