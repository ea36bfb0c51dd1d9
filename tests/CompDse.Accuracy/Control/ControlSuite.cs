using System.Globalization;
using CompDse.Tests;
using CompDse.Traces;
using static CompDse.Accuracy.Figures;

namespace CompDse.Accuracy;

/// <summary>
/// Records periodic systems on two cores, and compares what the model of all their recordings predicts for four designs
/// with real reruns.
/// </summary>
internal sealed class ControlSuite(ControlSystem system, string folder)
{
    private const int Rounds = 7;
    private const int UsualWork = 100;

    private static readonly ControlFigure WholeRun = new("duration", 0.03, _ => Design.Makespan);

    private string RerunsFile => Path.Combine(folder, "reruns.txt");

    private string Traces => Path.Combine(folder, "traces");

    private (int Cores, int Work)[] Designs =>
        [(2, UsualWork), (1, UsualWork), (2, system.MoreWork), (1, system.MoreWork)];

    /// <param name="names">The systems to take, or none for all.</param>
    /// <param name="folder">The folder that keeps the recordings and reruns, or null for a temporary folder.</param>
    /// <returns>The exit code.</returns>
    public static int Run(string[] names, string? folder)
    {
        using var scratch = new Scratch();
        var root = Path.GetFullPath(folder ?? scratch.Root);
        var systems = ControlSystem.All.Where(system => names.Length == 0 || names.Contains(system.Name));
        var suites = systems.Select(system => new ControlSuite(system, Path.Combine(root, system.Name))).ToList();

        var unmeasured = suites.FindAll(suite => !File.Exists(suite.RerunsFile));
        if (unmeasured.Count > 0 && (!Environment.IsPrivilegedProcess || Environment.ProcessorCount < 2))
        {
            Console.Error.WriteLine("The suite needs root, two cores, and the packages that docs/accuracy.md names.");
            return 2;
        }

        unmeasured.ForEach(suite => suite.Measure());
        Console.WriteLine("| system | cores | work | figure | median rerun | reruns | predicted | error | in range |");
        Console.WriteLine("|---|--:|--:|---|--:|--:|--:|--:|--:|");
        var comparisons = suites.SelectMany(suite => suite.Compare()).ToList();
        var inRange = comparisons.Sum(comparison => comparison.RerunsInRange);
        Console.WriteLine($"\n{inRange} of {comparisons.Count * Rounds} figures of reruns are in the predicted range.");
        suites.ForEach(suite => suite.PrintSlowdown());
        return comparisons.TrueForAll(comparison => comparison.MeetsTarget) ? 0 : 1;
    }

    private static string Milliseconds(double seconds) => $"{seconds * 1000:G4} ms";

    // Designs and recordings take turns, so that a drift of the machine's speed affects all alike.
    private void Measure()
    {
        Console.Error.WriteLine($"Recording and rerunning {system.Name}");
        Directory.CreateDirectory(folder);
        Shell.Run(folder, "sh", "-ec", system.Prepare, Repository.At("tests/CompDse.Accuracy/Control")).Succeeded();

        var rows = new List<string>();
        for (var round = 0; round < Rounds; round++)
        {
            var mode = RecordedRuns.ModeFolder(round);
            system.Run(
                folder,
                cores: 2,
                UsualWork,
                "dotnet",
                Repository.Tool,
                "record",
                "-o",
                Traces,
                "--mode",
                mode,
                "--"
            );
            rows.AddRange(Designs.Select(design => string.Join(' ', system.Run(folder, design.Cores, design.Work))));
        }

        File.WriteAllLines(RerunsFile, rows);
    }

    /// <summary>The seconds that each rerun of a design gave for a figure. The duration is figure 0.</summary>
    private List<double> Reruns(int design, int figure) =>
        [
            .. File.ReadLines(RerunsFile)
                .Where((_, row) => row % Designs.Length == design)
                .Select(row => double.Parse(row.Split(' ')[figure], CultureInfo.InvariantCulture)),
        ];

    private IEnumerable<Comparison> Compare()
    {
        var traced = ModelDerivation.Derive(Traces, new()).AsTraced;
        ControlFigure[] figures = [WholeRun, .. system.Figures];
        foreach (var (designIndex, (cores, work)) in Designs.Index())
        {
            var design = traced.With(Host.Named("main").Cores, cores);
            foreach (var thread in system.Scaled)
                design = design.With(Process.Named(thread).Work, work.Percent);

            var experiment = Experiment.From(design);
            foreach (var figure in system.Figures)
                experiment = experiment.Measure(figure.Name, figure.MeasureIn(traced));

            var point = experiment.Run().Points[0];
            foreach (var (index, figure) in figures.Index())
                yield return Compare(point, figure, figure.MeasureIn(traced), Reruns(designIndex, index), cores, work);
        }
    }

    private Comparison Compare(
        PointResult point,
        ControlFigure figure,
        Measure<Duration> measure,
        List<double> reruns,
        int cores,
        int work
    )
    {
        var predicted = point.Read(measure).TotalSeconds;
        var (low, high) = point.RangeOf(measure)!.Value;
        var error = (predicted / Median(reruns)) - 1;
        var inRange = reruns.Count(rerun => rerun >= low.TotalSeconds && rerun <= high.TotalSeconds);
        Console.WriteLine(
            Row(
                system.Name,
                $"{cores}",
                $"{work}%",
                figure.Name,
                Milliseconds(Median(reruns)),
                $"{reruns.Min() * 1000:G4} to {Milliseconds(reruns.Max())}",
                Milliseconds(predicted),
                Percent(error),
                $"{inRange}"
            )
        );

        var hasTarget = !(figure.NeedsAllInput && system.DropsWithMoreWork && work != UsualWork);
        return new(MeetsTarget: !hasTarget || Math.Abs(error) <= figure.Tolerance, inRange);
    }

    private void PrintSlowdown()
    {
        var runs = Directory.GetDirectories(Traces).Select(run => Path.Combine(run, "main", "status.csv"));
        var shares = runs.Select(TracerShare).ToList();
        Console.WriteLine($"The tracer took {Median(shares):P1} of the running time of {system.Name}.");
    }

    private static double TracerShare(string statusFile)
    {
        var rows = File.ReadLines(statusFile).Select(line => line.Split(',')).ToList();
        var tracerColumn = Array.IndexOf(rows[0], "tracer_time");
        var turns = rows.Skip(1).Where(row => row[tracerColumn] != "").ToList();
        var running = turns.Sum(row => Seconds(row[1]) - Seconds(row[0]));
        return (double)(turns.Sum(row => Seconds(row[tracerColumn])) / running);

        static decimal Seconds(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);
    }

    private sealed record Comparison(bool MeetsTarget, int RerunsInRange);
}
