namespace CompDse.Traces.Following;

/// <summary>Counts what the recorder could not follow, so that no model is silently incomplete.</summary>
internal sealed class Gaps
{
    private readonly OrderedDictionary<Gap, Tally> _tallies = [];
    private readonly Dictionary<SystemCall, Gap> _gapsOfCalls = [];

    /// <summary>One warning for each kind of gap, in the order of their first cases.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var (gap, tally) in _tallies)
            yield return gap.Describe(Wording.Count(tally.Count, gap.Unit), RecordedThread.Names(tally.Threads));
    }

    public void Add(Gap gap, RecordedThread thread, long count = 1)
    {
        if (!_tallies.TryGetValue(gap, out var tally))
        {
            tally = new();
            _tallies[gap] = tally;
        }

        tally.Count += count;
        tally.Threads.Add(thread);
    }

    public void AddUnfollowedCall(SystemCall call, RecordedThread thread)
    {
        if (!_gapsOfCalls.TryGetValue(call, out var gap))
        {
            gap = Gap.UnfollowedCall(call);
            _gapsOfCalls[call] = gap;
        }

        Add(gap, thread);
    }

    /// <summary>How often one kind of gap occurred, and in which threads.</summary>
    private sealed class Tally
    {
        public long Count { get; set; }

        public HashSet<RecordedThread> Threads { get; } = [];
    }
}
