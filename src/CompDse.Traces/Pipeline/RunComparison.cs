namespace CompDse.Traces;

/// <summary>Warns where the runs of a model differ in more than noise: in their structure, or in their speed.</summary>
internal sealed class RunComparison(DerivedRun typical, List<DerivedRun> others, Findings findings)
{
    /// <summary>Runs are said to differ in speed if one took this many times the cycles of another.</summary>
    private const double NotableRatio = 1.1;

    /// <summary>The names of a model's processes, tasks and chains.</summary>
    public static IEnumerable<string> NamesIn(Model model)
    {
        var workload = model.AsTraced.Workload;
        var processes = workload.Processes.Select(process => process.Name);
        var tasks = workload.TaskSet.Tasks.Select(task => task.Name);
        return processes.Union(tasks).Union(workload.TaskSet.Chains.Select(chain => chain.Name));
    }

    public void Report()
    {
        foreach (var run in others)
        {
            CompareCores(run);
            CompareNames(run);
        }

        foreach (var (index, mode) in typical.Folders.Index())
            CompareSpeeds(mode.Name, index);
    }

    private static Location LocationOf(DerivedRun run) =>
        new(run.Folders.First(folder => folder.Run == run.Number).Path);

    /// <summary>Says what the recorder's probe shows of why one run was slower than another.</summary>
    private static string CauseOf(ModeFolder slow, ModeFolder fast)
    {
        if (ProbedSpeedOf(fast) / ProbedSpeedOf(slow) is not { } ratio)
            return "so the machine's speed or the work varied";

        return ratio > 1
            ? $"and a fixed loop took {TextTable.Figure(new Ratio(ratio - 1))} longer on its cores"
            : "although its cores were no slower before and after it";
    }

    private static double? ProbedSpeedOf(ModeFolder run) =>
        run
            .Hosts.SelectMany(host => HostFile.Read(host.Path).CoreSpeeds)
            .Average(speed => (double?)speed.Before + speed.After);

    private void CompareCores(DerivedRun run)
    {
        foreach (var (host, usual) in run.Model.Outline.Hosts.Zip(typical.Model.Outline.Hosts))
        {
            if (host.CoreHertz.Length == usual.CoreHertz.Length)
                continue;

            findings.Add(
                ErrorCode.RunsDiffer,
                LocationOf(run),
                $"host '{host.Name}' has {Wording.Count(host.CoreHertz.Length, "core")} in this run, "
                    + $"but {usual.CoreHertz.Length} in run {typical.Number}, the typical run",
                "Every run is simulated on the design's cores. Keep a recording of another design in a folder of its own."
            );
        }
    }

    private void CompareNames(DerivedRun run)
    {
        var lacking = NamesIn(typical.Model).Except(NamesIn(run.Model)).ToList();
        var further = NamesIn(run.Model).Except(NamesIn(typical.Model)).ToList();
        List<string> differences = [];
        if (lacking.Count > 0)
            differences.Add($"lacks {Wording.QuotedNames(lacking)}");
        if (further.Count > 0)
            differences.Add($"also has {Wording.QuotedNames(further)}");
        if (differences.Count == 0)
            return;

        findings.Add(
            ErrorCode.RunsDiffer,
            LocationOf(run),
            $"unlike run {typical.Number}, the typical run, this run {string.Join(", and ", differences)}",
            "What-ifs and measures use the typical run's names. Remove this run if it did other work."
        );
    }

    private void CompareSpeeds(string mode, int index)
    {
        var runs = others
            .Prepend(typical)
            .Select(run => (Folder: run.Folders[index], Cycles: run.Model.Outline.CyclesIn(mode)))
            .ToList();
        var fastest = runs.MinBy(run => run.Cycles);
        var slowest = runs.MaxBy(run => run.Cycles);
        if (fastest.Cycles == 0 || slowest.Cycles <= NotableRatio * fastest.Cycles)
            return;

        var excess = TextTable.Figure(new Ratio((slowest.Cycles / fastest.Cycles) - 1));
        findings.Add(
            ErrorCode.SpeedsDiffer,
            new(slowest.Folder.Path),
            $"this run took {excess} more cycles than run {fastest.Folder.Run}, {CauseOf(slowest.Folder, fastest.Folder)}",
            "The ranges include that spread. For narrower ranges, record on an idle machine with a fixed clock frequency."
        );
    }
}
