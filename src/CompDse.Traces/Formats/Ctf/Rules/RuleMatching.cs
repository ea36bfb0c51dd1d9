namespace CompDse.Traces.Ctf;

/// <summary>
/// Chooses the rule for each event of one host, and reports the events that had no rule and the rules that had no
/// event.
/// </summary>
internal sealed class RuleMatching(TracePoints tracePoints)
{
    private const int MostNamesListed = 5;

    private readonly Dictionary<EventClass, Tally> _tallies = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<TracePointRule> _used = [];

    /// <returns>The first rule that applies to the event, or null if there is none.</returns>
    public TracePointRule? RuleFor(CtfStream e)
    {
        if (!_tallies.TryGetValue(e.Class, out var tally))
        {
            var rules = tracePoints.RulesFor(e.Class.Name);
            tally = new(
                e.Class.Name,
                rules,
                LacksEntry: rules is [] && !tracePoints.Ignores(e.Class) && !IsOfKernel(e.Trace)
            );
            _tallies[e.Class] = tally;
        }

        foreach (var rule in tally.Rules)
        {
            if (!rule.AppliesTo(e))
                continue;
            _used.Add(rule);
            return rule;
        }

        if (tally is { Skipped: 0, Rules: [var first, ..] })
            tally.FirstSkipped = $"'{tally.Name}' at {Period.Seconds(e.Time)} s, with {first.ValuesTested(e)}";
        tally.Skipped++;
        return null;
    }

    /// <summary>Reports the events that no rule took.</summary>
    public void ReportEvents(string folder, Findings findings)
    {
        var undescribed = _tallies.Values.Where(tally => tally.LacksEntry).ToList();
        if (undescribed.Count > 0)
        {
            var names = undescribed
                .OrderByDescending(tally => tally.Skipped)
                .Select(tally => tally.Name)
                .Distinct()
                .ToList();
            var listed =
                string.Join(", ", names.Take(MostNamesListed))
                + (names.Count > MostNamesListed ? $" and {names.Count - MostNamesListed} more" : "");
            findings.Skipped(
                new(folder),
                undescribed.Sum(tally => tally.Skipped),
                "event",
                $"{TracePoints.FileName} has no entry for {listed}",
                "They become no execution records. Describe them there, or give an event the entry [] if it does not matter."
            );
        }

        foreach (var tally in _tallies.Values.Where(tally => tally.FirstSkipped is not null))
        {
            findings.Skipped(
                new(folder),
                tally.Skipped,
                "event",
                $"no \"when\" in {TracePoints.FileName} holds for {tally.FirstSkipped}",
                "This event is the first. Correct the entry, or end its list with {\"location\": \"instant\"} if the other events do not matter."
            );
        }
    }

    /// <summary>
    /// Reports the user's rules that took no event. One file may serve all hosts and modes, so a match on any of them
    /// is enough.
    /// </summary>
    public void ReportRules(IEnumerable<CtfTrace> traces, Findings findings)
    {
        var declared = traces.SelectMany(trace => trace.Class.Events).Select(kind => kind.Name).ToList();
        foreach (var (index, rule) in tracePoints.UsersRules.Index())
        {
            var suspicion = $"rule {index} of {tracePoints.Location.File} is unused";
            if (_used.Contains(rule))
            {
                findings.Refute(suspicion);
                continue;
            }

            var isDeclared = declared.Exists(name => UnicodeForm.AreEquivalent(name, rule.Event));
            var remedy = isDeclared
                ? "Check its \"when\", the entries before it, and that the event was enabled."
                : $"The nearest name in the trace is '{Spelling.Nearest(rule.Event, declared)}'.";
            findings.Suspect(
                suspicion,
                ErrorCode.SkippedInput,
                tracePoints.Location,
                $"the entry of {rule} matches no event",
                remedy
            );
        }
    }

    // Nobody expects records of a kernel's interrupts and system calls.
    private static bool IsOfKernel(TraceClass trace) =>
        trace.Environment.GetValueOrDefault("domain") == "kernel" || CtfRecording.HasSwitches(trace);

    /// <summary>The rules for one class of events, and the events that none of them took.</summary>
    private sealed record Tally(string Name, List<TracePointRule> Rules, bool LacksEntry)
    {
        public long Skipped { get; set; }

        public string? FirstSkipped { get; set; }
    }
}
