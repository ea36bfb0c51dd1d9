using System.Diagnostics;

namespace CompDse;

/// <summary>The search of an experiment's designs on one island.</summary>
internal sealed class DesignSearch : ISearchProblem
{
    private readonly Experiment _experiment;
    private readonly SearchPlan _plan;
    private readonly RunContext _context;
    private readonly PlacementRules _rules;
    private readonly SearchSpace _space;
    private readonly EvaluationPool _pool;
    private readonly PointEvaluator _checker;
    private readonly Mode[] _namedModes;
    private readonly List<PointResult> _evaluated = [];
    private readonly List<PointResult> _overloaded = [];
    private readonly long _began = Stopwatch.GetTimestamp();

    /// <summary>What was wrong with the first design that was ruled out, for the error if no design is valid.</summary>
    private string? _firstFault;

    /// <summary>The valid design that comes closest to the limits on cost, and how far it is beyond them.</summary>
    private int[]? _cheapest;
    private double _cheapestExcess = double.PositiveInfinity;

    public DesignSearch(Experiment experiment, RunContext context)
    {
        _experiment = experiment;
        _plan = experiment.Plan!;
        _context = context;
        _pool = new(experiment, context);
        _checker = new(experiment);
        _rules = new(experiment.Base, _plan);
        _space = new(experiment, _rules);
        _namedModes = [.. experiment.NamedModes];
    }

    public IReadOnlyList<SearchVariable> Variables => _space.Variables;

    public int ObjectiveCount => _plan.Objectives.Length;

    public int[] Start => _space.Start;

    // The time of earlier runs does not count here, since a resumed search must get through what they ruled out.
    public bool IsOverdue => Elapsed.TotalSeconds > _plan.Time?.TotalSeconds && !IsReplayingFinishedRun;

    /// <summary>The real time spent in evaluations. The rest of a run is the search's own work.</summary>
    public TimeSpan Evaluating { get; private set; }

    private MappingAdvice Advice => field ??= new(_space, _experiment.Base, _namedModes);

    private TimeSpan Elapsed => Stopwatch.GetElapsedTime(_began);

    private bool IsReplayingFinishedRun => _context.Saved?.IsFinished == true;

    private TimeSpan? TimeLeft
    {
        get
        {
            if (_plan.Time is not { } time)
                return null;

            var spentEarlier = _context.Saved?.Spent ?? TimeSpan.Zero;
            return TimeSpan.FromSeconds(time.TotalSeconds) - spentEarlier - Elapsed;
        }
    }

    /// <returns>The points that were evaluated, and then the points that were ruled out as unstable.</returns>
    public List<PointResult> Run(Shard island)
    {
        // Every island evaluates the start, and that counts once.
        int? budget = _plan.Budget is { } total ? island.ShareOf(total - 1) + 1 : null;
        var spareForStart = island.Count > 1 ? 1 : 0;
        var isAffordable = _space.Size + spareForStart <= _plan.Budget;
        var isSmallerThanBudget = _space.Size < (budget ?? Limits.PointsInAnExperiment);
        _context.Progress?.Expect(isSmallerThanBudget ? (int)_space.Size : budget, TimeLeft);
        _plan.Strategy.Search(new SearchContext(this, budget, _plan.Seed, island) { BudgetCoversSpace = isAffordable });

        // If every design costs too much, the cheapest is shown as the nearest.
        if (_evaluated.Count == 0 && _cheapest is not null)
            Evaluate([_cheapest]);

        // An island that has found nothing leaves the verdict to the merge.
        if (_evaluated.Count == 0 && island.Count == 1)
            throw NoDesign();
        return [.. _evaluated, .. _overloaded];
    }

    /// <summary>
    /// Throws for what is wrong with the axes, the rules or the measures, as far as the starting design shows it.
    /// </summary>
    public void Check()
    {
        AxisEffects.RefuseOverrides(_experiment);
        if (RuleViolation(Start) > 0)
            return;

        var design = _space.DesignOf(Start)!;
        _checker.For(design).CheckMeasures(design);
    }

    public IEnumerable<int[]> Guesses(Random random) => Advice.Guesses(random);

