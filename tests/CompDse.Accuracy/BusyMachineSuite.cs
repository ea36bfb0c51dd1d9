using CompDse.Tests;
using CompDse.Traces;
using static CompDse.Accuracy.Figures;

namespace CompDse.Accuracy;

/// <summary>
/// Records unmodified systems on two idle cores and beside busy loops, and compares what the two recordings predict.
/// </summary>
internal static class BusyMachineSuite
{
    private const int Rounds = 9;
    private const double Tolerance = 0.1;

    private static readonly int[] Loops = [1, 16];
    private static readonly int[] Cores = [1, 2, 4];

    public static int Run(UnmodifiedSystem[] systems)
    {
        Console.WriteLine("| system | busy loops | its share | 1 core | 2 cores | 4 cores | work |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        var differences = systems.SelectMany(Measure).ToList();
        return differences.TrueForAll(difference => Math.Abs(difference) <= Tolerance) ? 0 : 1;
    }

    // The machine's speed drifts, so each busy recording is compared with the idle recording of its round.
    private static List<double> Measure(UnmodifiedSystem system)
    {
        using var files = new Scratch();
        system.Prepare(files);

        // A round has one recording for each number of busy loops.
        var rounds = new List<Dictionary<int, Recorded>>();
        for (var round = 0; round < Rounds; round++)
            rounds.Add(Loops.Prepend(0).ToDictionary(loops => loops, loops => Recorded.Of(system, files, loops)));

        var allDifferences = new List<double>();
        foreach (var loops in Loops)
        {
            var differences = Array.ConvertAll(Cores, cores =>
                DifferenceFromIdle(loops, recorded => recorded.Seconds[cores])
            );
            var share = Median(rounds.Select(round => round[loops].Share));
            var work = DifferenceFromIdle(loops, recorded => recorded.Cycles);
            Console.WriteLine(
                Row([system.Name, $"{loops}", $"{100 * share:F0}%", .. differences.Select(Percent), Percent(work)])
            );
            allDifferences.AddRange(differences);
        }

        return allDifferences;

        double DifferenceFromIdle(int loops, Func<Recorded, double> figure) =>
            Median(rounds.Select(round => figure(round[loops]) / figure(round[0]))) - 1;
    }

    /// <summary>
    /// One recording: its predictions by the number of cores, its cycles, and the share of the two cores that the
    /// system had.
    /// </summary>
    private sealed record Recorded(Dictionary<int, double> Seconds, double Cycles, double Share)
    {
        public static Recorded Of(UnmodifiedSystem system, Scratch files, int loops)
        {
            const string Script = """
                for loop in $(seq "$0"); do while :; do :; done & done
                "$@"
                status=$?
                jobs -p | xargs -r kill
                exit $status
                """;
            string[] record = ["dotnet", Repository.Tool, "record", "-o", "traces", "--", "sh", "-c", system.Command];
            Shell.Run(files.Root, "taskset", ["-c", "0,1", "bash", "-c", Script, $"{loops}", .. record]).Succeeded();

            var model = ModelDerivation.Derive(files["traces"], new());
            var processes = model.Outline.Mappings;
            var runningTime = processes.Sum(process => (double)process.Running);
            return new(
                Seconds: Cores.ToDictionary(cores => cores, cores => UnmodifiedSystem.PredictSeconds(model, cores)),
                Cycles: processes.Sum(process => process.Cycles),
                Share: runningTime / (2 * model.Outline.Modes[0].Duration)
            );
        }
    }
}
