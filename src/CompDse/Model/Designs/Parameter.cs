namespace CompDse;

/// <summary>
/// Something about a design that can be set with <see cref="Design.With{T}"/> or varied in an <see cref="Experiment"/>.
/// </summary>
/// <typeparam name="T">The type of its values.</typeparam>
public class Parameter<T>
{
    internal Parameter(string name, Func<Design, T, Design> apply)
    {
        Name = name;
        Apply = apply;
    }

    /// <summary>The name in tables and results, such as <c>main.cores</c>.</summary>
    public string Name { get; }

    /// <summary>Gives a design in which the parameter has a value.</summary>
    internal Func<Design, T, Design> Apply { get; }

    /// <summary>The process that this parameter maps to a host, or null for any other kind of parameter.</summary>
    internal Process? Places { get; init; }

    /// <summary>Whether the parameter's effect lies in a user's function, which CompDse cannot inspect.</summary>
    internal bool IsOpaque { get; init; }

    /// <summary>
    /// Whether setting this parameter can replace the value of another, as setting a scheduler replaces its slice.
    /// </summary>
    internal bool Overlaps { get; init; }

    /// <summary>The parameter's name.</summary>
    public sealed override string ToString() => Name;
}
