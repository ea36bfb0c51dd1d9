namespace CompDse;

/// <summary>
/// An XML element, or a JSON object whose member <c>type</c> stands for the element's name. A reader of elements so
/// handles both syntaxes. Types and keys are compared without regard to case.
/// </summary>
internal sealed record Element(
    string Type,
    List<ElementValue> Values,
    IEnumerable<Element> Children,
    Location Location = default
)
{
    private const int LongestQuotedValue = 40;

    /// <summary>The key under which JSON lists the children. It is null for an element that cannot have any.</summary>
    public string? ChildrenKey { get; init; }

    public bool Is(string type) => Type.Equals(type, StringComparison.OrdinalIgnoreCase);

    /// <summary>The text of a value, or null if the element has no such key.</summary>
    public string? Optional(string key) => Find(key).Text;

    /// <summary>The text of a value that must be present and not empty.</summary>
    public string Text(string key)
    {
        var text = Optional(key);
        if (string.IsNullOrEmpty(text))
            throw Error(key, $"this {Type.ToLowerInvariant()} has no '{key}'. Add it.");

        return text;
    }

    /// <summary>A number that is zero or more. An error names the <paramref name="unit"/>.</summary>
    public decimal Number(string key, string unit)
    {
        if (!Numeral.TryNumber(Text(key), out var number) || number < 0)
            throw Invalid(key, $"a number of {unit}, zero or more");

        return number;
    }

    /// <summary>A whole number that is zero or more. An error names the <paramref name="unit"/>.</summary>
    public long Whole(string key, string unit)
    {
        if (!Numeral.TryCount(Text(key), out var count) || count < 0)
            throw Invalid(key, $"a whole number of {unit}, zero or more");

        return count;
    }

    /// <summary>
    /// A quantity in the smallest unit of its scale. A number without a unit is read in <paramref name="usualUnit"/>.
    /// </summary>
    public long Quantity(string key, UnitScale scale, string usualUnit)
    {
        var text = Text(key);
        try
        {
            return scale.Parse(text, usualUnit);
        }
        catch (CompDseException error)
        {
            throw error.Within($"'{key}'").At(LocationOf(key));
        }
    }

    /// <summary>The line of a value, or the element's own line if it has no such value.</summary>
    public Location LocationOf(string key)
    {
        var line = Find(key).Line;
        return line > 0 ? Location with { Line = line } : Location;
    }

    /// <summary>Makes an error at the line of this element.</summary>
    public CompDseException Error(string message) => new(ErrorCode.NetworkFile, message, Location);

    /// <summary>Makes an error at the line of one of the values.</summary>
    public CompDseException Error(string key, string message) => new(ErrorCode.NetworkFile, message, LocationOf(key));

    /// <summary>Makes the error for a value that is not the kind of number which is expected.</summary>
    public CompDseException Invalid(string key, string expected)
    {
        var text = Text(key);
        var excerpt = text.Length > LongestQuotedValue ? text[..LongestQuotedValue] + "..." : text;
        return Error(key, $"'{key}' is '{excerpt}'. {Numeral.ExplainMarks(text)}Write {expected}.");
    }

    /// <summary>Runs an action. If it throws an error without a location, the error gets this element's.</summary>
    public T Blamed<T>(Func<T> action) => Location.LocateErrors(action);

    /// <summary>Runs an action. If it throws an error without a location, the error gets that of one value.</summary>
    public T Blamed<T>(string key, Func<T> action) => LocationOf(key).LocateErrors(action);

    private ElementValue Find(string key) =>
        Values.Find(value => value.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
}
