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

    internal Func<Design, T, Design> Apply { get; }

    /// <summary>The process whose host this is, if it is one's.</summary>
    internal Process? Places { get; init; }

    /// <summary>Whether only a user's function knows what it does.</summary>
    internal bool IsOpaque { get; init; }

    /// <summary>
    /// Whether it can replace the value of a parameter of another name, as a scheduler replaces the slice.
    /// </summary>
    internal bool Overlaps { get; init; }

    /// <summary>The name.</summary>
    public sealed override string ToString() => Name;
}
