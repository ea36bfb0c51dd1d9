using CompDse.Traces;

namespace CompDse.Cli;

/// <summary>What <c>inspect</c> says about traces.</summary>
internal static class TraceDescription
{
    private const int MostListed = 20;

    private const string OnlyAPart =
        "This was checked by itself. 'compdse derive' needs an execution trace and a status trace in each TRACES/<mode>/<host>/; "
        + "inspect TRACES to check them together.";

    public static string Text(TraceSurvey survey)
    {
        var lines = new List<string>();
        foreach (var source in survey.Sources)
        {
            var status = source.StatusEvents is { } count ? $", and {Wording.Count(count, "status event")}" : "";
            lines.Add(
                Problem.Printable(
                    source.Mode is null
                        ? source.Source + (source.Host is null ? "" : $" (host {source.Host})")
                        : $"mode {source.Mode}, host {source.Host}"
                )
            );
            lines.Add($"  {Wording.Count(source.Events, "event")}{status}");
            lines.Add($"  {source.Span}{(source.Span.IsEmpty ? "" : $" ({Period.Seconds(source.Span.Length)} s)")}");
            if (source.Processes.Count > 0)
            {
                lines.Add(
                    $"  {Wording.Count(source.Processes.Count, "process", "processes")}: {Listed(source.Processes)}"
                );
            }
            if (source.EventsByName.Count > 0)
            {
                lines.Add(
                    $"  by name: {Listed([.. source.EventsByName.OrderByDescending(kind => kind.Value).Select(kind => $"{kind.Key} ({kind.Value})")])}"
                );
            }
            lines.Add("");
        }

        lines.AddRange(survey.Findings.Warnings.Select(warning => warning.AsWarning()));
        if (!survey.IsDerivable)
            lines.Add(OnlyAPart);
        else if (!survey.Findings.Warnings.Any())
            lines.Add("Nothing is wrong.");
        return string.Join(Environment.NewLine, lines);
    }

    public static string Json(TraceSurvey survey) =>
        JsonText.Document(json =>
        {
            json.WriteString("kind", "traces");
            json.WriteBoolean("derivable", survey.IsDerivable);
            json.WriteNumber("events", survey.Sources.Sum(source => source.Events));
            json.WriteObjects("sources", survey.Sources, source =>
            {
                json.WriteString("path", source.Source);
                json.WriteString("mode", source.Mode);
                json.WriteString("host", source.Host);
                json.WriteNumber("events", source.Events);
                if (source.StatusEvents is { } count)
                    json.WriteNumber("status_events", count);
                if (!source.Span.IsEmpty)
                {
                    json.WriteNumber("start_s", source.Span.Start / 1e9m);
                    json.WriteNumber("end_s", source.Span.End / 1e9m);
                }

                json.WriteStrings("processes", source.Processes);
                json.WriteObjects("events_by_name", source.EventsByName, kind =>
                {
                    json.WriteString("name", kind.Key);
                    json.WriteNumber("events", kind.Value);
                });
            });
            json.WriteObjects("warnings", survey.Findings.Counted, finding =>
            {
                json.WriteString("code", finding.Warning.Id);
                json.WriteString("file", finding.Warning.Location.File);
                json.WriteNumber("line", finding.Warning.Location.Line);
                json.WriteNumber("count", finding.Count);
                json.WriteString("message", finding.Warning.Message);
            });
        });

    private static string Listed(List<string> names) =>
        Problem.Printable(string.Join(", ", names.Take(MostListed)))
        + (names.Count > MostListed ? $", and {names.Count - MostListed} more" : "");
}
