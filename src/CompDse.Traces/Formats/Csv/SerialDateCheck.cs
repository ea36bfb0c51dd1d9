namespace CompDse.Traces;

/// <summary>
/// Refuses a table whose times are a spreadsheet's serial dates, which count the days since 1899. Their range alone
/// does not tell, since a clock that has run for twelve hours shows as many seconds. But serial dates fall on whole
/// seconds of a day, or else they span less than a day with a number of decimals that no clock has.
/// </summary>
internal sealed class SerialDateCheck
{
    /// <summary>A time arrives as its number times a billion. If it is a serial date, this value is one day.</summary>
    private const long Billion = 1_000_000_000;

    private const long SecondsInADay = 86_400;
    private const long SerialDateOfYear2000 = 36_526 * Billion;
    private const long SerialDateOfYear2060 = 58_441 * Billion;

    /// <summary>Times that fall on whole seconds are no accident if the chance of that is below this value.</summary>
    private const double LeastChance = 1e-6;

    private Period _span = Period.Empty;
    private Location _firstLocation;
    private string? _firstText;
    private long _previousTime;
    private int _mostDecimals;

    /// <summary>If the times are read as days, their largest distance from a whole second, in nanoseconds.</summary>
    private long _largestDistance;

    /// <summary>If the times are read as days, how many of them are not exactly on a whole second.</summary>
    private long _inexactTimes;

    /// <summary>
    /// Whether the times may still be serial dates. The first time of nearly every trace is outside their range.
    /// </summary>
    public bool IsPossible { get; private set; } = true;

    /// <summary>Notes a time, given as its field and as its value times a billion.</summary>
    public void Add(ReadOnlySpan<char> text, long time, Location location)
    {
        IsPossible = time is >= SerialDateOfYear2000 and < SerialDateOfYear2060;
        if (_firstText is null)
        {
            _firstText = FieldText.Excerpt(text);
            _firstLocation = location;
        }

        var mark = text.LastIndexOfAny('.', ',');
        var decimals = mark < 0 ? 0 : text.Length - mark - 1;
        _mostDecimals = Math.Max(_mostDecimals, decimals);
        _span = _span.Including(new(time, time));

        var nanosecondsOfDay = time % Billion * SecondsInADay;
        var pastWholeSecond = nanosecondsOfDay % Billion;
        var distance = Math.Min(pastWholeSecond, Billion - pastWholeSecond);
        _largestDistance = Math.Max(_largestDistance, distance);
        if (distance > 0 && time != _previousTime)
            _inexactTimes++;
        _previousTime = time;
    }

    /// <summary>Judges the times after the last row, and throws if they are serial dates.</summary>
    public void Finish()
    {
        if (!IsPossible || _firstText is null)
            return;

        var hasClockResolution = _mostDecimals is 0 or 3 or 6 or 9;
        var isWithinADay = _span.Length < Billion;
        var areSerialDates = FallsOnWholeSeconds() || (isWithinADay && !hasClockResolution);
        if (!areSerialDates)
            return;

        throw new CompDseException(
            ErrorCode.TraceValue,
            $"the times, such as '{_firstText}', look like a spreadsheet's serial dates, "
                + "which count days and not seconds. Save them as seconds or as in 2026-01-31T12:00:00.000345Z. "
                + "If they are seconds, add '(s)' to the titles of their columns.",
            _firstLocation
        );
    }

    private bool FallsOnWholeSeconds()
    {
        // A serial date is rounded to the decimals that are written, and then to the nine that are read.
        var roundingInSeconds = SecondsInADay * (Math.Pow(10, -_mostDecimals) + 1e-9) / 2;
        var chanceOfAccident = Math.Pow(2 * roundingInSeconds, _inexactTimes);
        return _largestDistance <= roundingInSeconds * Billion && chanceOfAccident < LeastChance;
    }
}
