using System.Text.Json;

namespace CompDse;

/// <summary>Explains a workload's point by its critical path.</summary>
internal sealed class CriticalPathView(Explanation explanation) : IPointView
{
    private const int MostRows = 12;

    /// <summary>A browser slows down with more channels than this.</summary>
    private const int MostChannels = 250;

    public string CardsName => "workload";

    public string Text() => explanation.ToString();

    // An axis may give some points tasks or capacities, and so take their critical paths away.
    public string? Overview(Results results) =>
        results.Points.All(point => Explanation.Suits(point.Design)) ? ResultTable.CriticalPaths(results) : null;

    public void WriteJson(Utf8JsonWriter json) => ExplanationReport.Write(json, explanation);

    public void SaveTimeline(string path, Action<Problem> warn) => explanation.SaveTimeline(path);

    public void WriteForReport(Utf8JsonWriter json)
    {
        json.WriteString("verdict", ExplanationReport.Verdict(explanation));
        json.WriteNumbers("causes", ExplanationReport.Totals(explanation).Select(time => time.TotalSeconds));
        WritePath(json, "pathByProcess", part => part.Process.Name);
        WritePath(json, "pathByHost", part => part.Host.Name);
        WriteHostsAndProcesses(json);
        WriteChannels(json);
    }

    private void WritePath(Utf8JsonWriter json, string key, Func<PathPart, string> groupOf)
    {
        var rows = ExplanationReport.Shortened(explanation.TimesBy(groupOf), MostRows);
        json.WriteObjects(key, rows, row =>
        {
            json.WriteString("name", row.Name);
            json.WriteNumbers("causes", row.Times.Select(time => time.TotalSeconds));
        });
    }

    private void WriteHostsAndProcesses(Utf8JsonWriter json)
    {
        var design = explanation.Design;
        json.WriteObjects("hosts", design.Platform.HostSpecs, host =>
        {
            json.WriteString("name", host.Name);
            json.WriteString("description", host.DescribeCores());
            json.WriteNumber("cores", host.Cores.Length);
        });
        json.WriteObjects("processes", design.Workload.Processes.Index(), process =>
        {
            var entity = explanation.Processes[process.Index];
            json.WriteString("name", process.Item.Name);
            json.WriteNumber("host", entity.Host);
            json.WriteNumber("busy", entity.BusyTime.TotalSeconds);
        });
        json.WriteStrings("endpoints", design.Workload.Endpoints.Select(endpoint => endpoint.Name));
    }

    private void WriteChannels(Utf8JsonWriter json)
    {
        var script = Script.Of(explanation.Design);
        var wiring = explanation.Design.Workload.Wiring;
        var used = Enumerable.Range(0, wiring.Length).Where(channel => script.MessagesOn(channel) > 0).ToList();
        var busiest = used.OrderByDescending(script.MessagesOn).Take(MostChannels);
        json.WriteNumber("channelCount", used.Count);
        json.WriteObjects("channels", busiest, channel =>
        {
            json.WriteNumber("from", wiring[channel].Source);
            json.WriteNumber("to", wiring[channel].Target);
            json.WriteNumber("messages", script.MessagesOn(channel));
        });
    }
}
