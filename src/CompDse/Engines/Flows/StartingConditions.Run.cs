namespace CompDse;

public sealed partial class StartingConditions
{
    /// <summary>Simulates from zero to <paramref name="duration"/>.</summary>
    /// <returns>
    /// The longest latency of each of <see cref="FlowSet.Receptions"/>, or null for a reception that had no message.
    /// </returns>
    public IReadOnlyList<Duration?> Run(Duration duration)
    {
        var run = new FlowRun(Table);
        run.Reset(this);

        var end = duration.NotNegative("the length of a run").TotalPicoseconds;
        run.RunUntil(Math.Min(end, FlowRun.LatestTime));
        return Array.ConvertAll(run.LongestLatencies, latency =>
            latency > 0 ? new Duration(latency) : default(Duration?)
        );
    }
}
