namespace CompDse;

/// <summary>Says where an experiment as a whole does not do what it seems to.</summary>
internal static class ExperimentWarnings
{
    private const int MostLookedAt = 200;
    private const int MostUnstableNamed = 5;

    public static IEnumerable<Problem> Of(Results results)
    {
        var experiment = results.Experiment;
        var basis = results.Experiment.Base;
        var owners = experiment.Columns.SelectMany(column => column.Probe.Tariff?.Owners ?? []).Distinct().ToList();
        var platforms = ReportData
            .Spread(results.Evaluated.Count, MostLookedAt)
            .Select(at => results.Evaluated[at].Design.Platform)
            .Prepend(basis.Platform);
        foreach (var owner in owners.Where(owner => !platforms.Any(platform => Tariff.IsIn(platform, owner))))
        {
            yield return new(
                ErrorCode.NoEffect,
                $"the price or power of '{owner}' has no effect, as no design has it. Correct the name."
            );
        }

        foreach (var point in results.UnstablePoints.Take(MostUnstableNamed))
            yield return point.InstabilityProblem();
        if (results.UnstablePoints.Count > MostUnstableNamed)
        {
            yield return new(
                ErrorCode.Overload,
                $"{Wording.Number(results.UnstablePoints.Count)} points are unstable in all. --json lists them."
            );
        }

        // A search's checkpoint of release 0.1.0 has numbers for a point whose queue kept growing.
        foreach (
            var point in basis.Queueing is null || experiment.Plan is null ? [] : results.Points.Take(MostLookedAt)
        )
        {
            if (Prediction.Run(point.Design).Instability is { } problem)
            {
                yield return problem with
                {
                    Message = $"at {Wording.Settings(point.Settings)}: {problem.Message}",
                };
            }
        }

        var moving = experiment
            .Axes.Select(axis => axis.Places)
            .OfType<Process>()
            .Where(process =>
                basis
                    .Workload.Modes.Select((_, mode) => basis.HostNameIn(mode, basis.Workload.IndexOf(process)))
                    .OfType<string>()
                    .Distinct()
                    .Count() > 1
            );
        if (experiment.Plan is not null && moving.FirstOrDefault() is { } first)
        {
            yield return new(
                ErrorCode.BeyondTheTrace,
                $"the base design gives '{first}' another host in each mode, but the search gives it one for all. So the start is not the base design: "
                    + "simulate that to compare, or leave the process without an axis."
            );
        }
    }
}
