using System.Text.Json;

namespace CompDse;

/// <summary>One of the figures of a <see cref="TimeSummary"/>, with its name in tables and in JSON.</summary>
internal sealed record SummaryStatistic(string Name, Func<TimeSummary, long> PicosecondsOf)
{
    public static readonly SummaryStatistic[] All =
    [
        new("mean", summary => summary.Mean),
        new("p99", summary => summary.P99),
        new("max", summary => summary.Max),
    ];

    /// <summary>Writes members such as <c>mean_age_s</c>, or none if there is no summary.</summary>
    public static void WriteAll(Utf8JsonWriter json, string series, TimeSummary? summary, string prefix = "")
    {
        if (summary is null)
            return;

        foreach (var statistic in All)
            json.WriteQuantity($"{prefix}{statistic.Name}_{series}", statistic.Of(summary));
    }

    /// <summary>The figure as a <see cref="Duration"/>, or <see cref="NoValue"/> if there is no summary.</summary>
    public object Of(TimeSummary? summary) => summary is null ? NoValue.None : new Duration(PicosecondsOf(summary));
}
