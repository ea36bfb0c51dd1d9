using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// NSGA-II over node start offsets, and over the order of frames if the method says so. Each reception is an objective.
/// </summary>
internal sealed class OffsetEvolution : IMethod
{
    private const int Size = 100,
        GenerationsInARound = 10;

    private readonly Dictionary<Candidate, StartingConditions> _genes = [];
    private readonly System.Collections.Concurrent.ConcurrentBag<double[]> _spare = [];
    private List<Candidate> _population = [];

    public bool Round(WorstCaseSearch search)
    {
        // After a checkpoint, only the conditions are known. Running them again adds nothing new, so it is not counted.
        if (_population.Count == 0 && search.Population is [_, ..] saved)
            _population = [.. saved.Select(Rerun(search))];

        for (
            var generation = 0;
            generation < GenerationsInARound && search.RunsLeft > 0 && !search.IsTimeUp;
            generation++
        )
        {
            var parents = _population.ConvertAll(parent => _genes[parent]);
            var children = new (Candidate, StartingConditions)[Math.Min(Size, search.RunsLeft)];
            search.Do(children.Length, (prospector, task, random) =>
            {
                var child = parents is [] ? Founder(search, task, random) : Child(search, parents, random);
                prospector.Try(child);
                children[task] = (Scored(prospector.Run), child);
            });
            foreach (var (candidate, genes) in children)
                _genes[candidate] = genes;
            _population = Pareto.Best([.. children.Select(child => child.Item1), .. _population], Size);
            foreach (var lost in _genes.Keys.Except(_population).ToList())
            {
                _genes.Remove(lost);
                _spare.Add(ImmutableCollectionsMarshal.AsArray(lost.Objectives)!);
            }
        }

        search.Population = _population.ConvertAll(survivor => _genes[survivor]);
        return true;
    }

    // The synchronised case is among them.
    private static StartingConditions Founder(WorstCaseSearch search, int number, Random random) =>
        number == 0
            ? StartingConditions.Synchronised(search.Plan.Table, random)
            : Aggregation.Minimal(search, number, random);

    private static StartingConditions Child(WorstCaseSearch search, List<StartingConditions> parents, Random random)
    {
        var table = search.Plan.Table;
        var mother = Variation.Parent(parents, random);
        var father = Variation.Parent(parents, random);
        var starts = mother.Starts.ToArray();
        var isCrossed = Variation.IsCrossed(random);
        Vary(starts, father.Starts, search.Sampling.LargestOffset, isCrossed, random);
        if (search.Plan.Method == WorstCaseMethod.Nsga2)
            return new(table, starts, StartingConditions.RandomOrder(table, random));

        var shifts = mother.Shifts.ToArray();
        Vary(shifts, father.Shifts, table.OrderSpan - 1, isCrossed, random);
        return new(table, starts, shifts);
    }

    private static void Vary(long[] genes, long[] others, long most, bool isCrossed, Random random)
    {
        for (var at = 0; at < genes.Length; at++)
        {
            if (isCrossed && genes[at] != others[at] && random.Next(2) == 0)
                genes[at] = Variation.Blend(genes[at], others[at], most, random);
            if (random.Next(genes.Length) == 0)
                genes[at] = Variation.Shift(genes[at], most, random);
        }
    }

    private Func<StartingConditions, Candidate> Rerun(WorstCaseSearch search)
    {
        var run = new FlowRun(search.Plan.Table);
        return conditions =>
        {
            run.Reset(conditions);
            run.RunUntilAllSeen();
            var candidate = Scored(run);
            _genes[candidate] = conditions;
            return candidate;
        };
    }

    private Candidate Scored(FlowRun run)
    {
        var objectives = _spare.TryTake(out var used) ? used : new double[run.Longest.Length];
        for (var at = 0; at < objectives.Length; at++)
            objectives[at] = -run.Longest[at];
        return new(ImmutableCollectionsMarshal.AsImmutableArray(objectives));
    }
}
