namespace CompDse.Traces;

/// <summary>The model of one run, which has every mode.</summary>
/// <param name="Number">The run's number.</param>
/// <param name="Model">The model.</param>
/// <param name="Folders">The folder of each mode. A mode that lacks the run has the folder of its first.</param>
internal sealed record DerivedRun(int Number, Model Model, List<ModeFolder> Folders);

/// <summary>Puts the models of several runs together as one: the typical run, which keeps the others.</summary>
internal sealed class RunAssembly(List<ModeFolder> modes, List<DerivedRun> runs)
{
    public Model Build(Findings findings)
    {
        if (runs is [var only])
            return only.Model;

        // A run that some mode lacks would give that mode's first run twice.
        var repeatedModes = modes.FindAll(mode => mode.LaterRuns.Count > 0);
        var candidates = runs.Where(run => repeatedModes.TrueForAll(mode => mode.RunNumbers.Contains(run.Number)));
        var typical = candidates.MinBy(run =>
            (runs.Sum(other => NamesApart(run, other)), runs.Sum(other => Distance(run, other)))
        )!;
        var others = runs.FindAll(run => run != typical);
        new RunComparison(typical, others, findings).Report();

        var entries = typical.Model.Outline.Modes;
        foreach (var mode in repeatedModes)
        {
            var index = entries.FindIndex(entry => entry.Name == mode.Name);
            entries[index] = entries[index] with
            {
                Run = typical.Number,
                OtherRuns = [.. mode.RunNumbers.Except([typical.Number])],
            };
        }

        typical.Model.AddOtherRuns(others.ConvertAll(run => (run.Number, run.Model)));
        return typical.Model;
    }

    /// <summary>The number of names that only one of two runs has. What-ifs can use only the typical run's.</summary>
    private static int NamesApart(DerivedRun first, DerivedRun second)
    {
        var names = RunComparison.NamesIn(first.Model).ToHashSet();
        names.SymmetricExceptWith(RunComparison.NamesIn(second.Model));
        return names.Count;
    }

    /// <summary>How far two runs are apart in the lengths of their modes and in their work.</summary>
    private static double Distance(DerivedRun first, DerivedRun second) =>
        Sizes(first.Model.Outline)
            .Zip(Sizes(second.Model.Outline), (a, b) => Math.Abs(Math.Log(a + 1) - Math.Log(b + 1)))
            .Sum();

    private static IEnumerable<double> Sizes(ModelOutline outline) =>
        outline.Modes.SelectMany(mode => new[] { mode.Duration, outline.CyclesIn(mode.Name) });
}
