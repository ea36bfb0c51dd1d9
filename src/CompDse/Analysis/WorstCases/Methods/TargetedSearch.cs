namespace CompDse;

/// <summary>
/// The default method. After a few first runs it makes passes over the receptions, with one task for each. In the first
/// pass, a task plans conditions along the reception's route. In later passes, it improves the best known conditions or
/// a new plan by local search. What a run shows of other receptions is kept too.
/// </summary>
internal sealed class TargetedSearch(WorstCaseSearch search) : IWorstCaseMethod
{
    // The first runs give every reception a result to improve on. They take at most a tenth of the budget.
    private const int MostFirstRuns = 20;
    private const int BudgetPerFirstRun = 10;

    private const int TasksInRound = 64;

    /// <summary>The runs of a task after the first pass.</summary>
    private const int RunsInLaterTask = 24;

    /// <summary>One later task in this many starts from a new plan, so that it can leave a local maximum.</summary>
    private const int NewPlanOneIn = 4;

    // A search keeps frames a little apart to fix their order, so it stays below the bound by up to these many margins
    // and spans of order. Within that distance, nothing more is to be found.
    private const int MarginsBelowBound = 50;
    private const int OrderSpansBelowBound = 2;

    private readonly FlowTable _table = search.Plan.Table;

    public bool RunRound()
    {
        if (search.RoundNumber == 0)
        {
            SimulateFirstRuns();
            return true;
        }

        if (!Enumerable.Range(0, _table.Receptions.Count).Any(CanImprove))
            return false;

        // The place in a pass follows from the round's number, so a checkpoint need not store it.
        var roundsInPass = (_table.Receptions.Count + TasksInRound - 1) / TasksInRound;
        var (pass, roundInPass) = Math.DivRem(search.RoundNumber - 1, roundsInPass);
        var isFirstPass = pass == 0;

        var targets = ChooseTargets(roundInPass, roundsInPass, isFirstPass);
        search.RunBatch(targets.Count, (worker, task, random) =>
        {
            if (isFirstPass)
                Plan(worker, targets[task], random);
            else
                Improve(worker, targets[task], random);
        });
        return true;
    }

    /// <summary>One synchronised run through the longest hyperperiod, and then minimal runs.</summary>
    private void SimulateFirstRuns()
    {
        var hyperperiod = Enumerable.Range(0, _table.Graph.Nodes.Length).Max(_table.Hyperperiod);
        var runs = Math.Clamp(search.Budget / BudgetPerFirstRun, 1, MostFirstRuns);
        search.RunBatch(runs, (worker, task, random) =>
        {
            if (task == 0)
                worker.Simulate(StartingConditions.Synchronised(_table, random), leastLength: hyperperiod);
            else
                worker.Simulate(search.Sampling.DrawForMinimalRun(task, random));
        });
    }

    private bool CanImprove(int reception)
    {
        if (search.Plan.Bounds[reception].Latency is not { } bound)
            return true;

        var tolerance = (MarginsBelowBound * _table.OrderMargin) + (OrderSpansBelowBound * _table.OrderSpan);
        return bound - search.Archive.Records[reception].Latency >= tolerance;
    }

    /// <summary>
    /// A round takes its receptions from all over the list. Neighbours in the list have similar routes, and gain from
    /// each other's results only if they are in different rounds.
    /// </summary>
    private List<Target> ChooseTargets(int roundInPass, int roundsInPass, bool isFirstPass)
    {
        var targets = new List<Target>();
        var runsLeft = search.RunsLeft;
        for (var reception = roundInPass; reception < _table.Receptions.Count; reception += roundsInPass)
        {
            if (runsLeft == 0)
                break;
            if (!CanImprove(reception))
                continue;

            var runs = Math.Min(runsLeft, isFirstPass ? HopsOf(reception) : RunsInLaterTask);
            targets.Add(new(reception, runs));
            runsLeft -= runs;
        }

        return targets;
    }

    // Only the first island makes the plan without random variation, since the others would repeat the same runs.
    private void Plan(SearchWorker worker, Target target, Random random)
    {
        var isFirstIsland = search.Island.Number == 1;
        worker.Planner.Plan(target.Reception, target.Runs, isFirstIsland ? null : random);
    }

    private void Improve(SearchWorker worker, Target target, Random random)
    {
        var (reception, runs) = target;
        var runsForPlan = HopsOf(reception);
        if (runs > runsForPlan && random.Next(NewPlanOneIn) == 0)
        {
            var planned = worker.Planner.Plan(reception, runs, random);
            worker.LocalSearch.Improve(reception, planned, runs - runsForPlan, random);
        }
        else
        {
            worker.LocalSearch.Improve(reception, search.Archive.Records[reception], runs, random);
        }
    }

    private int HopsOf(int reception) => _table.Receptions[reception].Legs.Length;

    /// <summary>The reception that a task works on, and the most runs that the task may make.</summary>
    private readonly record struct Target(int Reception, int Runs);
}
