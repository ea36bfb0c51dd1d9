namespace CompDse;

/// <summary>
/// The units that a <see cref="Vsl"/> value may have. Each table gives the factor from a unit to the table's base unit.
/// Error messages list the units in the order of the table.
/// </summary>
internal static class VslUnits
{
    /// <summary>
    /// Papyrus's MARTE_Library gives each prefix of a size or a data rate this factor over the prefix before it. The K
    /// of a frequency is 1000.
    /// </summary>
    private const double Kibi = 1024;

    public static Dictionary<string, double> Seconds { get; } =
        new()
        {
            ["s"] = 1,
            ["ms"] = 1e-3,
            ["us"] = 1e-6,
            ["ns"] = 1e-9,
            ["min"] = 60,
            ["hr"] = 3600,
            ["hrs"] = 3600,
            ["day"] = 86_400,
        };

    public static Dictionary<string, double> Hertz { get; } =
        new()
        {
            ["Hz"] = 1,
            ["KHz"] = 1e3,
            ["kHz"] = 1e3,
            ["MHz"] = 1e6,
            ["GHz"] = 1e9,
            ["rpm"] = 1 / 60.0,
        };

    public static Dictionary<string, double> Bytes { get; } =
        new()
        {
            ["bit"] = 0.125,
            ["Byte"] = 1,
            ["B"] = 1,
            ["KB"] = Kibi,
            ["MB"] = Kibi * Kibi,
            ["GB"] = Kibi * Kibi * Kibi,
        };

    public static Dictionary<string, double> BitsPerSecond { get; } =
        new()
        {
            ["b/s"] = 1,
            ["Kb/s"] = Kibi,
            ["Mb/s"] = Kibi * Kibi,
            ["Gb/s"] = Kibi * Kibi * Kibi,
            ["B/s"] = 8,
            ["KB/s"] = 8 * Kibi,
            ["MB/s"] = 8 * Kibi * Kibi,
        };

    /// <summary>Whether a number in this unit counts bits or bytes, and so must be written as a whole number.</summary>
    public static bool IsCounted(string unit) => unit is "bit" or "Byte" or "B" or "b/s" or "B/s";
}
