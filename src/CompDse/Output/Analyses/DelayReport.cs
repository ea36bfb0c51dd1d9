using System.Text.Json;

namespace CompDse;

/// <summary>Presents the predicted delays of traffic as text, JSON or CSV.</summary>
internal static class DelayReport
{
    private const int MostRows = 20;

    /// <summary>Returns a table of the first messages, and a summary of all delays.</summary>
    public static string Text(Traffic traffic, IReadOnlyList<Duration> delays)
    {
        if (delays.Count == 0)
            return "The traffic has no message.";

        var omitted = delays.Count - MostRows;
        var omissionNote =
            omitted > 0 ? $"And {Wording.Number(omitted)} more, which --json and --csv give.{Environment.NewLine}" : "";
        return $"{MessageTable(traffic, delays)}{omissionNote}{Environment.NewLine}{SummaryTable(delays)}";
    }

    /// <summary>
    /// Writes every message with its delay, as the member <c>messages</c> of the current JSON object.
    /// </summary>
    public static void Write(Utf8JsonWriter json, Traffic traffic, IReadOnlyList<Duration> delays) =>
        json.WriteObjects("messages", traffic.Arrivals.Zip(delays), message =>
        {
            var (arrival, delay) = message;
            if (arrival.Origin.Id is { } id)
                json.WriteString("id", id);
            json.WriteQuantity("time", arrival.Time);
            json.WriteString("source", arrival.Source.Name);
            json.WriteString("target", arrival.Target.Name);
            json.WriteNumber("size", arrival.Size.TotalBytes);
            json.WriteQuantity("delay", delay);
        });

    public static void WriteCsv(TextWriter text, Traffic traffic, IReadOnlyList<Duration> delays)
    {
        text.WriteLine("time_s,source,target,size,delay_s");
        foreach (var (arrival, delay) in traffic.Arrivals.Zip(delays))
        {
            var time = Figure.Exact(arrival.Time);
            var source = ResultCsv.Cell(arrival.Source.Name);
            var target = ResultCsv.Cell(arrival.Target.Name);
            text.WriteLine($"{time},{source},{target},{arrival.Size.TotalBytes},{Figure.Exact(delay)}");
        }
    }

    private static TextTable MessageTable(Traffic traffic, IReadOnlyList<Duration> delays)
    {
        var shown = traffic.Arrivals.Take(MostRows).ToList();
        return new TextTable()
            .Durations("time", shown.ConvertAll(arrival => arrival.Time))
            .Text("source", shown.Select(arrival => arrival.Source.Name))
            .Text("target", shown.Select(arrival => arrival.Target.Name))
            .Counts("bytes", shown.Select(arrival => arrival.Size.TotalBytes))
            .Durations("delay", [.. delays.Take(MostRows)]);
    }

    private static TextTable SummaryTable(IReadOnlyList<Duration> delays)
    {
        var sorted = delays.Select(delay => (double)delay.TotalPicoseconds).Order().ToList();
        return new TextTable()
            .Counts("messages", [delays.Count])
            .Durations("mean delay", [sorted.Average().Picoseconds])
            .Durations("least", [Quantile(0)])
            .Durations("median", [Quantile(0.5)])
            .Durations("99%", [Quantile(0.99)])
            .Durations("most", [Quantile(1)]);

        Duration Quantile(double share) => Measurements.Quantile(sorted, share).Picoseconds;
    }
}
