using System.Diagnostics;

namespace CompDse;

/// <summary>
/// A worst-case search on one island. It goes in rounds, and a checkpoint stores what each round has changed. A round
/// consists of batches of parallel tasks. Every task sees the archive as it was before its batch and has random numbers
/// of its own, so the timing of the threads does not affect the result.
/// </summary>
internal sealed class WorstCaseSearch
{
    private readonly RunContext _context;
    private readonly SearchWorker[] _workers;
    private readonly HashSet<int> _improvedInRound = [];
    private readonly long _startTimestamp = Stopwatch.GetTimestamp();
    private int _batchInRound;

    public WorstCaseSearch(WorstCasePlan plan, Shard island, RunContext context)
    {
        Plan = plan;
        Island = island;
        _context = context;
        Archive = new(plan.Table.Receptions.Count);
        Budget = plan.Runs == WorstCasePlan.UnlimitedRuns ? plan.Runs : Math.Max(1, island.ShareOf(plan.Runs));
        Sampling = new(plan.Table, plan.HasShortRuns);
        _workers = [.. Enumerable.Range(0, context.Threads).Select(_ => new SearchWorker(plan.Table, Archive))];
    }

    public WorstCasePlan Plan { get; }

    public Shard Island { get; }

    public ConditionsSampler Sampling { get; }

    public WorstCaseArchive Archive { get; }

    /// <summary>The AMTT after each batch.</summary>
    public List<AmttPoint> Curve { get; } = [];

    /// <summary>This island's share of the plan's runs.</summary>
    public int Budget { get; }

    /// <summary>The number of the present round, counted from zero.</summary>
    public int RoundNumber { get; private set; }

    /// <summary>The conditions that a method keeps from round to round. Checkpoints store them.</summary>
    public List<StartingConditions> Population { get; set; } = [];

    /// <summary>All latencies of a long run, or null for the other methods.</summary>
    public LatencyHistograms? Histograms { get; set; }

    /// <summary>The number of runs so far.</summary>
    public int Runs => Curve.Count > 0 ? (int)Curve[^1].Runs : 0;

    public int RunsLeft => Budget - Runs;

    /// <summary>Whether the runs or the time are used up.</summary>
    public bool IsOver => RunsLeft <= 0 || IsTimeUp;

    /// <summary>The real time that all threads together have spent in runs.</summary>
    public TimeSpan SimulationTime => Stopwatch.GetElapsedTime(0, _workers.Sum(worker => worker.SimulationTicks));

    // The first batch always has time, so that there is a result.
    private bool IsTimeUp => Runs > 0 && TimeLeft <= TimeSpan.Zero;

    private TimeSpan? TimeLeft
    {
        get
        {
            if (Plan.Time is not { } limit)
                return null;

            var spentBeforeResuming = _context.Saved?.Spent ?? TimeSpan.Zero;
            var spentSinceStart = Stopwatch.GetElapsedTime(_startTimestamp);
            return TimeSpan.FromSeconds(limit.TotalSeconds) - spentBeforeResuming - spentSinceStart;
        }
    }

    public IslandResult Run()
    {
        var method = CreateMethod();
        _context.Progress?.Expect(Budget == WorstCasePlan.UnlimitedRuns ? null : Budget, TimeLeft, "run");
        while (RunsLeft > 0)
        {
            var hasAdvanced = TryRestoreRound() || TryRunRound(method);
            if (!hasAdvanced)
                break;

            RoundNumber++;
        }

        return new(Archive, Curve, Histograms);
    }

    /// <summary>Does a batch of tasks on all threads, and adds what they find to the archive.</summary>
    /// <param name="tasks">The number of tasks.</param>
    /// <param name="work">Does one task. It gets its thread's worker, the task's number and its random numbers.</param>
    public void RunBatch(int tasks, Action<SearchWorker, int, Random> work)
    {
        ParallelTasks.Run(tasks, _workers.Length, (thread, task) =>
        {
            var worker = _workers[thread];
            worker.Task = task;
            work(worker, task, Seeds.Random(Plan.Seed, Island.Number, RoundNumber, _batchInRound, task));
        });
        _batchInRound++;
        CollectResults();
    }

    /// <summary>Moves the workers' improvements to the archive, and counts their runs.</summary>
    public void CollectResults()
    {
        CollectImprovements();

        var newRuns = 0;
        foreach (var worker in _workers)
        {
            newRuns += worker.UncollectedRuns;
            worker.UncollectedRuns = 0;
        }

        if (newRuns > 0)
            Curve.Add(new(Runs + newRuns, Archive.Amtt));
        _context.Progress?.Advance(isRecalled: false, newRuns);
    }

    private void CollectImprovements()
    {
        // The workers' improvements are merged first, so that the numbers of their tasks decide ties.
        var merged = _workers[0].Improvements;
        foreach (var worker in _workers.Skip(1))
            worker.Improvements.MoveTo(merged);

        foreach (var reception in merged.RecordedReceptions)
        {
            if (Archive.Offer(reception, merged.Records[reception]))
                _improvedInRound.Add(reception);
        }

        merged.Clear();
    }

    private IWorstCaseMethod CreateMethod() =>
        Plan.Method switch
        {
            WorstCaseMethod.Default => new TargetedSearch(this),
            WorstCaseMethod.LongRun => new LongRun(this),
            WorstCaseMethod.Nsga2 or WorstCaseMethod.Nsga2WithOrder => new OffsetEvolution(this),
            _ => new IndependentRuns(this),
        };

    /// <returns>False if no checkpoint has the present round.</returns>
    private bool TryRestoreRound()
    {
        if (_context.Saved?.Find($"{RoundNumber}") is not { } saved)
            return false;

        var runsBefore = Runs;
        SavedRound.Restore(saved, this);
        _context.Progress?.Advance(isRecalled: true, Runs - runsBefore);
        return true;
    }

    /// <returns>False if the search has ended.</returns>
    private bool TryRunRound(IWorstCaseMethod method)
    {
        if (IsTimeUp || _context.Saved?.IsFinished == true)
            return false;

        _improvedInRound.Clear();
        _batchInRound = 0;
        var earlierPoints = Curve.Count;
        if (!method.RunRound())
            return false;

        _context.Saved?.Add($"{RoundNumber}", SavedRound.Encode(this, _improvedInRound, earlierPoints));
        return true;
    }
}
