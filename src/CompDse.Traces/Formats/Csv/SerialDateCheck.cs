namespace CompDse.Traces;

/// <summary>
/// Refuses a table whose times are a spreadsheet's serial dates, which count the days since 1899. Their range alone
/// does not tell, since a clock that has run for twelve hours shows as many seconds. But serial dates fall on whole
/// seconds of a day, or else they span less than a day with a number of decimals that no clock has.
/// </summary>
internal sealed class SerialDateCheck
{
    private const long Billion = 1_000_000_000,
        SecondsInADay = 86_400;

    /// <summary>The serial dates of 1 January 2000 and of 1 January 2060, times a billion.</summary>
    private const long Earliest = 36_526 * Billion,
        Latest = 58_441 * Billion;

    /// <summary>Times that fall on whole seconds are no accident if the chance of that is lower.</summary>
    private const double LeastChance = 1e-6;

    private Period _span = Period.Empty;
    private Location _firstLocation;
    private string? _firstText;
    private long _previous;
    private int _mostDecimals;

    /// <summary>
    /// Read as days, how many nanoseconds the times are from a whole second at most, and how many of them are not
    /// exactly on one.
    /// </summary>
    private long _largestMiss,
        _misses;

    /// <summary>
    /// False once a time is outside the range of serial dates, as the first time of nearly every trace is.
    /// </summary>
    public bool IsPossible { get; private set; } = true;

    /// <summary>Notes a time, given as its field and as its value times a billion.</summary>
    public void Add(ReadOnlySpan<char> text, long time, Location location)
    {
        IsPossible = time is >= Earliest and < Latest;
        if (_firstText is null)
        {
            _firstText = FieldText.Excerpt(text);
            _firstLocation = location;
        }

        var mark = text.LastIndexOfAny('.', ',');
        _mostDecimals = Math.Max(_mostDecimals, mark < 0 ? 0 : text.Length - mark - 1);
        _span = _span.Including(new(time, time));

        var pastSecond = time % Billion * SecondsInADay % Billion;
        var miss = Math.Min(pastSecond, Billion - pastSecond);
        _largestMiss = Math.Max(_largestMiss, miss);
        if (miss > 0 && time != _previous)
            _misses++;
        _previous = time;
    }

    public void Finish()
    {
        if (!IsPossible || _firstText is null)
            return;

        var hasClockResolution = _mostDecimals is 0 or 3 or 6 or 9;
        var isWithinADay = _span.End - _span.Start < Billion;
        if (!FallsOnWholeSeconds() && (hasClockResolution || !isWithinADay))
            return;

        throw new CompDseException(
            ErrorCode.TraceValue,
            $"the times, such as '{_firstText}', look like a spreadsheet's serial dates, which count days and not seconds. "
                + "Save them as seconds or as in 2026-01-31T12:00:00.000345Z. If they are seconds, add '(s)' to the titles of their columns.",
            _firstLocation
        );
    }

    private bool FallsOnWholeSeconds()
    {
        // Rounding to the decimals that are written, and then to the nine that are read, moves a serial date by this
        // many seconds.
        var rounding = SecondsInADay * (Math.Pow(10, -_mostDecimals) + 1e-9) / 2;
        return _largestMiss <= rounding * Billion && Math.Pow(2 * rounding, _misses) < LeastChance;
    }
}
