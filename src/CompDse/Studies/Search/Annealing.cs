namespace CompDse;

/// <summary>
/// Simulated annealing in several chains at once, which gives the cores a batch to evaluate and keeps one local minimum
/// from deciding the result. At regular steps, the worst chain restarts from the best point found.
/// </summary>
internal sealed class Annealing(SearchContext search)
{
    // The temperatures at the start and at the end of a cooling, as shares of the median rise in energy.
    private const double StartTemperature = 0.3;
    private const double EndTemperature = 0.01;

    /// <summary>The median rise in energy is taken over this many of the latest moves for the worse.</summary>
    private const int RisesKept = 100;

    /// <summary>
    /// The evaluations in the first cooling if only time limits the search. Each further cooling is twice as long.
    /// </summary>
    private const int FirstCoolingLength = 500;

    /// <summary>With several objectives, the budget is divided into this many coolings for each objective.</summary>
    private const int CoolingsPerObjective = 4;

    /// <summary>In a cooling for one objective, the other objectives weigh just enough to break ties.</summary>
    private const double TieBreakingWeight = 0.001;

    // A cooling gets more chains only as far as each chain still has enough evaluations to converge.
    private const int EvaluationsPerChain = 200;
    private const int FewestChains = 4;
    private const int MostChains = 64;

    /// <summary>A chain tries this often to find a new point next to its own, and then walks further away.</summary>
    private const int NearbyTries = 30;

    private const int MostTries = 10 * NearbyTries;

    /// <summary>
    /// One move in this many is followed by another, since within a limit on cost one thing can grow only if another
    /// shrinks.
    /// </summary>
    private const int ExtraMoveOneIn = 4;

    private readonly List<Candidate> _tried = [search.Start];
    private readonly Queue<double> _latestRises = [];
    private readonly int _objectiveCount = search.Start.Objectives.Length;

    public void Run()
    {
        _tried.AddRange(search.Evaluate(search.Guesses()));

        var coolings = _objectiveCount == 1 ? 1 : CoolingsPerObjective * _objectiveCount;
        var length = search.Budget is { } budget ? Math.Max(1, budget / coolings) : FirstCoolingLength;
        for (var cooling = 0; !search.IsOver; cooling++)
        {
            Cool(length, ChooseWeights(cooling));
            if (search.Budget is null)
                length = Math.Min(2 * length, Limits.PointsInAnExperiment);
        }
    }

    /// <summary>The energy, which annealing minimises, is a weighted sum of the objectives.</summary>
    private static double EnergyOf(Candidate candidate, double[] weights)
    {
        var energy = 0.0;
        for (var objective = 0; objective < weights.Length; objective++)
            energy += candidate.Objectives[objective] * weights[objective];
        return energy;
    }

    private static Comparer<Candidate> ByViolationAndEnergy(double[] weights) =>
        Comparer<Candidate>.Create(
            (a, b) => (a.Violation, EnergyOf(a, weights)).CompareTo((b.Violation, EnergyOf(b, weights)))
        );

    /// <summary>The first coolings aim at one objective each, and the later ones at random mixes.</summary>
    private double[] ChooseWeights(int cooling)
    {
        var weights = new double[_objectiveCount];
        for (var objective = 0; objective < weights.Length; objective++)
        {
            double weight;
            if (cooling < _objectiveCount)
                weight = objective == cooling ? 1 : TieBreakingWeight;
            else
                weight = search.Random.NextDouble();

            weights[objective] = weight / ScaleOf(objective);
        }

        return weights;
    }

    /// <summary>The smallest magnitude that an objective has had, which makes different units comparable.</summary>
    private double ScaleOf(int objective)
    {
        var magnitudes = _tried.Select(candidate => Math.Abs(candidate.Objectives[objective]));
        return magnitudes.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1).Min();
    }

    /// <summary>Lowers the temperature exponentially over <paramref name="length"/> evaluations.</summary>
    private void Cool(int length, double[] weights)
    {
        var bestFirst = ByViolationAndEnergy(weights);
        var chains = StartChains(length, bestFirst);
        var best = chains[0];

        // A cooling has about as many restarts as chains.
        var steps = length / chains.Length;
        var stepsPerRestart = Math.Max(1, steps / chains.Length);

        var evaluationsBefore = search.Evaluations;
        for (var step = 1; !search.IsOver && search.Evaluations - evaluationsBefore < length; step++)
        {
            var progress = (double)(search.Evaluations - evaluationsBefore) / length;
            var temperature = MedianRise() * StartTemperature * Math.Pow(EndTemperature / StartTemperature, progress);
            var proposals = Step(chains, weights, temperature);

            best = proposals.Prepend(best).Min(bestFirst)!;
            if (step % stepsPerRestart == 0)
            {
                var worstChain = Array.IndexOf(chains, chains.Max(bestFirst));
                chains[worstChain] = best;
            }
        }
    }

    /// <summary>The chains start from the best points tried so far.</summary>
    private Candidate[] StartChains(int length, Comparer<Candidate> bestFirst)
    {
        var ranked = _tried.Distinct().Order(bestFirst).ToList();
        var chains = new Candidate[Math.Clamp(length / EvaluationsPerChain, FewestChains, MostChains)];
        for (var chain = 0; chain < chains.Length; chain++)
            chains[chain] = ranked[chain % ranked.Count];
        return chains;
    }

    /// <summary>Evaluates one proposal for each chain, and moves the chains that accept theirs.</summary>
    /// <returns>The proposals that were evaluated.</returns>
    private IReadOnlyList<Candidate> Step(Candidate[] chains, double[] weights, double temperature)
    {
        var proposals = search.Evaluate(chains.Select(Propose));
        _tried.AddRange(proposals);

        var hasRunOutOfBudget = proposals.Count < chains.Length;
        if (hasRunOutOfBudget)
            return proposals;

        for (var chain = 0; chain < chains.Length; chain++)
        {
            if (Accepts(chains[chain], proposals[chain], weights, temperature))
                chains[chain] = proposals[chain];
        }

        return proposals;
    }

    private int[] Propose(Candidate present)
    {
        // A chain at a point that is ruled out takes any neighbour, since it may have to cross more such points.
        var isRuledOut = !double.IsFinite(present.Objectives[0]);
        var mostTries = isRuledOut ? 1 : MostTries;

        int[] point = [.. present.Point];
        for (var tries = 0; tries < mostTries && !search.IsNew(point); tries++)
        {
            point = search.Neighbour(tries > NearbyTries ? point : present.Point);
            while (search.Random.Next(ExtraMoveOneIn) == 0)
                point = search.Neighbour(point);
        }

        return point;
    }

    /// <summary>The Metropolis criterion. While a constraint is broken, only the violation counts.</summary>
    private bool Accepts(Candidate present, Candidate proposal, double[] weights, double temperature)
    {
        if (proposal.Violation > 0 || present.Violation > 0)
            return proposal.Violation <= present.Violation;

        var rise = EnergyOf(proposal, weights) - EnergyOf(present, weights);
        if (rise <= 0)
            return true;

        _latestRises.Enqueue(rise);
        if (_latestRises.Count > RisesKept)
            _latestRises.Dequeue();
        return search.Random.NextDouble() < Math.Exp(-rise / temperature);
    }

    private double MedianRise() => _latestRises.Order().ElementAtOrDefault(_latestRises.Count / 2);
}
