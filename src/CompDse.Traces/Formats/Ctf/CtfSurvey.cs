using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>
/// Counts the events of CTF traces that are not in a folder of traces. It keeps no event, so it needs little memory.
/// </summary>
internal static class CtfSurvey
{
    private static readonly string[] NameFields = ["procname", "next_comm"];

    public static SurveyedSource Of(string folder, List<CtfTrace> traces, TracePoints tracePoints, ReadContext context)
    {
        var tallies = new Dictionary<EventClass, Tally>(ReferenceEqualityComparer.Instance);
        var processes = new NameTable<string>(name => name);
        var rules = new RuleMatching(tracePoints);
        var span = Period.Empty;
        foreach (var e in CtfTrace.Events(traces, context.Progress, context.Findings))
        {
            if (!tallies.TryGetValue(e.Class, out var tally))
            {
                tally = new(Array.Find(NameFields, field => e.Fields.Find(field) != DecodedFields.None));
                tallies[e.Class] = tally;
            }

            tally.Count++;
            rules.RuleFor(e);
            var time = e.Time + e.Clock.Origin;
            span = span.Including(new(time, time));
            var nameField = tally.NameField is null ? DecodedFields.None : e.Fields.Find(tally.NameField);
            if (nameField != DecodedFields.None)
                _ = processes[e.Text(e.Fields[nameField])];
        }

        rules.ReportEvents(folder, context.Findings);
        var countByName = tallies
            .GroupBy(entry => entry.Key.Name)
            .ToDictionary(kind => kind.Key, kind => kind.Sum(entry => entry.Value.Count));
        return new(
            null,
            HostOf(traces),
            folder,
            countByName.Values.Sum(),
            span,
            SurveyedSource.Sorted(processes.Values)
        )
        {
            EventsByName = new(countByName, StringComparer.Ordinal),
        };
    }

    private static string? HostOf(List<CtfTrace> traces)
    {
        var entries = traces
            .SelectMany(trace => trace.Class.Environment)
            .Where(entry => entry.Key is "hostname" or "host");
        var hosts = SurveyedSource.Sorted(entries.Select(entry => entry.Value));
        return hosts.Count > 0 ? string.Join(", ", hosts) : null;
    }

    private sealed class Tally(string? nameField)
    {
        public string? NameField => nameField;

        public long Count { get; set; }
    }
}
