using System.Diagnostics;
using System.Globalization;
using CompDse.Tests;

namespace CompDse.Accuracy;

/// <summary>
/// The recordings and reruns of one unmodified system on one core and on two, which are kept in a folder.
/// </summary>
internal sealed class RecordedSubject(UnmodifiedSystem system, string root)
{
    public const int Rounds = 9;

    private static readonly int[] CoreCounts = [1, 2];

    public string Name => system.Name;

    public bool IsMeasured => CoreCounts.All(cores => File.Exists(TimesFile(cores)));

    public void Measure()
    {
        using var files = new Scratch();
        system.Prepare(files);

        var rowsByCores = CoreCounts.ToDictionary(cores => cores, _ => new List<string>());
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var cores in CoreCounts)
                rowsByCores[cores].Add(RecordAndRerun(files, cores, round));
        }

        foreach (var (cores, rows) in rowsByCores)
            File.WriteAllLines(TimesFile(cores), rows);
    }

    public Trials Read(int cores)
    {
        var rows = File.ReadAllLines(TimesFile(cores)).Select(line => line.Split(' ')).ToList();
        return new(cores, new(Traces(cores)), WithTool: Column(0), Reruns: Column(1));

        List<double> Column(int index) =>
            rows.ConvertAll(row => double.Parse(row[index], CultureInfo.InvariantCulture));
    }

    private static double MeasureSeconds(Scratch files, string[] command)
    {
        var start = Stopwatch.GetTimestamp();
        Shell.Run(files.Root, command[0], command[1..]).Succeeded();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <returns>The seconds of the whole <c>compdse record</c> and those of the rerun, as a row of the times.</returns>
    private string RecordAndRerun(Scratch files, int cores, int round)
    {
        string[] command = ["taskset", "-c", $"0-{cores - 1}", "sh", "-c", system.Command];
        string[] options = ["-o", Traces(cores), "--mode", RecordedRuns.ModeFolder(round), .. system.RecorderOptions];
        var withTool = MeasureSeconds(files, ["dotnet", Repository.Tool, "record", .. options, "--", .. command]);
        Shell.Run(files.Root, "sync");
        return FormattableString.Invariant($"{withTool} {MeasureSeconds(files, command)}");
    }

    private string Traces(int cores) => Path.Combine(root, Name, $"traces{cores}");

    private string TimesFile(int cores) => Path.Combine(root, Name, $"times{cores}.txt");

    /// <summary>The recordings and reruns on one number of cores. Each list has a value for each round.</summary>
    /// <param name="Cores">The number of cores.</param>
    /// <param name="Runs">The recordings.</param>
    /// <param name="WithTool">The seconds of the whole <c>compdse record</c>.</param>
    /// <param name="Reruns">The seconds of a run without the recorder.</param>
    public sealed record Trials(int Cores, RecordedRuns Runs, List<double> WithTool, List<double> Reruns)
    {
        /// <summary>The seconds of the recorded run.</summary>
        public IEnumerable<double> Traced => Outlines.Select(outline => outline.Modes[0].Duration / 1e12);

        /// <summary>The recorded cycles.</summary>
        public IEnumerable<double> Work => Outlines.Select(outline => (double)outline.CyclesIn(outline.Modes[0].Name));

        private IEnumerable<ModelOutline> Outlines => Runs.Designs.Select(RecordedRuns.OutlineOf);

        /// <summary>The seconds that the recording predicts for a number of cores.</summary>
        public List<double> Predict(int cores) =>
            Runs.Designs.ConvertAll(design =>
                new Simulator().Run(UnmodifiedSystem.OnCores(design, cores)).TotalSeconds
            );
    }
}
