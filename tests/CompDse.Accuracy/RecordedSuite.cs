using System.Diagnostics;
using CompDse.Tests;
using CompDse.Traces;
using static CompDse.Accuracy.Figures;

namespace CompDse.Accuracy;

/// <summary>
/// Records unmodified systems on one core and on two, and compares each prediction for the other number with a rerun.
/// </summary>
internal static class RecordedSuite
{
    private const int Rounds = 15;
    private const double Tolerance = 0.1;

    private static readonly int[] Cores = [1, 2];

    public static int Run(UnmodifiedSystem[] systems)
    {
        Console.WriteLine(
            "| system | cores | rerun | predicted | error | single rounds | work | slowed by | in the model | the tool adds |"
        );
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        var errors = systems.SelectMany(Measure).ToList();
        return errors.TrueForAll(error => Math.Abs(error) <= Tolerance) ? 0 : 1;
    }

    // The machine's speed drifts, so each recording is compared with the reruns next to it.
    private static double[] Measure(UnmodifiedSystem system)
    {
        using var files = new Scratch();
        system.Prepare(files);

        // A round has one trial for each number of cores.
        var rounds = new List<Dictionary<int, Trial>>();
        for (var round = 0; round < Rounds; round++)
            rounds.Add(Cores.ToDictionary(cores => cores, cores => Trial.Of(system, files, cores)));

        return [PrintRow(system, rounds, traced: 2, other: 1), PrintRow(system, rounds, traced: 1, other: 2)];
    }

    /// <summary>Prints how well the recordings on one number of cores predict the reruns on the other number.</summary>
    /// <returns>The median error.</returns>
    private static double PrintRow(UnmodifiedSystem system, List<Dictionary<int, Trial>> rounds, int traced, int other)
    {
        var errors = rounds.ConvertAll(round => (round[traced].Predicted[other] / round[other].Rerun) - 1);
        var rerun = MedianOf(round => round[other].Rerun);
        var predicted = MedianOf(round => round[traced].Predicted[other]);
        var extraWork = MedianOf(round => round[traced].Work / round[other].Work) - 1;
        var slowdown = MedianOf(round => round[traced].Traced / round[traced].Rerun) - 1;
        var slowdownInModel = MedianOf(round => round[traced].Predicted[traced] / round[traced].Rerun) - 1;
        var toolTime = MedianOf(round => round[traced].WithTool - round[traced].Traced);

        Console.WriteLine(
            Row(
                system.Name,
                $"{traced} to {other}",
                $"{rerun:F2} s",
                $"{predicted:F2} s",
                Percent(Median(errors)),
                $"{Percent(errors.Min())} to {Percent(errors.Max())}",
                Percent(extraWork),
                Percent(slowdown),
                Percent(slowdownInModel),
                $"{toolTime:F1} s"
            )
        );
        return Median(errors);

        double MedianOf(Func<Dictionary<int, Trial>, double> figure) => Median(rounds.Select(figure));
    }

    /// <summary>A recording and a rerun on one number of cores.</summary>
    /// <param name="Traced">The seconds of the recorded run.</param>
    /// <param name="WithTool">The seconds of the whole <c>compdse record</c>.</param>
    /// <param name="Rerun">The seconds of a run without the recorder.</param>
    /// <param name="Predicted">The seconds that the recording predicts, by the number of cores.</param>
    /// <param name="Work">The recorded cycles.</param>
    private sealed record Trial(
        double Traced,
        double WithTool,
        double Rerun,
        Dictionary<int, double> Predicted,
        double Work
    )
    {
        public static Trial Of(UnmodifiedSystem system, Scratch files, int cores)
        {
            string[] command = ["taskset", "-c", $"0-{cores - 1}", "sh", "-c", system.Command];
            var withTool = MeasureSeconds(
                files,
                ["dotnet", Repository.Tool, "record", "-o", "traces", "--", .. command]
            );
            Shell.Run(files.Root, "sync");
            var rerun = MeasureSeconds(files, command);

            var model = ModelDerivation.Derive(files["traces"], new());
            var traced = model.Outline.Modes[0].Duration / 1e12;
            var predicted = Cores.ToDictionary(count => count, count => UnmodifiedSystem.PredictSeconds(model, count));
            var work = model.Outline.Mappings.Sum(process => process.Cycles);
            return new(traced, withTool, rerun, predicted, work);
        }

        private static double MeasureSeconds(Scratch files, string[] command)
        {
            var start = Stopwatch.GetTimestamp();
            Shell.Run(files.Root, command[0], command[1..]).Succeeded();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
    }
}
