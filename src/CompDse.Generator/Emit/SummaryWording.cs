using System.Globalization;

namespace CompDse.Generator;

/// <summary>Words numbers for the summaries of generated members.</summary>
internal static class SummaryWording
{
    public static string Time(long picoseconds) => UnitScale.Time.Format(picoseconds, " ");

    /// <summary>
    /// A count with its noun, as in "1,200 events". The plural is the singular with an s, unless given.
    /// </summary>
    public static string Count(decimal count, string singular, string? plural = null)
    {
        plural ??= singular + "s";
        var noun = count == 1 ? singular : plural;
        return $"{count.ToString("N0", CultureInfo.InvariantCulture)} {noun}";
    }
}
