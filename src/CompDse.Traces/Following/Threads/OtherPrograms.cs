namespace CompDse.Traces.Following;

/// <summary>Notes when programs outside the recording had the cores.</summary>
internal sealed class OtherPrograms
{
    private const int IdleTask = 0;

    /// <summary>For each core, its last switch, and whether that switch was to another program.</summary>
    private readonly Dictionary<int, (long Time, bool ToAnother)> _lastSwitch = [];

    /// <summary>When the command began, or null until then.</summary>
    public long? Start { get; set; }

    public List<Turn> Turns { get; } = [];

    public void OnSwitch(EventContext context, bool wasRecorded, int next, bool isNextRecorded)
    {
        if (!wasRecorded && context.Thread != IdleTask)
            Add(context.Core, until: context.Time);
        _lastSwitch[context.Core] = (context.Time, !isNextRecorded && next != IdleTask);
    }

    public void End(long time)
    {
        foreach (var (core, _) in _lastSwitch.Where(core => core.Value.ToAnother))
            Add(core, until: time);
    }

    private void Add(int core, long until)
    {
        if (Start is not { } start)
            return;

        var since = Math.Max(start, _lastSwitch.GetValueOrDefault(core).Time);
        if (since < until)
            Turns.Add(new(since, until, core));
    }
}
