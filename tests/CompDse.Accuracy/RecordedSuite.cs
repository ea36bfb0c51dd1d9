using System.Diagnostics;
using CompDse.Tests;
using CompDse.Traces;

namespace CompDse.Accuracy;

/// <summary>
/// Records unmodified systems on one core and on two, and compares each prediction for the other number with a rerun.
/// </summary>
internal static class RecordedSuite
{
    private const int Rounds = 15;
    private const double Tolerance = 0.1;

    private static readonly Host Main = Host.Named("main");

    public static int Run(UnmodifiedSystem[] systems)
    {
        Console.WriteLine(
            "| system | cores | rerun | predicted | error | single rounds | work | slowed by | in the model | the tool adds |"
        );
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        return systems.SelectMany(Measure).ToList().TrueForAll(error => Math.Abs(error) <= Tolerance) ? 0 : 1;
    }

    // The machine's speed drifts, so each recording is compared with the reruns next to it.
    private static IEnumerable<double> Measure(UnmodifiedSystem system)
    {
        using var files = new Scratch();
        system.Prepare(files);
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ => new[] { Trial.Of(system, files, cores: 1), Trial.Of(system, files, cores: 2) })
            .ToList();
        foreach (var (traced, other) in new[] { (1, 0), (0, 1) })
        {
            var errors = rounds
                .Select(round => (round[traced].Predicted[other] / round[other].Rerun) - 1)
                .Order()
                .ToList();
            Console.WriteLine(
                $"| {system.Name} | {traced + 1} to {other + 1} | {Median(round => round[other].Rerun):F2} s "
                    + $"| {Median(round => round[traced].Predicted[other]):F2} s "
                    + $"| {Percent(errors[Rounds / 2])} | {Percent(errors[0])} to {Percent(errors[^1])} "
                    + $"| {Percent(Median(round => round[traced].Work / round[other].Work) - 1)} | {Beyond(trial => trial.Traced)} "
                    + $"| {Beyond(trial => trial.Predicted[traced])} | {Median(round => round[traced].WithTool - round[traced].Traced):F1} s |"
            );
            yield return errors[Rounds / 2];

            string Beyond(Func<Trial, double> time) =>
                Percent(Median(round => time(round[traced]) / round[traced].Rerun) - 1);
        }

        double Median(Func<Trial[], double> figure) => rounds.Select(figure).Order().ElementAt(Rounds / 2);
    }

    private static string Percent(double share) => $"{100 * share:+0.0;-0.0;0.0}%";

    /// <summary>
    /// A recording and a rerun on one number of cores, in seconds. The predictions are for one core and for two; the
    /// work is in cycles.
    /// </summary>
    private sealed record Trial(double Traced, double WithTool, double Rerun, double[] Predicted, double Work)
    {
        public static Trial Of(UnmodifiedSystem system, Scratch files, int cores)
        {
            string[] command = ["taskset", "-c", $"0-{cores - 1}", "sh", "-c", system.Command];
            var withTool = Timed(files, ["dotnet", Repository.Tool, "record", "-o", "traces", "--", .. command]);
            Shell.Run(files.Root, "sync");
            var rerun = Timed(files, command);
            var model = ModelDerivation.Derive(files["traces"], new());
            return new(
                model.Outline.Modes[0].Duration / 1e12,
                withTool,
                rerun,
                [
                    .. ((int[])[1, 2]).Select(count =>
                        new Simulator().Run(model.AsTraced.With(Main.Cores, count)).TotalSeconds
                    ),
                ],
                model.Outline.Mappings.Sum(process => process.Cycles)
            );
        }

        private static double Timed(Scratch files, string[] command)
        {
            var start = Stopwatch.GetTimestamp();
            Shell.Run(files.Root, command[0], command[1..]).Succeeded();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
    }
}
