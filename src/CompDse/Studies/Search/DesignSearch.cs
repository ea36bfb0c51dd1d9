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
    private readonly Workers _workers;
    private readonly Simulator _checker = new();
    private readonly List<PointResult> _evaluated = [];
    private readonly List<PointResult> _overloaded = [];
    private readonly Mode[] _namedModes;
    private readonly long _began = Stopwatch.GetTimestamp();
    private string? _firstFault;

    /// <summary>Of the designs that only their cost rules out, the one that comes closest.</summary>
    private (int[]? Point, double Excess) _cheapest = (null, double.PositiveInfinity);

    public DesignSearch(Experiment experiment, RunContext context)
    {
        _experiment = experiment;
        _plan = experiment.Plan!;
        _context = context;
        _workers = new(experiment, context);
        _rules = new(experiment.Base, _plan);
        _space = new(experiment, _rules);
        _namedModes = [.. experiment.NamedModes];
    }

    public IReadOnlyList<SearchVariable> Variables => _space.Variables;

    public int ObjectiveCount => _plan.Objectives.Length;

    public int[] Start => _space.Start;

    // Not counting earlier runs, since a resumed search must get through what they ruled out.
    public bool IsOverdue =>
        Stopwatch.GetElapsedTime(_began).TotalSeconds > _plan.Time?.TotalSeconds && _context.Saved?.IsFinished != true;

    /// <summary>The real time spent in evaluations. The rest of a run is the search's own work.</summary>
    public TimeSpan Evaluating { get; private set; }

    private MappingAdvice Advice => field ??= new(_space, _experiment.Base, _namedModes);

    private TimeSpan? TimeLeft =>
        _plan.Time is { } time
            ? TimeSpan.FromSeconds(time.TotalSeconds)
                - (_context.Saved?.Spent ?? default)
                - Stopwatch.GetElapsedTime(_began)
            : null;

    /// <returns>The points that were evaluated, and then those that were ruled out as unstable.</returns>
    public List<PointResult> Run(Shard island)
    {
        // Every island evaluates the start, and that counts once.
        var budget = _plan.Budget is { } all ? island.ShareOf(all - 1) + 1 : default(int?);
        var search = new SearchContext(this, budget, _plan.Seed, island)
        {
            IsAffordable = _space.Size + (island.Count > 1 ? 1 : 0) <= _plan.Budget,
        };
        _context.Progress?.Expect(
            _space.Size < (budget ?? Limits.PointsInAnExperiment) ? (int)_space.Size : budget,
            TimeLeft
        );
        _plan.Strategy.Search(search);
        if (_evaluated.Count == 0 && _cheapest.Point is { } nearest)
            Evaluate([nearest]);
        return _evaluated.Count > 0 || island.Count > 1 ? [.. _evaluated, .. _overloaded] : throw NoDesign();
    }

    /// <summary>
    /// Throws for what is wrong with the axes, the rules or the measures, as far as the starting design shows it.
    /// </summary>
    public void Check()
    {
        AxisEffects.RefuseOverrides(_experiment);
        if (RuleViolation(Start) == 0 && _experiment.Base.Queueing is null)
            _checker.Check(_space.DesignOf(Start)!, _experiment.Columns.Select(column => column.Probe));
    }

    public IEnumerable<int[]> Guesses(Random random) => Advice.Guesses(random);

    public bool TryMove(int[] point, Random random) => Advice.TryMove(point, random);

    public double RuleViolation(int[] point)
    {
        var faults = 0.0;
        try
        {
            var design = _experiment.DesignAt(_space.ChoicesOf(point));
            if (design.Queueing is not null)
                return IsOverloaded(design, point) ? 1 : 0;

            var modes = _namedModes.Except([design.Mode]).Select(design.In).Prepend(design).ToList();
            var broken = design
                .Workload.Modes.Select(design.In)
                .SelectMany(_rules.Broken)
                .Concat(modes.SelectMany(Unroutable))
                .ToList();
            var excess = _plan
                .Constraints.Where(bound =>
                    _experiment.Columns[bound.Column].Probe is { Kind: MeasureKind.Cost, Modes: null }
                )
                .Sum(bound => bound.Excess(_experiment.Columns[bound.Column].Probe.Tariff!.Cost(design)));
            _firstFault = _firstFault ?? broken.FirstOrDefault();
            faults = broken.Count + excess;
            if (broken.Count == 0 && (excess == 0 || excess < _cheapest.Excess))
            {
                modes.ForEach(_checker.Load);
                _cheapest = excess < _cheapest.Excess ? (point, excess) : _cheapest;
            }
        }
        catch (CompDseException e)
            when (e.Problem.Code
                    is ErrorCode.UnmappedProcess
                        or ErrorCode.InvalidValue
                        or ErrorCode.UnknownName
                        or ErrorCode.NoCores
                        or ErrorCode.Overload
            )
        {
            _firstFault = _firstFault ?? e.Message.TrimEnd('.');
            faults = faults + 1;
        }

        return faults;
    }

    public IEnumerable<Candidate>? Evaluate(List<int[]> points)
    {
        // What a checkpoint has costs no time, so a resumed search gets as far as the first run did.
        var choices = points.ConvertAll(_space.ChoicesOf);
        if (
            _evaluated.Count > 0
            && TimeLeft is { } left
            && (left <= TimeSpan.Zero || _context.Saved?.IsFinished == true)
            && !choices.TrueForAll(_workers.HasSaved)
        )
        {
            return null;
        }

        var start = Stopwatch.GetTimestamp();
        var results = _workers.Evaluate(choices.Count, at => choices[at]);
        Evaluating += Stopwatch.GetElapsedTime(start);
        _evaluated.AddRange(results);
        return points.Zip(results, (point, result) =>
            new Candidate(point, _plan.Scores(result), _plan.Violation(result))
        );
    }

    // Counting them, where the loader would stop at the first, shows a strategy which way is better.
    private static IEnumerable<string> Unroutable(Design design)
    {
        var topology = design.Platform.Topology;
        var script = Script.Of(design);
        var hosts = Enumerable.Range(0, topology.Hosts.Length);
        if (hosts.All(from => hosts.All(to => from == to || topology.Route(from, to, null) is not null)))
            return [];

        return design
            .Workload.Wiring.Index()
            .Where(ends =>
                ends.Item is { Source: >= 0, Target: >= 0 }
                && script.MessagesOn(ends.Index) > 0
                && script.TakesPart(ends.Item.Target)
                && HostOf(ends.Item.Source) is { } from
                && HostOf(ends.Item.Target) is { } to
                && from != to
                && topology.Route(from, to, null) is null
            )
            .Select(ends => $"channel '{design.Workload.Channels[ends.Index]}' has no route");

        int? HostOf(int process) =>
            design.HostNameOf(process) is { } name && topology.TryFindHost(name, out var host) ? host : null;
    }

    private bool IsOverloaded(Design design, int[] point)
    {
        if (QueueingDesign.OverloadOf(design) is not { } overload)
            return false;

        var values = new Unstable(overload.Message).ForEachColumnOf(_experiment);
        _overloaded.Add(new(_experiment, _space.ChoicesOf(point), values) { IsRuledOut = true });
        _firstFault ??= overload.Message.TrimEnd('.');
        return true;
    }

    private CompDseException NoDesign() =>
        new(
            ErrorCode.NoDesign,
            $"the search found no valid design. In the first that it tried, {_firstFault}. Loosen the rules, or mend the axes."
        );
}
