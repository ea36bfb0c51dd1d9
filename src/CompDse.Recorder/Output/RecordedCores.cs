namespace CompDse.Recorder;

/// <summary>
/// The cores that the recorded host has in the model: those that the command was allowed, or those that it chose.
/// </summary>
internal sealed class RecordedCores
{
    /// <summary>
    /// The command has chosen its cores if this share of its running time was pinned. The share is not all of it,
    /// because under <c>record -- taskset</c>, the command is on another core for a moment before it pins itself.
    /// </summary>
    private const double NearlyAll = 0.9;

    /// <summary>
    /// A choice of cores that was used for less than this share of the most used one, as in a probe of each core, does
    /// not count.
    /// </summary>
    private const double Negligible = 0.01;

    private readonly List<RecordedThread> _threads;
    private readonly Dictionary<Affinity, IReadOnlySet<int>> _coresByChoice = [];
    private readonly double _runningTime;

    public RecordedCores(List<RecordedThread> threads, IReadOnlySet<int> allowed)
    {
        _threads = threads;
        var turns = threads.SelectMany(thread => thread.Turns).Where(turn => turn.IsRunning).ToList();
        _runningTime = TimeOf(turns);

        var pinnedTurns = turns.FindAll(turn => turn.Affinity is not null);
        var turnsByChoice = pinnedTurns.GroupBy(turn => turn.Affinity!).ToList();
        foreach (var choice in turnsByChoice)
            _coresByChoice[choice.Key] = choice.Key.Cores ?? choice.Select(turn => turn.Core).ToHashSet();

        if (pinnedTurns.Count == 0 || TimeOf(pinnedTurns) < NearlyAll * _runningTime)
        {
            Numbers = allowed.Union(turns.Select(turn => turn.Core)).ToHashSet();
            return;
        }

        var leastTime = Negligible * turnsByChoice.Max(TimeOf);
        var usedChoices = turnsByChoice.Where(choice => TimeOf(choice) >= leastTime);
        Numbers = usedChoices.SelectMany(choice => _coresByChoice[choice.Key]).ToHashSet();
    }

    public IReadOnlySet<int> Numbers { get; }

    /// <summary>
    /// A model has no affinities, which matters if much of the work was confined to a part of the host.
    /// </summary>
    public void ReportConfinedThreads(Gaps gaps)
    {
        var confinedTimes = _threads.ConvertAll(thread => TimeOf(thread.Turns.Where(IsConfined)));
        if (confinedTimes.Sum() <= (1 - NearlyAll) * _runningTime)
            return;

        foreach (var (thread, time) in _threads.Zip(confinedTimes))
        {
            if (time > 0)
                gaps.Add(Gap.OwnCores, thread);
        }
    }

    private static double TimeOf(IEnumerable<Turn> turns) => turns.Sum(turn => (double)turn.Length);

    private bool IsConfined(Turn turn) =>
        turn.Affinity is { } affinity && !_coresByChoice[affinity].IsSupersetOf(Numbers);
}