    public bool TryMove(int[] point, Random random) => Advice.TryMove(point, random);

    public double RuleViolation(int[] point)
    {
        var violation = 0.0;
        try
        {
            var design = _experiment.DesignAt(_space.ChoicesOf(point));
            if (design.Kind.OverloadOf(design) is { } overload)
            {
                RecordOverloaded(point, overload.Problem);
                return 1 + overload.Excess;
            }

            var brokenRules = BrokenRules(design);
            var costExcess = CostExcess(design);
            _firstFault ??= brokenRules.FirstOrDefault();
            violation = brokenRules.Count + costExcess;
            if (brokenRules.Count == 0)
                CheckAndNoteCost(point, design, costExcess);
        }
        catch (CompDseException error) when (IsFaultOfOneDesign(error.Problem.Code))
        {
            _firstFault ??= error.Message.TrimEnd('.');
            violation++;
        }

        return violation;
    }

    public IEnumerable<Candidate>? Evaluate(List<int[]> points)
    {
        // A saved point costs no time, so a resumed search gets as far as the first run did.
        var choices = points.ConvertAll(_space.ChoicesOf);
        var isTimeUp = TimeLeft is { } left && (left <= TimeSpan.Zero || IsReplayingFinishedRun);
        if (isTimeUp && _evaluated.Count > 0 && !choices.TrueForAll(_pool.HasSaved))
            return null;

        var start = Stopwatch.GetTimestamp();
        var results = _pool.Evaluate(choices.Count, index => choices[index]);
        Evaluating += Stopwatch.GetElapsedTime(start);
        _evaluated.AddRange(results);
        return points.Zip(results, (point, result) =>
            new Candidate(point, _plan.Scores(result), _plan.Violation(result))
        );
    }

    /// <summary>
    /// Whether other values of the axes may give a design without this error, so that the search can go on.
    /// </summary>
    private static bool IsFaultOfOneDesign(ErrorCode code) =>
        code
            is ErrorCode.UnmappedProcess
                or ErrorCode.InvalidValue
                or ErrorCode.UnknownName
                or ErrorCode.NoCores
                or ErrorCode.NoCoreForTask
                or ErrorCode.Overload;

    /// <summary>The rules of placement hold in every mode, and routes are needed in the modes that are run.</summary>
    private List<string> BrokenRules(Design design)
    {
        var inEveryMode = design.Workload.Modes.Select(design.In);
        var inModesRun = _namedModes.Except([design.Mode]).Select(design.In).Prepend(design);
        return [.. inEveryMode.SelectMany(_rules.DescribeBrokenRules), .. inModesRun.SelectMany(UnroutableChannels.In)];
    }

    /// <summary>How far a design is beyond the constraints on its cost, which are known without a run.</summary>
    private double CostExcess(Design design)
    {
        var excess = 0.0;
        foreach (var bound in _plan.Constraints)
        {
            if (_experiment.Columns[bound.Column].Probe is { Kind: MeasureKind.Cost, Modes: null } probe)
                excess += bound.Excess(probe.Tariff!.Cost(design));
        }

        return excess;
    }

    /// <summary>
    /// Throws if a design that may be evaluated is invalid. A design that costs too much may be, as the nearest.
    /// </summary>
    private void CheckAndNoteCost(int[] point, Design design, double costExcess)
    {
        var isCheapest = costExcess < _cheapestExcess;
        if (costExcess > 0 && !isCheapest)
            return;

        _checker.For(design).CheckDesign(design);
        if (isCheapest)
        {
            _cheapest = point;
            _cheapestExcess = costExcess;
        }
    }

    private void RecordOverloaded(int[] point, Problem overload)
    {
        var values = _experiment.UnstableValues(overload.Message);
        _overloaded.Add(new(_experiment, _space.ChoicesOf(point), values) { IsRuledOut = true });
        _firstFault ??= overload.Message.TrimEnd('.');
    }

    private CompDseException NoDesign() =>
        new(
            ErrorCode.NoDesign,
            $"the search found no valid design. In the first that it tried, {_firstFault}. Loosen the rules, or mend the axes."
        );
}
