namespace CompDse;

/// <summary>An attribute of an XML element, or a member of a JSON object.</summary>
/// <param name="Key">Its name.</param>
/// <param name="Text">A string, or a number as it is written.</param>
/// <param name="IsNumber">Whether JSON has it without quotes.</param>
/// <param name="Line">The line on which it stands, or 0 if it was not read from a file.</param>
internal readonly record struct ElementValue(string Key, string Text, bool IsNumber = false, int Line = 0);

/// <summary>An XML element, or a JSON object whose <c>type</c> is its name.</summary>
internal sealed record Element(
    string Type,
    List<ElementValue> Values,
    IEnumerable<Element> Children,
    Location Location = default
)
{
    /// <summary>The JSON key of the children, if it can have any.</summary>
    public string? ChildrenKey { get; init; }

    public bool Is(string type) => Type.Equals(type, StringComparison.OrdinalIgnoreCase);

    public string? Optional(string key) => Find(key).Text;

    public string Text(string key) =>
        Optional(key) is { Length: > 0 } text
            ? text
            : throw Error(key, $"this {Type.ToLowerInvariant()} has no '{key}'. Add it.");

    public decimal Number(string key, string unit) =>
        Numeral.TryNumber(Text(key), out var number) && number >= 0
            ? number
            : throw Invalid(key, $"a number of {unit}, zero or more");

    public long Whole(string key, string unit) =>
        Numeral.TryCount(Text(key), out var count) && count >= 0
            ? count
            : throw Invalid(key, $"a whole number of {unit}, zero or more");

    /// <summary>
    /// A quantity in the smallest unit of its scale. A plain number has <paramref name="usualUnit"/>.
    /// </summary>
    public long Quantity(string key, UnitScale scale, string usualUnit)
    {
        var text = Text(key);
        try
        {
            return scale.Parse(text, usualUnit);
        }
        catch (CompDseException e)
        {
            throw e.Within($"'{key}'").At(LocationOf(key));
        }
    }

    /// <summary>The line of a value, or the element's own line if it has no such value.</summary>
    public Location LocationOf(string key) =>
        Find(key) is { Line: > 0 } value ? Location with { Line = value.Line } : Location;

    public CompDseException Error(string message) => new(ErrorCode.NetworkFile, message, Location);

    public CompDseException Error(string key, string message) => new(ErrorCode.NetworkFile, message, LocationOf(key));

    /// <summary>The error for a value that is not the number which is expected.</summary>
    public CompDseException Invalid(string key, string expected) =>
        Error(key, $"'{key}' is '{Excerpt(Text(key))}'. {Numeral.Doubt(Text(key))}Write {expected}.");

    /// <summary>Has an error that has no place yet point at this element.</summary>
    public T Blamed<T>(Func<T> action) => Location.Blamed(action);

    /// <summary>Has an error that has no place yet point at one of the values.</summary>
    public T Blamed<T>(string key, Func<T> action) => LocationOf(key).Blamed(action);

    private static string Excerpt(string text) => text.Length > 40 ? text[..40] + "..." : text;

    private ElementValue Find(string key) =>
        Values.Find(value => value.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
}
