using System.Globalization;

namespace CompDse.Reporting;

internal static class Wording
{
    public static string Count(long count, string one, string? many = null) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? one : many ?? one + "s")}";
}
