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
    /// <summary>Titles may be in any letter case, so no two units of one kind differ only in that.</summary>
    private static readonly Dictionary<CsvContent, (decimal Factor, string[] Names)[]> Units = new()
    {
        [CsvContent.Time] =
        [
            (1, ["s", "sec", "secs", "seconds"]),
            (1e-3m, ["ms", "msec", "millis", "milliseconds"]),
            (1e-6m, ["us", "\u00b5s", "\u03bcs", "usec", "micros", "microseconds"]),
            (1e-9m, ["ns", "nsec", "nanos", "nanoseconds"]),
            (1e-12m, ["ps", "picoseconds"]),
        ],
        [CsvContent.Size] =
        [
            (1, ["B", "byte", "bytes", "octets"]),
            (0.125m, ["bit", "bits"]),
            (1e3m, ["kB"]),
            (1e6m, ["MB"]),
            (1 << 10, ["KiB"]),
            (1 << 20, ["MiB"]),
        ],
        [CsvContent.Frequency] = [(1, ["Hz"]), (1e3m, ["kHz"]), (1e6m, ["MHz"]), (1e9m, ["GHz"])],
    };

    public CsvContent Content { get; init; }

    public IEnumerable<string> Names => Aliases.Prepend(Name);

    public bool IsNamed(string title) => Names.Contains(title, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Whether the title is this name with a unit, as in <c>Delay (ms)</c>, <c>delay [ms]</c>, <c>delay in ms</c> or
    /// <c>delay_ms</c>.
    /// </summary>
    public bool IsTitledWithUnit(string title, string name) =>
        Units.ContainsKey(Content)
        && SplitUnit(title) is var (stem, _)
        && stem.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The seconds, bytes or hertz in the unit that a title names. Null if it names none.</summary>
    public decimal? UnitOf(string? title)
    {
        if (title is null || !Units.TryGetValue(Content, out var known) || SplitUnit(title) is not var (stem, unit))
            return null;
        if (FactorOf(unit) is { } factor)
            return factor;

        // A zone is no unit, and neither need the brackets in a name that the user has chosen hold one.
        if (unit.Equals("UTC", StringComparison.OrdinalIgnoreCase) || !IsNamed(stem))
            return null;

        var symbols = string.Join(", ", known.Select(each => each.Names[0]));
        throw new CompDseException(
            ErrorCode.TraceHeader,
            $"the unit of the column '{FieldText.Excerpt(title)}' is unknown or ambiguous. Use one of {symbols}."
        );
    }

    // Whatever stands in brackets counts as a unit, so that an unknown one is refused. Without brackets, only a known
    // unit counts.
    private (string Stem, string Unit)? SplitUnit(string title)
    {
        var bracket = title.LastIndexOfAny(['(', '[', '\uff08']);
        if (bracket > 0 && title[^1] is ')' or ']' or '\uff09')
            return (title[..bracket].TrimEnd(' ', '_'), title[(bracket + 1)..^1].Trim());

        var joint = title.LastIndexOfAny(['_', ' ', '/', '-']);
        if (joint <= 0 || FactorOf(title[(joint + 1)..]) is null)
            return null;

        var stem = title[..joint].TrimEnd(' ', '/', ',');
        return (
            stem.EndsWith(" in", StringComparison.OrdinalIgnoreCase) ? stem[..^" in".Length] : stem,
            title[(joint + 1)..]
        );
    }

    private decimal? FactorOf(string unit)
    {
        // A small b, as in kb, stands for bits as often as for bytes.
        if (unit.EndsWith('b'))
            return null;

        var (factor, names) = Array.Find(Units[Content], known =>
            known.Names.Contains(unit, StringComparer.OrdinalIgnoreCase)
        );
        return names is null ? null : factor;
    }
}
