using System.Text.Json;

namespace CompDse;

/// <summary>The predicted delays of traffic.</summary>
internal static class DelayReport
{
    private const int MostRows = 20;

    public static string Text(Traffic traffic, IReadOnlyList<Duration> delays)
    {
        if (delays.Count == 0)
            return "The traffic has no message.";

        var shown = traffic.Arrivals.Take(MostRows).ToList();
        var sorted = delays.Select(delay => (double)delay.TotalPicoseconds).Order().ToList();
        var messages = new TextTable()
            .Durations("time", shown.ConvertAll(arrival => arrival.Time))
            .Text("source", shown.Select(arrival => arrival.Source.Name))
            .Text("target", shown.Select(arrival => arrival.Target.Name))
            .Counts("bytes", shown.Select(arrival => arrival.Size.TotalBytes))
            .Durations("delay", [.. delays.Take(MostRows)]);
        var summary = new[] { ("least", 0), ("median", 0.5), ("99%", 0.99), ("most", 1) }.Aggregate(
            new TextTable().Counts("messages", [delays.Count]).Durations("mean delay", [sorted.Average().Picoseconds]),
            (table, column) => table.Durations(column.Item1, [Measurements.Quantile(sorted, column.Item2).Picoseconds])
        );
        var more =
            delays.Count > MostRows
                ? $"And {Wording.Number(delays.Count - MostRows)} more, which --json and --csv give.{Environment.NewLine}"
                : "";
        return $"{messages}{more}{Environment.NewLine}{summary}";
    }

    public static void Write(Utf8JsonWriter json, Traffic traffic, IReadOnlyList<Duration> delays) =>
        json.WriteObjects("messages", traffic.Arrivals.Zip(delays), message =>
        {
            if (message.First.Origin.Id is { } id)
                json.WriteString("id", id);
            json.WriteQuantity("time", message.First.Time);
            json.WriteString("source", message.First.Source.Name);
            json.WriteString("target", message.First.Target.Name);
            json.WriteNumber("size", message.First.Size.TotalBytes);
            json.WriteQuantity("delay", message.Second);
        });

    public static void WriteCsv(TextWriter text, Traffic traffic, IReadOnlyList<Duration> delays)
    {
        text.WriteLine("time_s,source,target,size,delay_s");
        foreach (var (arrival, delay) in traffic.Arrivals.Zip(delays))
        {
            text.WriteLine(
                string.Join(
                    ',',
                    Figure.Exact(arrival.Time),
                    ResultCsv.Cell(arrival.Source.Name),
                    ResultCsv.Cell(arrival.Target.Name),
                    arrival.Size.TotalBytes,
                    Figure.Exact(delay)
                )
            );
        }
    }
}
