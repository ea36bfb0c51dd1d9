namespace CompDse;

/// <summary>Says where an experiment as a whole does not do what it seems to.</summary>
internal static class ExperimentWarnings
{
    private const int MostPlatformsExamined = 200;
    private const int MostUnstableNamed = 5;

    public static IEnumerable<Problem> Of(Results results) =>
        [
            .. AboutIdlePrices(results),
            .. AboutUnstablePoints(results),
            .. RangeWarnings.Of(results),
            .. results.Experiment.Kind.WarningsAbout(results),
        ];

    /// <summary>Finds the prices and power figures of a host or a switch that no design has.</summary>
    private static IEnumerable<Problem> AboutIdlePrices(Results results)
    {
        var experiment = results.Experiment;
        var owners = experiment.Columns.SelectMany(column => column.Probe.Tariff?.Owners ?? []).Distinct();
        var sampled = EvenSample.Of(results.Evaluated, MostPlatformsExamined).Select(point => point.Design.Platform);
        var platforms = sampled.Prepend(experiment.Base.Platform);
        foreach (var owner in owners)
        {
            if (platforms.Any(platform => Tariff.IsIn(platform, owner)))
                continue;

            yield return new(
                ErrorCode.NoEffect,
                $"the price or power of '{owner}' has no effect, as no design has it. Correct the name."
            );
        }
    }

    private static IEnumerable<Problem> AboutUnstablePoints(Results results)
    {
        var unstable = results.UnstablePoints;

        // A search is meant to try designs that cannot work, so one example is enough.
        var mostNamed = results.Experiment.Plan is null ? MostUnstableNamed : 1;
        foreach (var point in unstable.Take(mostNamed))
            yield return point.InstabilityProblem();

        if (unstable.Count > mostNamed)
        {
            var count = Wording.Number(unstable.Count);
            yield return new(ErrorCode.Overload, $"{count} points are unstable in all. --json lists them.");
        }
    }
}
