namespace CompDse.Traces;

/// <summary>
/// Looks for fixed priorities that explain a trace. Under fixed priorities, a process that displaces another is above
/// it, and a process that another waits for is not below that other.
/// </summary>
internal static class PriorityRanking
{
    /// <summary>A case is noise unless it occurs more than once for this many displacements.</summary>
    private const int DisplacementsPerNoise = 200;

    /// <returns>
    /// The priorities of the processes that are above the usual one, or null if the evidence contradicts itself.
    /// </returns>
    public static Dictionary<string, int>? Find(SchedulingEvidence evidence)
    {
        var rules = ListRules(evidence);

        // All processes start at level 0, and are raised until no rule is broken. Rules that form a cycle raise them
        // without end.
        var levels = new Dictionary<string, int>();
        var broken = rules.FindAll(IsBroken);
        while (broken.Count > 0)
        {
            foreach (var rule in broken)
                levels[rule.Above] = Math.Max(LevelOf(rule.Above), LevelOf(rule.Below) + rule.LeastDistance);
            if (levels.Values.Max() > Limits.DefaultPriority)
                return null;

            broken = rules.FindAll(IsBroken);
        }

        // A more urgent process has a smaller number.
        return levels.ToDictionary(level => level.Key, level => Limits.DefaultPriority - level.Value);

        int LevelOf(string process) => levels.GetValueOrDefault(process);

        bool IsBroken(Rule rule) => LevelOf(rule.Above) < LevelOf(rule.Below) + rule.LeastDistance;
    }

    private static List<Rule> ListRules(SchedulingEvidence evidence)
    {
        var noise = evidence.Displaced.Values.Sum() / DisplacementsPerNoise;
        var rules = new List<Rule>();
        foreach (var (pair, count) in evidence.Displaced)
        {
            if (count > noise)
                rules.Add(new(pair.Winner, pair.Loser, LeastDistance: 1));
        }

        foreach (var (pair, count) in evidence.WaitedFor)
        {
            if (count > noise)
                rules.Add(new(pair.Holder, pair.Waiter, LeastDistance: 0));
        }

        return rules;
    }

    /// <summary>The demand that one process is at least so many levels above another.</summary>
    private sealed record Rule(string Above, string Below, int LeastDistance);
}
