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
    internal const double RuledOutViolation = 1e15;

    /// <summary>
    /// After this many points in a row that were known or ruled out, a strategy is taken to have nothing new to offer.
    /// </summary>
    private const int MostPointsWithoutEvaluation = 20_000;

    /// <summary>
    /// One in this many changes of an ordered variable jumps to any value, and not to an adjacent one.
    /// </summary>
    private const int JumpOneIn = 3;

    private readonly ISearchProblem _problem;

    /// <summary>The points that were evaluated or ruled out.</summary>
    private readonly Dictionary<int[], Candidate> _known = new(Choices.Comparer);

    /// <summary>The points that passed the rules since the last batch, so that no point is checked twice.</summary>
    private readonly HashSet<int[]> _allowed = new(Choices.Comparer);

    private int _pointsWithoutEvaluation;
    private bool _isTimeUp;

    internal SearchContext(ISearchProblem problem, int? budget, int seed, Shard island)
    {
        _problem = problem;
        Budget = budget;
        Island = island;
        Random = Seeds.Random(seed, island.Number);

        Size = 1;
        foreach (var variable in Variables)
            Size *= variable.Count;

        Start = Evaluate([problem.Start])[0];
    }

    /// <summary>The axes that leave a choice.</summary>
    public IReadOnlyList<SearchVariable> Variables => _problem.Variables;

    /// <summary>The base design, or the point nearest to it. It is evaluated first.</summary>
    public Candidate Start { get; }

    /// <summary>The source of random numbers, which depends only on the seed and the island.</summary>
    public Random Random { get; }

    /// <summary>The number of evaluations allowed, or null if only time limits them.</summary>
    public int? Budget { get; }

    /// <summary>The number of evaluations so far.</summary>
    public int Evaluations { get; private set; }

    /// <summary>Whether the budget is used up, or nothing new is left to try.</summary>
    public bool IsOver => IsSpent || _known.Count >= Size || _pointsWithoutEvaluation > MostPointsWithoutEvaluation;

    /// <summary>Whether the time or the evaluations are used up.</summary>
    internal bool IsSpent => _isTimeUp || Evaluations >= MostEvaluations;

    /// <summary>Whether every island's budget covers its share of the whole space.</summary>
    internal bool BudgetCoversSpace { get; init; }

    internal Shard Island { get; }

    /// <summary>The number of points in the space.</summary>
    internal double Size { get; }

    private int MostEvaluations => Budget ?? Limits.PointsInAnExperiment;

    /// <summary>
    /// Whether the point would cost an evaluation: it was not tried yet, and nothing rules it out beforehand.
    /// </summary>
    public bool IsNew(int[] point)
    {
        if (_known.ContainsKey(point))
            return false;
        if (_allowed.Contains(point))
            return true;

        var copy = CopyAndCheck(point);
        var violation = _problem.RuleViolation(copy);
        if (violation > 0)
        {
            var objectives = Enumerable.Repeat(double.PositiveInfinity, _problem.ObjectiveCount);
            _known[copy] = new Candidate(copy, objectives, RuledOutViolation * (1 + violation));
            return false;
        }

        _allowed.Add(copy);
        return true;
    }

    /// <summary>A point that is drawn uniformly at random.</summary>
    public int[] RandomPoint() => [.. Variables.Select(variable => Random.Next(variable.Count))];

    /// <summary>
    /// Points that the model suggests, such as mappings that even out the load and keep partners together.
    /// </summary>
    public IReadOnlyList<int[]> Guesses() => [.. _problem.Guesses(Random)];

    /// <summary>
    /// A point near the given one: one variable changes, or processes move as their load and traffic suggest.
    /// </summary>
    public int[] Neighbour(IEnumerable<int> point)
    {
        var neighbour = CopyAndCheck(point);
        if (neighbour.Length == 0 || _problem.TryMove(neighbour, Random))
            return neighbour;

        var index = Random.Next(neighbour.Length);
        neighbour[index] = DrawOtherValue(Variables[index], neighbour[index]);
        return neighbour;
    }

    /// <summary>
    /// Tries a batch of points in parallel. A point costs no evaluation if it is known, or if it breaks a rule of
    /// placement or cost.
    /// </summary>
    /// <returns>A candidate for each point, in order. Points for which no budget was left are omitted.</returns>
    public IReadOnlyList<Candidate> Evaluate(IEnumerable<int[]> points)
    {
        var requested = points.Select(CopyAndCheck).ToList();
        var evaluationsLeft = IsSpent ? 0 : MostEvaluations - Evaluations;
        var newPoints = requested.Distinct(Choices.Comparer).Where(IsNew).Take(evaluationsLeft).ToList();

        if (newPoints.Count > 0)
        {
            EvaluateNewPoints(newPoints);
            _pointsWithoutEvaluation = 0;
        }
        else
        {
            _isTimeUp |= _problem.IsOverdue;
            _pointsWithoutEvaluation += Math.Max(requested.Count, 1);
        }

        _allowed.Clear();
        return [.. requested.Where(_known.ContainsKey).Select(point => _known[point])];
    }

    private void EvaluateNewPoints(List<int[]> points)
    {
        var candidates = _problem.Evaluate(points);
        if (candidates is null)
        {
            _isTimeUp = true;
            return;
        }

        foreach (var (point, candidate) in points.Zip(candidates))
        {
            _known[point] = candidate;
            Evaluations++;
        }
    }

    private int DrawOtherValue(SearchVariable variable, int value)
    {
        var step = Random.Next(2) == 0 ? 1 : -1;
        var jumps = !variable.IsOrdered || Random.Next(JumpOneIn) == 0;
        if (jumps)
            return (value + Random.Next(1, variable.Count)) % variable.Count;

        var leavesRange = value + step < 0 || value + step >= variable.Count;
        return leavesRange ? value - step : value + step;
    }

    /// <summary>A strategy may change its arrays later, so the context works on copies.</summary>
    private int[] CopyAndCheck(IEnumerable<int> point)
    {
        int[] copy = [.. point];
        if (!IsInSpace(copy))
        {
            throw new CompDseException(
                ErrorCode.InvalidExperiment,
                "the strategy asked for a point outside the space. Give each of the Variables a number from 0 to its Count less one."
            );
        }

        return copy;
    }

    private bool IsInSpace(int[] point)
    {
        if (point.Length != Variables.Count)
            return false;

        for (var index = 0; index < point.Length; index++)
        {
            if (point[index] < 0 || point[index] >= Variables[index].Count)
                return false;
        }

        return true;
    }
}
