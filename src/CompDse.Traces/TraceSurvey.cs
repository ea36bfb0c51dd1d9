using CompDse.Reporting;

namespace CompDse.Traces;

/// <summary>What <c>inspect</c> says about traces.</summary>
internal sealed class TraceSurvey
{
    private readonly List<(string Mode, TracedHost Host, List<string> Processes)> _hosts = [];
    private readonly Findings _findings = new();

    private long Events => _hosts.Sum(entry => entry.Host.ExecutionRecords);

    public static TraceSurvey Of(string traces)
    {
        var survey = new TraceSurvey();
        foreach (var mode in TraceLayout.Scan(traces).Select(folder => TracedMode.Read(folder, survey._findings)))
        {
            foreach (var host in mode.Hosts)
                survey._hosts.Add((mode.Name, host, [.. mode.Processes.Where(process => process.Host == host).Select(process => process.Name)]));
        }

        return survey;
    }

    public string Text() => $"{Wording.Count(Events, "event")}{Environment.NewLine}{Environment.NewLine}"
        + new TextTable()
            .Text("mode", _hosts.Select(entry => entry.Mode))
            .Text("host", _hosts.Select(entry => entry.Host.Name))
            .Counts("processes", _hosts.Select(entry => (long)entry.Processes.Count))
            .Counts("events", _hosts.Select(entry => entry.Host.ExecutionRecords))
            .Counts("intervals", _hosts.Select(entry => entry.Host.StatusRecords))
            .Text("span", _hosts.Select(entry => entry.Host.Span.ToString()))
        + string.Concat(_findings.Warnings.Select(warning => Environment.NewLine + warning.AsWarning()));

    public string Json() => JsonText.Document(json =>
    {
        json.WriteString("kind", "traces");
        json.WriteNumber("events", Events);
        json.WriteObjects("hosts", _hosts, entry =>
        {
            json.WriteString("mode", entry.Mode);
            json.WriteString("name", entry.Host.Name);
            json.WriteNumber("events", entry.Host.ExecutionRecords);
            json.WriteStrings("processes", entry.Processes);
        });
    });
}
