namespace CompDse;

/// <summary>A design's predicted makespan and its range, beside the length of each recorded run.</summary>
/// <param name="Predicted">The median over the model's runs.</param>
/// <param name="Range">The prediction's range, if the model has several runs.</param>
/// <param name="Runs">The recorded runs, in the order of their numbers.</param>
internal sealed record RunValidation(Duration Predicted, ValueRange? Range, List<(int Number, Duration Traced)> Runs)
{
    /// <returns>Null if both sides have only one run, or if the makespan is only the duration that was given.</returns>
    public static RunValidation? Of(Validation validation)
    {
        var design = validation.Design;
        var recorded = validation.Recorded.AsTraced!.In(design.Mode);
        var others = OtherRun.Of(recorded, furtherModes: []);
        var hasRuns = others.Count > 0 || OtherRun.Of(design, furtherModes: []).Count > 0;
        if (!hasRuns || design.RunsForItsDuration)
            return null;

        var point = Experiment.From(design).Run(jobs: 1).Points[0];
        var runs = others.Select(run => run.AsTraced).Prepend(recorded).Select(ModeOf).ToList();
        var numbers = others.Select(run => run.Number).Prepend(runs[0].Run);
        var lengths = numbers.Zip(runs, (number, mode) => (Number: number, Traced: new Duration(mode.Duration)));
        return new(point.Makespan, point.RangeAt(column: 0), [.. lengths.OrderBy(run => run.Number)]);

        ModeEntry ModeOf(Design run) => run.Workload.Origin.Trace!.Outline.Modes[recorded.ModeIndex];
    }

    public bool? Covers(Duration traced) =>
        Range is null ? null : traced >= (Duration)Range.Low && traced <= (Duration)Range.High;
}
