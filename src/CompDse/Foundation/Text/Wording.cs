using System.Globalization;
using System.Numerics;

namespace CompDse;

internal static class Wording
{
    private const int MostSettings = 12;

    public static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string one, string? many = null) =>
        $"{Number(count)} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>The size of a design space, which may have hundreds of digits.</summary>
    public static string Vast(BigInteger count) =>
        count < 1_000_000_000_000 ? Number((long)count) : $"about 10^{(int)Math.Round(BigInteger.Log10(count))}";

    public static string Settings(IEnumerable<KeyValuePair<string, string>> settings) =>
        string.Join(", ", settings.Take(MostSettings).Select(setting => $"{setting.Key}={setting.Value}"))
        + (settings.Count() - MostSettings is > 0 and var more ? $" and {more} more" : "");
}
