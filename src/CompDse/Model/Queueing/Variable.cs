namespace CompDse;

/// <summary>
/// A parameter of your own for a <see cref="Design.Of(Func{Design, QueueingNetwork})">queueing design</see>. It is
/// known by its name.
/// </summary>
/// <typeparam name="T">The type of its values.</typeparam>
public sealed class Variable<T> : Parameter<T>
    where T : notnull
{
    private readonly Func<T> _defaultValue;

    /// <summary>A variable that must be set or varied.</summary>
    public Variable(string name)
        : this(name, () => throw Unbound(name)) { }

    /// <summary>A variable that has <paramref name="value"/> unless it is set or varied.</summary>
    public Variable(string name, T value)
        : this(name, () => value) { }

    internal Variable(string name, Func<T> defaultValue)
        : base(Names.Checked(name, "variable"), (design, value) => Set(design, name, value))
    {
        _defaultValue = defaultValue;
        IsOpaque = true;
    }

    /// <summary>Its value in a design.</summary>
    public T In(Design design) =>
        QueueingDesign.Of(design, $"'{Name}'").Values.GetValueOrDefault(Name) switch
        {
            null => _defaultValue(),
            T value => value,
            _ => throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there are two variables '{Name}' of different types. Rename one of them."
            ),
        };

    private static Design Set(Design design, string name, T value) =>
        design.With(QueueingDesign.Of(design, $"'{name}'").With(name, value));

    private static CompDseException Unbound(string name) =>
        new(ErrorCode.UnboundVariable, $"the variable '{name}' has no value. Set it with With, or vary it.");
}
