using System.Text.Json;

namespace CompDse;

/// <summary>Writes a range beside its value, with the same keys in every JSON output.</summary>
internal static class RangeJson
{
    /// <summary>Writes keys such as <c>makespan_low_s</c> and <c>makespan_high_s</c>, if there is a range.</summary>
    public static void WriteRange(this Utf8JsonWriter json, string name, ValueRange? range)
    {
        if (range is null)
            return;

        json.WriteQuantity($"{name}_low", range.Low);
        json.WriteQuantity($"{name}_high", range.High);
    }
}
