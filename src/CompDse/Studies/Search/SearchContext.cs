namespace CompDse;

/// <summary>
/// A search as its strategy sees it. A point has one number for each variable. The context keeps the budget, spreads a
/// batch over the cores, and never simulates a point twice.
/// </summary>
public sealed class SearchContext
{
    /// <summary>
    /// The violation of a design that is unstable or cannot be simulated, which is worse than any other design.
    /// </summary>
    internal const double RuledOut = 1e15;

    /// <summary>
    /// After this many points in a row that were known or ruled out, a strategy is taken to have nothing new to offer.
    /// </summary>
    private const int Patience = 20_000;

    private readonly ISearchProblem _problem;
    private readonly Dictionary<int[], Candidate> _known = new(Choices.Comparer);
    private readonly HashSet<int[]> _allowed = new(Choices.Comparer);
    private int _fruitless;
    private bool _isTimeUp;

    internal SearchContext(ISearchProblem problem, int? budget, int seed, Shard island)
    {
        _problem = problem;
        Budget = budget;
        Island = island;
        Size = Variables.Aggregate(1.0, (size, variable) => size * variable.Count);
        Random = Seeds.Random(seed, island.Number);
        Start = Evaluate([problem.Start])[0];
    }

    /// <summary>The axes that leave a choice.</summary>
    public IReadOnlyList<SearchVariable> Variables => _problem.Variables;

    /// <summary>The base design, or the point nearest to it. It is evaluated first.</summary>
    public Candidate Start { get; }

    /// <summary>The source of chance, set by the seed and the island.</summary>
    public Random Random { get; }

    /// <summary>The number of evaluations allowed, or null if only time limits them.</summary>
    public int? Budget { get; }

    /// <summary>The number of evaluations so far.</summary>
    public int Evaluations { get; private set; }

    /// <summary>Whether the budget is used up, or nothing new is left to try.</summary>
    public bool IsOver => IsSpent || _known.Count >= Size || _fruitless > Patience;

    internal bool IsSpent => _isTimeUp || Evaluations >= (Budget ?? Limits.PointsInAnExperiment);

    /// <summary>Whether every island's budget covers its share of the whole space.</summary>
    internal bool IsAffordable { get; init; }

    internal Shard Island { get; }

    internal double Size { get; }

    /// <summary>
    /// Whether the point would cost an evaluation: it was not tried yet, and nothing rules it out beforehand.
    /// </summary>
    public bool IsNew(int[] point)
    {
        if (_known.ContainsKey(point))
            return false;
        if (_allowed.Contains(point))
            return true;

        var copy = Checked([.. point]);
        if (_problem.RuleViolation(copy) is not (> 0 and var violation))
            return _allowed.Add(copy);
        _known[copy] = new(
            copy,
            Enumerable.Repeat(double.PositiveInfinity, _problem.ObjectiveCount),
            RuledOut * (1 + violation)
        );
        return false;
    }

    /// <summary>A point drawn with equal chances.</summary>
    public int[] RandomPoint() => [.. Variables.Select(variable => Random.Next(variable.Count))];

    /// <summary>
    /// Points that promise well by the model, such as mappings that even out the load and keep partners together.
    /// </summary>
    public IReadOnlyList<int[]> Guesses() => [.. _problem.Guesses(Random)];

    /// <summary>
    /// A point near this one: one variable changes, or processes move as their load and traffic suggest.
    /// </summary>
    public int[] Neighbour(IEnumerable<int> point)
    {
        var next = Checked([.. point]);
        if (next.Length == 0 || _problem.TryMove(next, Random))
            return next;

        var at = Random.Next(next.Length);
        var count = Variables[at].Count;
        var step = Random.Next(2) == 0 ? 1 : -1;
        next[at] =
            Variables[at].IsOrdered && Random.Next(3) > 0
                ? next[at] + (next[at] + step < 0 || next[at] + step >= count ? -step : step)
                : (next[at] + Random.Next(1, count)) % count;
        return next;
    }

    /// <summary>
    /// Tries a batch of points in parallel. Those that are known, or that break a rule of placement or cost, cost no
    /// evaluation.
    /// </summary>
    /// <returns>A candidate for each point, in order, without those for which no budget was left.</returns>
    public IReadOnlyList<Candidate> Evaluate(IEnumerable<int[]> points)
    {
        var asked = points.Select(point => Checked([.. point])).ToList();
        var room = IsSpent ? 0 : (Budget ?? Limits.PointsInAnExperiment) - Evaluations;
        var fresh = asked.Distinct(Choices.Comparer).Where(IsNew).Take(room).ToList();
        var evaluated = fresh.Count > 0 ? _problem.Evaluate(fresh) : [];
        _isTimeUp |= evaluated is null || (fresh.Count == 0 && _problem.IsOverdue);
        _fruitless = fresh.Count > 0 ? 0 : _fruitless + Math.Max(asked.Count, 1);
        foreach (var (point, candidate) in fresh.Zip(evaluated ?? []))
            (_known[point], Evaluations) = (candidate, Evaluations + 1);
        _allowed.Clear();
        return [.. asked.Where(_known.ContainsKey).Select(point => _known[point])];
    }

    private int[] Checked(int[] point)
    {
        var fits = point.Length == Variables.Count;
        for (var at = 0; fits && at < point.Length; at++)
            fits = point[at] >= 0 && point[at] < Variables[at].Count;
        return fits
            ? point
            : throw new CompDseException(
                ErrorCode.InvalidExperiment,
                "the strategy asked for a point outside the space. Give each of the Variables a number from 0 to its Count less one."
            );
    }
}
