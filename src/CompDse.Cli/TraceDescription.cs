using System.Globalization;
using System.Text.Json;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary>What <c>inspect</c> says about traces.</summary>
internal static class TraceDescription
{
    private const int MostNamesListed = 20;
    private const int MostThreadsListed = 40;
    private const int NanosecondsPerMicrosecond = 1000;
    private const decimal NanosecondsPerSecond = 1e9m;

    private const string PartialTraceNote =
        "This was checked by itself, and gives no model. 'compdse derive' needs an execution trace and a status trace "
        + "in each TRACES/<mode>/<host>/; inspect TRACES to check them together.";

    public static string Text(TraceSurvey survey)
    {
        var lines = new List<string>();
        foreach (var source in survey.Sources)
        {
            lines.AddRange(DescribeSource(source));
            lines.Add("");
        }

        lines.AddRange(survey.Threads.GroupBy(thread => thread.Host).SelectMany(DescribeThreads));
        if (survey.Model is { } model)
            lines.AddRange(DescribeModel(model));

        lines.AddRange(survey.Findings.Warnings.Select(warning => warning.AsWarning()));
        if (!survey.IsWhole)
            lines.Add(PartialTraceNote);
        else if (!survey.Findings.Warnings.Any())
            lines.Add("Nothing is wrong.");
        return string.Join(Environment.NewLine, lines);
    }

    public static string Json(TraceSurvey survey) =>
        JsonText.Document(json =>
        {
            json.WriteString("kind", "traces");
            json.WriteBoolean("derivable", survey.Model is not null);
            json.WriteNumber("events", survey.Sources.Sum(source => source.Events));
            json.WriteObjects("sources", survey.Sources, source => WriteSource(json, source));
            if (survey.Threads.Count > 0)
                json.WriteObjects("threads", survey.Threads, thread => WriteThread(json, thread));
            json.WriteObjects("warnings", survey.Findings.Counted, finding =>
            {
                json.WriteString("code", finding.Warning.Id);
                json.WriteString("file", finding.Warning.Location.File);
                json.WriteNumber("line", finding.Warning.Location.Line);
                json.WriteNumber("count", finding.Count);
                json.WriteString("message", finding.Warning.Message);
            });
            if (survey.Model is { } model)
            {
                json.WriteStartObject("model");
                ModelDescription.Write(json, model);
                json.WriteEndObject();
            }
        });

    private static IEnumerable<string> DescribeModel(Model model)
    {
        yield return $"'compdse derive' gives a model of {ModelDescription.Text(model).TrimEnd()}";

        // The fit compares the replay of traced events with their times.
        var isReplayed = model.Outline.Mappings.Exists(mapping => mapping.Events > 0);
        if (isReplayed && model.AsTraced.Platform.HostSpecs.Any(host => host.Scheduler.Kind == SchedulerKind.Fair))
            yield return "It may also fit the settings of the scheduler fair, which are not fitted here.";
        yield return "";
    }

    private static IEnumerable<string> DescribeSource(SurveyedSource source)
    {
        yield return Problem.Printable(Heading(source));

        var statusEvents = source.StatusEvents is { } count ? $", and {Wording.Count(count, "status event")}" : "";
        yield return $"  {Wording.Count(source.Events, "event")}{statusEvents}";

        var length = source.Span.IsEmpty ? "" : $" ({Period.Seconds(source.Span.Length)} s)";
        yield return $"  {source.Span}{length}";

        if (source.Processes.Count > 0)
            yield return $"  {Wording.Count(source.Processes.Count, "process", "processes")}: {ListFirst(source.Processes)}";

        if (source.EventsByName.Count > 0)
        {
            var mostFrequentFirst = source.EventsByName.OrderByDescending(kind => kind.Value);
            var namesWithCounts = mostFrequentFirst.Select(kind => $"{kind.Key} ({kind.Value})").ToList();
            yield return $"  by name: {ListFirst(namesWithCounts)}";
        }
    }

    private static IEnumerable<string> DescribeThreads(IGrouping<string, SurveyedThread> threads)
    {
        yield return Problem.Printable($"{Wording.Count(threads.Count(), "thread")} ran on host {threads.Key}:");
        var listed = threads.Take(MostThreadsListed).ToList();
        var runningTimes = listed.ConvertAll(surveyed =>
            (surveyed.RunningTime / NanosecondsPerMicrosecond).Microseconds
        );
        yield return new TextTable()
            .Text("thread", listed.Select(surveyed => Problem.Printable(surveyed.Thread.Name)))
            .Figures("id", listed.Select(surveyed => surveyed.Thread.Id.ToString(CultureInfo.InvariantCulture)))
            .Durations("running", runningTimes)
            .Text(
                "parent",
                listed.Select(surveyed =>
                    surveyed.Parent is { } parent ? Problem.Printable($"{parent.Name} ({parent.Id})") : ""
                )
            )
            .ToString()
            .TrimEnd();

        if (threads.Count() > MostThreadsListed)
            yield return "  The others ran less, and --json lists them.";
        yield return "";
    }

    private static void WriteThread(Utf8JsonWriter json, SurveyedThread surveyed)
    {
        json.WriteString("host", surveyed.Host);
        json.WriteNumber("id", surveyed.Thread.Id);
        json.WriteString("name", surveyed.Thread.Name);
        json.WriteNumber("running_s", surveyed.RunningTime / NanosecondsPerSecond);
        if (surveyed.Parent is { } parent)
            json.WriteNumber("parent", parent.Id);
    }

    private static string Heading(SurveyedSource source)
    {
        if (source.Mode is not null)
            return $"mode {source.Mode}, host {source.Host}";

        return source.Host is null ? source.Source : $"{source.Source} (host {source.Host})";
    }

    /// <summary>Lists the first names, and counts the rest.</summary>
    private static string ListFirst(List<string> names)
    {
        var listed = Problem.Printable(string.Join(", ", names.Take(MostNamesListed)));
        var omittedCount = names.Count - MostNamesListed;
        return omittedCount > 0 ? $"{listed}, and {omittedCount} more" : listed;
    }

    private static void WriteSource(Utf8JsonWriter json, SurveyedSource source)
    {
        json.WriteString("path", source.Source);
        json.WriteString("mode", source.Mode);
        json.WriteString("host", source.Host);
        json.WriteNumber("events", source.Events);
        if (source.StatusEvents is { } count)
            json.WriteNumber("status_events", count);
        if (!source.Span.IsEmpty)
        {
            json.WriteNumber("start_s", source.Span.Start / NanosecondsPerSecond);
            json.WriteNumber("end_s", source.Span.End / NanosecondsPerSecond);
        }

        json.WriteStrings("processes", source.Processes);
        json.WriteObjects("events_by_name", source.EventsByName, kind =>
        {
            json.WriteString("name", kind.Key);
            json.WriteNumber("events", kind.Value);
        });
    }
}
