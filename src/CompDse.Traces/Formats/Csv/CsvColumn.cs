namespace CompDse.Traces;

/// <summary>
/// What the fields of a column hold. The title of a column of times, sizes or frequencies may name their unit.
/// </summary>
internal enum CsvContent
{
    Text,
    Number,
    Time,
    Size,
    Frequency,
}

/// <summary>A column that a reader asks for.</summary>
/// <param name="Name">Its standard name.</param>
/// <param name="IsRequired">Whether a header must have it.</param>
/// <param name="Aliases">Other names for it, such as those of the papers.</param>
internal sealed record CsvColumn(string Name, bool IsRequired, params string[] Aliases)
{
    private const char FullWidthOpeningBracket = '\uff08';
    private const char FullWidthClosingBracket = '\uff09';

    /// <summary>
    /// The units that a title may name. Titles may be in any letter case, so no two units of one kind differ only in
    /// their case.
    /// </summary>
    private static readonly Dictionary<CsvContent, Unit[]> Units = new()
    {
        [CsvContent.Time] =
        [
            new(1, ["s", "sec", "secs", "seconds"]),
            new(1e-3m, ["ms", "msec", "millis", "milliseconds"]),
            new(1e-6m, ["us", "\u00b5s", "\u03bcs", "usec", "micros", "microseconds"]),
            new(1e-9m, ["ns", "nsec", "nanos", "nanoseconds"]),
            new(1e-12m, ["ps", "picoseconds"]),
        ],
        [CsvContent.Size] =
        [
            new(1, ["B", "byte", "bytes", "octets"]),
            new(0.125m, ["bit", "bits"]),
            new(1e3m, ["kB"]),
            new(1e6m, ["MB"]),
            new(1 << 10, ["KiB"]),
            new(1 << 20, ["MiB"]),
        ],
        [CsvContent.Frequency] = [new(1, ["Hz"]), new(1e3m, ["kHz"]), new(1e6m, ["MHz"]), new(1e9m, ["GHz"])],
    };

    public CsvContent Content { get; init; }

    public IEnumerable<string> Names => Aliases.Prepend(Name);

    public bool IsNamed(string title) => Names.Contains(title, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Whether the title is this name with a unit, as in <c>Delay (ms)</c>, <c>delay [ms]</c>, <c>delay in ms</c> or
    /// <c>delay_ms</c>.
    /// </summary>
    public bool IsTitledWithUnit(string title, string name) =>
        SplitOffUnit(title) is { } parts && parts.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The seconds, bytes or hertz in the unit that a title names, or null if it names no unit.</summary>
    public decimal? UnitOf(string? title)
    {
        if (title is null || SplitOffUnit(title) is not { } parts)
            return null;
        if (FactorOf(parts.Unit) is { } factor)
            return factor;

        // A time zone is no unit. And the brackets in a name that the user has chosen need not hold a unit.
        if (parts.Unit.Equals("UTC", StringComparison.OrdinalIgnoreCase) || !IsNamed(parts.Name))
            return null;

        var symbols = string.Join(", ", Units[Content].Select(unit => unit.Names[0]));
        throw new CompDseException(
            ErrorCode.TraceHeader,
            $"the unit of the column '{FieldText.Excerpt(title)}' is unknown or ambiguous. Use one of {symbols}."
        );
    }

    // Whatever stands in brackets counts as a unit, so that an unknown unit is refused. Without brackets, only a known
    // unit counts.
    private TitleParts? SplitOffUnit(string title)
    {
        if (!Units.ContainsKey(Content))
            return null;

        var bracket = title.LastIndexOfAny(['(', '[', FullWidthOpeningBracket]);
        if (bracket > 0 && title[^1] is ')' or ']' or FullWidthClosingBracket)
            return new(title[..bracket].TrimEnd(' ', '_'), title[(bracket + 1)..^1].Trim());

        var separator = title.LastIndexOfAny(['_', ' ', '/', '-']);
        var lastWord = title[(separator + 1)..];
        if (separator <= 0 || FactorOf(lastWord) is null)
            return null;

        var name = title[..separator].TrimEnd(' ', '/', ',');
        if (name.EndsWith(" in", StringComparison.OrdinalIgnoreCase))
            name = name[..^" in".Length];
        return new(name, lastWord);
    }

    private decimal? FactorOf(string unitName)
    {
        // A small b, as in kb, stands for bits as often as for bytes.
        if (unitName.EndsWith('b'))
            return null;

        var unit = Array.Find(Units[Content], known =>
            known.Names.Contains(unitName, StringComparer.OrdinalIgnoreCase)
        );
        return unit?.Factor;
    }

    /// <summary>A unit as its seconds, bytes or hertz, with its symbol and then its other names.</summary>
    private sealed record Unit(decimal Factor, string[] Names);

    /// <summary>A title that names a unit.</summary>
    private sealed record TitleParts(string Name, string Unit);
}
