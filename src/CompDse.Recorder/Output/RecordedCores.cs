namespace CompDse.Recorder;

/// <summary>
/// The cores that the recorded host has in the model: those that the command was allowed, or those that it chose.
/// </summary>
internal sealed class RecordedCores
{
    /// <summary>
    /// Under <c>record -- taskset</c>, the command is on another core for a moment before it pins itself.
    /// </summary>
    private const double NearlyAll = 0.9;

    /// <summary>
    /// A choice of cores that was used for less than this share of the most used one, as in a probe of each core, does
    /// not count.
    /// </summary>
    private const double Negligible = 0.01;

    private readonly List<RecordedThread> _threads;
    private readonly Dictionary<Affinity, IReadOnlySet<int>> _chosen;
    private readonly double _runningTime;

    public RecordedCores(List<RecordedThread> threads, IReadOnlySet<int> allowed)
    {
        _threads = threads;
        var turns = threads.SelectMany(thread => thread.Turns).Where(turn => turn.IsRunning).ToList();
        var pinned = turns.FindAll(turn => turn.Affinity is not null);
        _runningTime = TimeOf(turns);
        var choices = pinned.GroupBy(turn => turn.Affinity!).ToList();
        _chosen = choices.ToDictionary(
            choice => choice.Key,
            choice => choice.Key.Cores ?? choice.Select(turn => turn.Core).ToHashSet()
        );
        if (pinned.Count == 0 || TimeOf(pinned) < NearlyAll * _runningTime)
        {
            Numbers = allowed.Union(turns.Select(turn => turn.Core)).ToHashSet();
            return;
        }

        var least = Negligible * choices.Max(TimeOf);
        Numbers = choices
            .Where(choice => TimeOf(choice) >= least)
            .SelectMany(choice => _chosen[choice.Key])
            .ToHashSet();
    }

    public IReadOnlySet<int> Numbers { get; }

    /// <summary>
    /// A model has no affinities, which matters if much of the work was confined to a part of the host.
    /// </summary>
    public void ReportConfinedThreads(Gaps gaps)
    {
        var confined = _threads
            .Select(thread => (Thread: thread, Time: TimeOf(thread.Turns.Where(IsConfined))))
            .Where(own => own.Time > 0)
            .ToList();
        if (confined.Sum(own => own.Time) > (1 - NearlyAll) * _runningTime)
            confined.ForEach(own => gaps.Add(Gap.OwnCores, own.Thread));
    }

    private static double TimeOf(IEnumerable<Turn> turns) => turns.Sum(turn => (double)turn.Length);

    private bool IsConfined(Turn turn) => turn.Affinity is { } affinity && !_chosen[affinity].IsSupersetOf(Numbers);
}
