namespace CompDse;

/// <summary>A further recording of a model's work, which was derived as a model of its own.</summary>
/// <param name="Number">The number in the name of the run's folder, such as 2 for <c>normal@2</c>.</param>
/// <param name="AsTraced">The design that was traced in that run.</param>
internal sealed record OtherRun(int Number, Design AsTraced)
{
    /// <summary>
    /// The runs, beside the typical one, that have recorded a design's mode and all further modes. A run's model has
    /// every mode, but one that the run did not record is only a copy.
    /// </summary>
    public static IReadOnlyList<OtherRun> Of(Design design, IEnumerable<Mode> furtherModes)
    {
        if (design.Workload.Origin.Trace is not { OtherRuns.Count: > 0 } trace)
            return [];

        return WithModes(trace, [.. furtherModes.Append(design.Mode).Select(mode => mode.Name)]);
    }

    /// <summary>
    /// The run's own chain of the same name, if it has one. An inferred chain is named after its ends, and may pass
    /// other threads between them in each run.
    /// </summary>
    public ChainSpec CounterpartOf(ChainSpec chain) =>
        AsTraced.Workload.TaskSet.Chains.FirstOrDefault(own => own.Name == chain.Name) ?? chain;

    private static List<OtherRun> WithModes(ITraceFacts trace, HashSet<string> names)
    {
        var modes = trace.Outline.Modes.FindAll(mode => names.Contains(mode.Name));
        return [.. trace.OtherRuns.Where(run => modes.TrueForAll(mode => mode.OtherRuns.Contains(run.Number)))];
    }
}
