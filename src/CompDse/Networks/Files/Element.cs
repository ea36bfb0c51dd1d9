using System.Globalization;

namespace CompDse.Networks;

/// <summary>An XML element, or a JSON object whose <c>type</c> is its name. A value is a text, or a number as it is written.</summary>
internal sealed record Element(string Type, List<(string Key, string Value, bool IsNumber)> Values, IEnumerable<Element> Children, Location Location = default)
{
    /// <summary>The JSON key of the children, if it can have any.</summary>
    public string? ChildrenKey { get; init; }

    public bool Is(string type) => Type.Equals(type, StringComparison.OrdinalIgnoreCase);

    public string? Optional(string key) => Values.Find(value => value.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    public string Text(string key) => Optional(key) is { Length: > 0 } text ? text : throw Error($"this {Type.ToLowerInvariant()} has no '{key}'. Add it.");

    public decimal Number(string key, string unit) =>
        decimal.TryParse(Text(key), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number >= 0
        ? number
        : throw Error($"'{key}' is '{Excerpt(Text(key))}'. Write a number of {unit}, zero or more.");

    public long Whole(string key, string unit) => Number(key, unit) is var number && number == decimal.Truncate(number) && number < long.MaxValue
        ? (long)number
        : throw Error($"'{key}' is '{Excerpt(Text(key))}'. Write a whole number of {unit}.");

    public CompDseException Error(string message) => new(ErrorCode.NetworkFile, message, Location);

    /// <summary>Has whatever is wrong with a value point at this element.</summary>
    public T Blamed<T>(Func<T> action) => Location.Blamed(action);

    private static string Excerpt(string text) => text.Length > 40 ? text[..40] + "..." : text;
}
