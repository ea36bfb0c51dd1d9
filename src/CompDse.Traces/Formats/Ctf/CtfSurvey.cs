namespace CompDse.Traces.Ctf;

/// <summary>
/// Counts the events of CTF traces that are not in a folder of traces. It keeps no event, so it needs little memory.
/// </summary>
internal static class CtfSurvey
{
    /// <summary>The fields that name a process: a context of LTTng, and a field of the scheduler's switches.</summary>
    private static readonly string[] NameFields = ["procname", "next_comm"];

    public static SurveyedSource Of(string folder, List<CtfTrace> traces, TracePoints? tracePoints, ReadContext context)
    {
        var tallies = new Dictionary<EventClass, Tally>(ReferenceEqualityComparer.Instance);
        var processes = new NameTable<string>(name => name);
        var rules = tracePoints is null ? null : new RuleMatching(tracePoints);
        var span = Period.Empty;
        foreach (var stream in CtfTrace.Events(traces, context.Progress, context.Findings))
        {
            if (!tallies.TryGetValue(stream.Class, out var tally))
            {
                tally = new Tally(Array.Find(NameFields, stream.HasField));
                tallies[stream.Class] = tally;
            }

            tally.Count++;
            rules?.Match(stream);

            var time = stream.Time + stream.Clock.Origin;
            span = span.Including(new(time, time));

            var nameIndex = tally.NameField is null ? DecodedFields.None : stream.Fields.Find(tally.NameField);
            if (nameIndex != DecodedFields.None)
                processes.GetOrAdd(stream.Text(stream.Fields[nameIndex]));
        }

        rules?.ReportUnmatchedEvents(folder, context.Findings);

        var eventsByName = CountByName(tallies);
        var processNames = SurveyedSource.Sorted(processes.Values);
        return new(Mode: null, HostNames(traces), folder, eventsByName.Values.Sum(), span, processNames)
        {
            EventsByName = eventsByName,
        };
    }

    // Each trace of a session declares its own classes, so several classes may have one name.
    private static SortedDictionary<string, long> CountByName(Dictionary<EventClass, Tally> tallies)
    {
        var counts = new SortedDictionary<string, long>(StringComparer.Ordinal);
        foreach (var (eventClass, tally) in tallies)
            counts[eventClass.Name] = counts.GetValueOrDefault(eventClass.Name) + tally.Count;
        return counts;
    }

    /// <summary>The hosts that the traces' metadata names, as one text, or null if it names none.</summary>
    private static string? HostNames(List<CtfTrace> traces)
    {
        var environment = traces.SelectMany(trace => trace.Class.Environment);
        var hostEntries = environment.Where(entry => entry.Key is "hostname" or "host");
        var hosts = SurveyedSource.Sorted(hostEntries.Select(entry => entry.Value));
        return hosts.Count > 0 ? string.Join(", ", hosts) : null;
    }

    /// <summary>The number of events of one class, and the field in which they name a process.</summary>
    private sealed class Tally(string? nameField)
    {
        public string? NameField => nameField;

        public long Count { get; set; }
    }
}
