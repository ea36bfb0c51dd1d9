namespace CompDse;

/// <summary>
/// The default method. Every task is for one reception: it builds conditions along its route, or improves the
/// archive's. All that a run shows of other receptions is kept too.
/// </summary>
internal sealed class TargetedSearch : IMethod
{
    private const int FirstRuns = 20,
        TasksInARound = 64,
        RunsInAClimb = 24;

    public bool Round(WorstCaseSearch search)
    {
        var table = search.Plan.Table;
        if (search.RoundNumber == 0)
        {
            var hyperperiod = Enumerable.Range(0, table.StreamsOf.Length).Max(table.Hyperperiod);
            search.Do(Math.Clamp(search.Budget / 10, 1, FirstRuns), (prospector, task, random) =>
                prospector.Try(
                    task == 0
                        ? StartingConditions.Synchronised(table, random)
                        : Aggregation.Minimal(search, task, random),
                    task == 0 ? hyperperiod : 0
                )
            );
            return true;
        }

        // A pass gives each reception one task. Which are left of it follows from the round's number, as nothing else
        // is saved.
        var rounds = (table.Receptions.Count + TasksInARound - 1) / TasksInARound;
        var (pass, part) = Math.DivRem(search.RoundNumber - 1, rounds);
        var open = Enumerable.Range(0, table.Receptions.Count).Where(reception => IsOpen(search, reception));
        if (!open.Any())
            return false;

        var tasks = new List<(int Reception, int Runs)>();
        var left = search.RunsLeft;
        foreach (var reception in Share(search, part, rounds).Where(reception => IsOpen(search, reception)))
        {
            var runs = Math.Min(left, pass == 0 ? table.Receptions[reception].Legs.Length : RunsInAClimb);
            tasks.AddRange(runs > 0 ? [(reception, runs)] : []);
            left -= runs;
        }

        search.Do(tasks.Count, (prospector, task, random) =>
        {
            var (reception, runs) = tasks[task];
            var hops = table.Receptions[reception].Legs.Length;
            if (pass > 0 && (runs <= hops || random.Next(4) > 0))
                prospector.Climber.Climb(reception, search.Archive.Records[reception], runs, random);
            else if (
                prospector.Planner.Build(reception, runs, pass == 0 && search.Island.Number == 1 ? null : random)
                    is var built
                && pass > 0
            )
            {
                prospector.Climber.Climb(reception, built, runs - hops, random);
            }
        });
        return true;
    }

    // That close to the bound there is nothing more to find.
    private static bool IsOpen(WorstCaseSearch search, int reception) =>
        !(
            search.Plan.Bounds[reception].Latency - search.Archive.Records[reception].Latency
            < (50 * search.Plan.Table.Margin) + (2 * search.Plan.Table.OrderSpan)
        );

    // Each round takes receptions from all over the list, since neighbours have like routes and gain from each other's
    // runs.
    private static IEnumerable<int> Share(WorstCaseSearch search, int part, int rounds)
    {
        for (var reception = part; reception < search.Plan.Table.Receptions.Count; reception += rounds)
            yield return reception;
    }
}
