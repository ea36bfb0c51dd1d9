using System.Diagnostics;

namespace CompDse;

/// <summary>The AMTT after a number of runs.</summary>
internal readonly record struct Milestone(long Runs, long Amtt);

/// <summary>What a method has found on one island.</summary>
internal sealed record IslandResult(Archive Archive, List<Milestone> Curve, Histograms? Histograms);

/// <summary>
/// Spends part of a search's budget. It must decide by nothing but the search's state, so that a saved round can stand
/// in for it.
/// </summary>
internal interface IMethod
{
    /// <returns>False if nothing is left to find.</returns>
    bool Round(WorstCaseSearch search);
}

/// <summary>
/// A search on one island. It goes in rounds, and saves what each has changed. Within a round, tasks see the archive as
/// it was and have chance of their own, so the threads' timing decides nothing.
/// </summary>
internal sealed class WorstCaseSearch
{
    private readonly Shard _island;
    private readonly RunContext _context;
    private readonly Prospector[] _prospectors;
    private readonly HashSet<int> _improved = [];
    private readonly long _began = Stopwatch.GetTimestamp();
    private int _batch;

    public WorstCaseSearch(WorstCasePlan plan, Shard island, RunContext context)
    {
        Plan = plan;
        _island = island;
        _context = context;
        Archive = new(plan.Table.Receptions.Count);
        Budget = Math.Max(1, plan.Runs == int.MaxValue ? plan.Runs : island.ShareOf(plan.Runs));
        Sampling = new(plan.Table, plan.HasShortRuns);
        _prospectors = [.. Enumerable.Range(0, context.Threads).Select(_ => new Prospector(plan.Table, Archive))];
    }

    public WorstCasePlan Plan { get; }

    public Shard Island => _island;

    public Sampling Sampling { get; }

    public Archive Archive { get; }

    public List<Milestone> Curve { get; } = [];

    public int Budget { get; }

    public int RoundNumber { get; private set; }

    /// <summary>What a method keeps from round to round beside the archive.</summary>
    public List<StartingConditions> Population { get; set; } = [];

    public Histograms? Histograms { get; set; }

    public int Runs => Curve is [.., var last] ? (int)last.Runs : 0;

    public int RunsLeft => Budget - Runs;

    /// <summary>The first round always has time.</summary>
    public bool IsTimeUp => Runs > 0 && TimeLeft <= TimeSpan.Zero;

    public TimeSpan Simulating => Stopwatch.GetElapsedTime(0, _prospectors.Sum(prospector => prospector.Simulating));

    private TimeSpan? TimeLeft =>
        Plan.Time is { } time
            ? TimeSpan.FromSeconds(time.TotalSeconds)
                - (_context.Saved?.Spent ?? default)
                - Stopwatch.GetElapsedTime(_began)
            : null;

    public IslandResult Run()
    {
        IMethod method = Plan.Method switch
        {
            WorstCaseMethod.Default => new TargetedSearch(),
            WorstCaseMethod.LongRun => new LongRun(),
            WorstCaseMethod.Nsga2 or WorstCaseMethod.Nsga2WithOrder => new OffsetEvolution(),
            _ => new Aggregation(),
        };
        _context.Progress?.Expect(Budget == int.MaxValue ? null : Budget, TimeLeft, "run");
        for (; RunsLeft > 0; RoundNumber++)
        {
            var key = $"{RoundNumber}";
            var milestones = Curve.Count;
            var before = Runs;
            if (_context.Saved?.Find(key) is { } saved)
            {
                SavedRound.Apply(saved, this);
                _context.Progress?.Advance(isRecalled: true, Runs - before);
                continue;
            }

            _improved.Clear();
            _batch = 0;
            if (IsTimeUp || _context.Saved?.IsFinished == true || !method.Round(this))
                break;
            _context.Saved?.Add(key, SavedRound.Of(this, _improved, milestones));
        }

        return new(Archive, Curve, Histograms);
    }

    /// <summary>Chance for one part of the present batch.</summary>
    public Random Random(int task) => Seeds.Random(Plan.Seed, _island.Number, RoundNumber, _batch, task);

    /// <summary>Does a batch of tasks on all threads, and adds what they find to the archive.</summary>
    public void Do(int tasks, Action<Prospector, int, Random> work)
    {
        ParallelTasks.Run(tasks, _prospectors.Length, (thread, task) =>
        {
            _prospectors[thread].Task = task;
            work(_prospectors[thread], task, Random(task));
        });
        _batch++;
        Collect();
    }

    /// <summary>Takes over what the threads have found so far.</summary>
    public void Collect()
    {
        var first = _prospectors[0].Found;
        var runs = _prospectors.Sum(prospector => prospector.Runs);
        foreach (var other in _prospectors.Skip(1))
            other.Found.MoveTo(first);
        foreach (var reception in first.Held.Where(reception => Archive.Offer(reception, first.Records[reception])))
            _improved.Add(reception);
        first.Clear();
        foreach (var prospector in _prospectors)
            prospector.Runs = 0;
        if (runs > 0)
            Curve.Add(new(Runs + runs, Archive.Amtt));
        _context.Progress?.Advance(isRecalled: false, runs);
    }
}
