namespace CompDse.Traces;

/// <summary>Puts the work, the messages and the sleeps of one task in the order of the trace.</summary>
internal sealed class ReplaySequence
{
    private const int DelayTimer = 0;
    private const int PeriodicTimer = 1;

    /// <summary>
    /// A task that sleeps for one picosecond goes to the back of its equals, as one that yields does.
    /// </summary>
    private const long YieldTime = 1;

    /// <summary>Fewer delays than this may be equally long by chance.</summary>
    private const int FewestPeriodicDelays = 5;

    private readonly List<RtosTurn> _turns;
    private readonly RtosHost _host;
    private readonly List<Step> _steps = [];

    /// <summary>The cycles that the task had used before each of its turns.</summary>
    private readonly List<decimal> _cyclesBefore = [0];

    public ReplaySequence(List<RtosTurn> turns, List<TaskSleep> sleeps, RtosHost host)
    {
        _turns = turns;
        _host = host;
        foreach (var turn in turns)
            _cyclesBefore.Add(_cyclesBefore[^1] + host.CyclesOf(turn.Length, turn.Core));

        foreach (var sleep in sleeps.Where(sleep => sleep.IsYield))
            AddDelay(sleep.ResumedAt, YieldTime);
        AddDelays(sleeps.FindAll(sleep => !sleep.IsYield));
    }

    /// <summary>The settings of the task's periodic timer, if its delays end at regular times.</summary>
    public TaskSettings? Timer { get; private set; }

    public TaskSpec? TimerTask(string name, string process) =>
        Timer is { } settings
            ? new(name, process, ReleaseKind.Timer) { Timer = PeriodicTimer, Settings = settings }
            : null;

    public void AddWrite(long time, int channel) => _steps.Add(new(time, new(EventKind.Write, channel)));

    public void AddRead(long time, int channel) => _steps.Add(new(time, new(EventKind.Read, channel)));

    public WorkloadEvent[] ToEvents()
    {
        var events = new List<WorkloadEvent>();
        var done = 0L;

        // No message is taken before it is sent. With the writes of an instant first, the tasks cannot deadlock.
        foreach (var step in _steps.OrderBy(step => step.Time).ThenBy(step => step.Event.Kind != EventKind.Write))
        {
            AddWorkUntil(step.Time);
            events.Add(step.Event);
        }

        AddWorkUntil(_turns[^1].End);
        return [.. events];

        void AddWorkUntil(long time)
        {
            var cycles = CyclesUntil(time);
            if (cycles > done)
                events.Add(new(EventKind.Compute, Cycles: cycles - done));
            done = cycles;
        }
    }

    /// <summary>
    /// Delays that end on a grid become a periodic timer, so that other work does not stretch the period.
    /// </summary>
    private void AddDelays(List<TaskSleep> delays)
    {
        var ends = delays.ConvertAll(delay => delay.Until);
        if (delays.Count < FewestPeriodicDelays || ReleaseGrid.Of(ends) is not { } grid)
        {
            delays.ForEach(delay => AddDelay(delay.ResumedAt, delay.Until - delay.From));
            return;
        }

        // A periodic timer first expires a whole period after its offset, so the first delay stays a plain one.
        var first = delays[0];
        Timer = new() { Period = grid.Period, Offset = Math.Max(0, grid.Offset - first.From) };
        _steps.Add(new(first.ResumedAt, new(EventKind.SetTimer, PeriodicTimer, Time: grid.Period)));
        AddDelay(first.ResumedAt, first.Until - first.From);
        foreach (var delay in delays.Skip(1))
            _steps.Add(new(delay.ResumedAt, new(EventKind.HandleTimer, PeriodicTimer)));
    }

    private void AddDelay(long time, long length)
    {
        _steps.Add(new(time, new(EventKind.SetTimer, DelayTimer, Time: length)));
        _steps.Add(new(time, new(EventKind.HandleTimer, DelayTimer)));
    }

    private long CyclesUntil(long time)
    {
        var count = RtosTurn.CountBefore(_turns, time);
        if (count == 0)
            return 0;

        var turn = _turns[count - 1];
        var inTurn = _host.CyclesOf(Math.Min(time, turn.End) - turn.Start, turn.Core);
        return (long)Math.Round(_cyclesBefore[count - 1] + inTurn);
    }

    /// <summary>An event, with the picoseconds at which the trace has it.</summary>
    private readonly record struct Step(long Time, WorkloadEvent Event);
}
