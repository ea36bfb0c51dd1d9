using System.Globalization;
using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Builds and feeds replay.cpp. It gets the same merged bursts as the engine.</summary>
internal static class SimGridReplay
{
    public static bool IsAvailable => Shell.Has("g++") && File.Exists("/usr/include/simgrid/s4u.hpp");

    /// <returns>A run, which gives the seconds of the simulation alone.</returns>
    public static Func<double> Prepare(Design design, Duration makespan, Scratch files)
    {
        var source = Repository.At("tests/CompDse.Benchmarks/replay.cpp");
        Shell.Run(files.Root, "g++", "-std=c++17", "-O2", source, "-lsimgrid", "-o", "replay").Succeeded();
        File.WriteAllLines(files["replay.txt"], Lines(design));
        return () =>
        {
            var numbers = Array.ConvertAll(
                Shell.Run(files.Root, files["replay"], "replay.txt").Succeeded().Output.Split(' '),
                Number
            );
            return Math.Abs((numbers[0] / (double)makespan.ExactSeconds) - 1) < 0.02
                ? numbers[1]
                : throw new InvalidOperationException(
                    $"SimGrid's makespan is {numbers[0]} s, and the engine's {makespan}."
                );
        };

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    private static IEnumerable<string> Lines(Design design)
    {
        var script = Script.Of(design);
        var platform = design.Platform;
        if (script.EnvironmentMessages.Length > 0 || platform.SwitchSpecs.Length != 1)
        {
            throw new InvalidOperationException(
                "The SimGrid replay needs a system with one switch and no environment."
            );
        }

        yield return $"{platform.HostSpecs.Length} {platform.SwitchSpecs[0].Delay.ExactSeconds}";
        foreach (var host in platform.HostSpecs)
            yield return $"{host.Cores.Length} {host.Cores[0].Hertz}";

        var written = script.FirstMessage.ToArray();
        for (var process = 0; process < design.Workload.Processes.Count; process++)
        {
            var steps = script.Steps[script.FirstStep[process]..script.FirstStep[process + 1]];
            yield return $"{platform.Topology.HostIndex(design.HostNameOf(process)!)} {steps.Length}";
            foreach (var (cycles, wait, then) in steps)
            {
                var amount =
                    then.Kind == Trigger.Channel ? script.MessageBytes[written[then.Index]++]
                    : then.Kind == Trigger.Timer ? script.TimerDurations[then.Index] / 1e12
                    : 0;
                yield return $"{wait.Kind.ToString()[0]} {wait.Index} {cycles} {then.Kind.ToString()[0]} {then.Index} {amount}";
            }
        }
    }
}
