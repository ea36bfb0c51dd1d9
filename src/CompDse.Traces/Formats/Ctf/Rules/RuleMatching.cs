namespace CompDse.Traces.Ctf;

/// <summary>
/// Chooses the rule for each event of one host, and reports the events that had no rule and the rules that had no
/// event.
/// </summary>
internal sealed class RuleMatching(TracePoints tracePoints)
{
    private const int MostNamesListed = 5;

    private readonly Dictionary<EventClass, Tally> _tallies = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<TracePointRule> _usedRules = [];

    /// <summary>
    /// Gives the first rule that applies to the stream's current event. If there is none, it counts the event as
    /// skipped and gives null.
    /// </summary>
    public TracePointRule? Match(CtfStream stream)
    {
        if (!_tallies.TryGetValue(stream.Class, out var tally))
        {
            tally = CreateTally(stream.Class.Name, stream.Trace);
            _tallies[stream.Class] = tally;
        }

        foreach (var rule in tally.Rules)
        {
            if (rule.AppliesTo(stream))
            {
                _usedRules.Add(rule);
                return rule;
            }
        }

        if (tally.Skipped == 0 && tally.Rules.Count > 0)
        {
            var values = tally.Rules[0].DescribeTestedValues(stream);
            tally.FirstSkipped = $"'{tally.Name}' at {Period.Seconds(stream.Time)} s, with {values}";
        }

        tally.Skipped++;
        return null;
    }

    /// <summary>Reports the events that no rule took.</summary>
    public void ReportUnmatchedEvents(string folder, Findings findings)
    {
        ReportEventsWithoutEntry(folder, findings);
        foreach (var tally in _tallies.Values.Where(tally => tally.FirstSkipped is not null))
        {
            findings.AddSkipped(
                new(folder),
                tally.Skipped,
                "event",
                $"no \"when\" in {TracePoints.FileName} holds for {tally.FirstSkipped}",
                "This event is the first. Correct the entry, "
                    + "or end its list with {\"location\": \"instant\"} if the other events do not matter."
            );
        }
    }

    /// <summary>
    /// Reports the user's rules that took no event. One file may serve all hosts and modes, so a match on any of them
    /// is enough.
    /// </summary>
    public void ReportUnusedRules(IEnumerable<CtfTrace> traces, Findings findings)
    {
        var declaredNames = traces.SelectMany(trace => trace.Class.EventNames).ToList();
        foreach (var (index, rule) in tracePoints.UsersRules.Index())
        {
            var suspicion = $"rule {index} of {tracePoints.Location.File} is unused";
            if (_usedRules.Contains(rule))
            {
                findings.Refute(suspicion);
                continue;
            }

            var cause = $"the entry of {rule} matches no event";
            var isDeclared = declaredNames.Exists(name => UnicodeForm.AreEquivalent(name, rule.EventName));
            var remedy = isDeclared
                ? "Check its \"when\", the entries before it, and that the event was enabled."
                : $"The nearest name in the trace is '{Spelling.Nearest(rule.EventName, declaredNames)}'.";
            findings.AddUnlessRefuted(suspicion, ErrorCode.SkippedInput, tracePoints.Location, cause, remedy);
        }
    }

    private static bool IsOfKernel(TraceClass trace) =>
        trace.Environment.GetValueOrDefault("domain") == "kernel" || KernelFields.HasSwitches(trace);

    private Tally CreateTally(string eventName, TraceClass trace)
    {
        // Nobody expects records of a kernel's interrupts and system calls.
        var rules = tracePoints.RulesFor(eventName);
        var lacksEntry = rules.Count == 0 && !tracePoints.Ignores(eventName) && !IsOfKernel(trace);
        return new(eventName, rules, lacksEntry);
    }

    private void ReportEventsWithoutEntry(string folder, Findings findings)
    {
        var tallies = _tallies.Values.Where(tally => tally.LacksEntry).ToList();
        if (tallies.Count == 0)
            return;

        var commonestFirst = tallies.OrderByDescending(tally => tally.Skipped);
        var names = commonestFirst.Select(tally => tally.Name).Distinct().ToList();
        var listedNames = string.Join(", ", names.Take(MostNamesListed));
        if (names.Count > MostNamesListed)
            listedNames += $" and {names.Count - MostNamesListed} more";

        findings.AddSkipped(
            new(folder),
            tallies.Sum(tally => tally.Skipped),
            "event",
            $"{TracePoints.FileName} has no entry for {listedNames}",
            "They become no execution records. "
                + "Describe them there, or give an event the entry [] if it does not matter."
        );
    }

    /// <summary>The rules for one class of events, and the events that none of them took.</summary>
    private sealed record Tally(string Name, List<TracePointRule> Rules, bool LacksEntry)
    {
        public long Skipped { get; set; }

        /// <summary>A description of the first event for which the conditions of all rules failed.</summary>
        public string? FirstSkipped { get; set; }
    }
}
