namespace CompDse;

/// <summary>
/// Runs every point of an experiment. Shards take turns, so that each gets slow and quick points alike.
/// </summary>
internal static class Sweep
{
    public static List<PointResult> Run(Experiment experiment, Shard shard, RunContext context)
    {
        var count = shard.ShareOf(experiment.PointCount);
        context.Progress?.Expect(count);
        return [.. new EvaluationPool(experiment, context).Evaluate(count, ChoicesInShard)];

        int[] ChoicesInShard(int index) => experiment.ChoicesAt((index * shard.Count) + shard.Number - 1);
    }
}
