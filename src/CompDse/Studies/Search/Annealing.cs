namespace CompDse;

/// <summary>
/// Simulated annealing in several chains at once, which gives the cores a batch and keeps one bad basin from deciding
/// the result. One after another, the worst chains leave their places for the best point found.
/// </summary>
internal sealed class Annealing(SearchContext search)
{
    /// <summary>How often a chain looks next to itself for a new point, before it wanders further.</summary>
    private const int Tries = 30;

    /// <summary>
    /// Without a budget in evaluations, the first cooling has this many, and each further one twice as many.
    /// </summary>
    private const int FirstCooling = 500;

    /// <summary>
    /// The temperature at the start and at the end, as a share of what a move for the worse usually loses.
    /// </summary>
    private const double Hot = 0.3,
        Cold = 0.01;

    private readonly List<Candidate> _tried = [search.Start];
    private readonly Queue<double> _losses = [];

    public void Run()
    {
        _tried.AddRange(search.Evaluate(search.Guesses()));

        // Several objectives share the budget among coolings: first one for each, and then towards mixes of them.
        var objectives = search.Start.Objectives.Length;
        var length = Math.Max(1, search.Budget / (objectives == 1 ? 1 : 4 * objectives) ?? FirstCooling);
        for (var round = 0; !search.IsOver; round++)
        {
            var weights = Enumerable
                .Range(0, objectives)
                .Select(at =>
                    round >= objectives ? search.Random.NextDouble()
                    : at == round ? 1
                    : 0.001
                );
            Cool(length, Energy([.. weights.Select((weight, at) => weight / Scale(at))]));
            length = search.Budget is null ? Math.Min(2 * length, Limits.PointsInAnExperiment) : length;
        }
    }

    private static Func<Candidate, double> Energy(double[] weights) =>
        candidate => candidate.Objectives.Zip(weights, (value, weight) => value * weight).Sum();

    private double Scale(int objective) =>
        _tried
            .Select(candidate => Math.Abs(candidate.Objectives[objective]))
            .Where(value => value > 0 && double.IsFinite(value))
            .DefaultIfEmpty(1)
            .Min();

    private void Cool(int length, Func<Candidate, double> energy)
    {
        var order = Comparer<Candidate>.Create((a, b) => (a.Violation, energy(a)).CompareTo((b.Violation, energy(b))));
        var leaders = _tried.Distinct().Order(order).ToList();
        var chains = Enumerable
            .Range(0, Math.Clamp(length / 200, 4, 64))
            .Select(at => leaders[at % leaders.Count])
            .ToArray();
        var best = chains[0];
        var first = search.Evaluations;
        for (var step = 1; !search.IsOver && search.Evaluations - first < length; step++)
        {
            var temperature = UsualLoss() * Hot * Math.Pow(Cold / Hot, (double)(search.Evaluations - first) / length);
            var proposals = search.Evaluate(chains.Select(Propose));
            _tried.AddRange(proposals);
            for (var at = 0; at < chains.Length && proposals.Count == chains.Length; at++)
                chains[at] = Accepts(chains[at], proposals[at], energy, temperature) ? proposals[at] : chains[at];

            best = proposals.Prepend(best).Min(order)!;
            if (step % Math.Max(1, length / chains.Length / chains.Length) == 0)
                chains[Array.IndexOf(chains, chains.Max(order))] = best;
        }
    }

    // Now and then several moves at once, since within a limit on cost one thing can grow only if another shrinks.
    // A chain that is ruled out takes any neighbour, as it has to feel its way towards the rules.
    private int[] Propose(Candidate from)
    {
        int[] point = [.. from.Point];
        for (
            var tries = 0;
            tries < (double.IsFinite(from.Objectives[0]) ? 10 * Tries : 1) && !search.IsNew(point);
            tries++
        )
        {
            point = search.Neighbour(tries > Tries ? point : from.Point);
            while (search.Random.Next(4) == 0)
                point = search.Neighbour(point);
        }

        return point;
    }

    private bool Accepts(Candidate present, Candidate next, Func<Candidate, double> energy, double temperature)
    {
        if (next.Violation > 0 || present.Violation > 0)
            return next.Violation <= present.Violation;

        var loss = energy(next) - energy(present);
        if (loss <= 0)
            return true;

        _losses.Enqueue(loss);
        if (_losses.Count > 100)
            _losses.Dequeue();
        return search.Random.NextDouble() < Math.Exp(-loss / temperature);
    }

    private double UsualLoss() => _losses.Order().ElementAtOrDefault(_losses.Count / 2);
}
