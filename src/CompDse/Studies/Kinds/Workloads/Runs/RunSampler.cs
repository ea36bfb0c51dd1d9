namespace CompDse;

/// <summary>Simulates each design in all runs of its model and under other assumptions, on one thread.</summary>
/// <param name="columns">The number of values in a row.</param>
/// <param name="evaluate">Gives the row of a design in the typical run.</param>
/// <param name="evaluateIn">Gives the row of a design in another run.</param>
internal sealed class RunSampler(
    int columns,
    Func<Design, object[]> evaluate,
    Func<OtherRun, Design, object[]> evaluateIn
)
{
    /// <summary>The sampler for the columns of an experiment.</summary>
    public static RunSampler For(WorkloadEvaluator typical, Probe[] probes)
    {
        var evaluators = new Dictionary<OtherRun, RunEvaluator>();
        return new(probes.Length, typical.Evaluate, (run, design) =>
        {
            if (!evaluators.ContainsKey(run))
                evaluators[run] = new(run, probes);
            return evaluators[run].Evaluate(design);
        });
    }

    /// <exception cref="CompDseException">The design is invalid, or it is overloaded in any run.</exception>
    public PointSamples Sample(Design design, IReadOnlyList<OtherRun> others) =>
        new(
            [evaluate(design), .. others.Select(run => EvaluateIn(run, design))],
            [.. AlternativeDesigns.ToAssumptions(design).Select(Evaluate)],
            [.. AlternativeDesigns.ToTracedWork(design).Select(Evaluate)]
        );

    private object[] EvaluateIn(OtherRun run, Design design)
    {
        try
        {
            return evaluateIn(run, design);
        }
        catch (CompDseException error) when (error.Problem.Code == ErrorCode.Overload || error.File is not null)
        {
            // To leave out the runs that overload a design, or whose files are damaged, would flatter the design.
            throw error.Within($"in run {run.Number}");
        }
        catch (CompDseException error)
        {
            return Failure($"run {run.Number} is left out, as it cannot run the design: {error.Message}");
        }
    }

    private object[] Evaluate(Alternative alternative)
    {
        try
        {
            return evaluate(alternative.Design);
        }
        catch (CompDseException error)
        {
            return Failure($"the ranges leave out {alternative.Description}, which gives no result: {error.Message}");
        }
    }

    private object[] Failure(string reason) => [.. Enumerable.Repeat(NoValue.Unstable(reason), columns)];
}
