using System.Globalization;
using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Builds replay.cpp and writes its input, which has the same merged bursts as the engine runs.</summary>
internal static class SimGridReplay
{
    /// <summary>SimGrid's makespan must differ from the engine's by less than this share.</summary>
    private const double MakespanTolerance = 0.02;

    private const double PicosecondsPerSecond = 1e12;

    public static bool IsAvailable => Shell.Has("g++") && File.Exists("/usr/include/simgrid/s4u.hpp");

    /// <returns>A trial that gives the seconds of the simulation alone.</returns>
    public static Func<double> Prepare(Design design, Duration makespan, Scratch files)
    {
        var source = Repository.At("tests/CompDse.Benchmarks/replay.cpp");
        Shell.Run(files.Root, "g++", "-std=c++17", "-O2", source, "-lsimgrid", "-o", "replay").Succeeded();
        File.WriteAllLines(files["replay.txt"], InputLines(design));
        return () => Replay(files, makespan);
    }

    private static double Replay(Scratch files, Duration engineMakespan)
    {
        var output = Shell.Run(files.Root, files["replay"], "replay.txt").Succeeded().Output;
        var numbers = Array.ConvertAll(output.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        var makespanSeconds = numbers[0];
        var simulationSeconds = numbers[1];

        var agrees = Math.Abs((makespanSeconds / (double)engineMakespan.ExactSeconds) - 1) < MakespanTolerance;
        if (!agrees)
        {
            throw new InvalidOperationException(
                $"SimGrid's makespan is {makespanSeconds} s, and the engine's {engineMakespan}."
            );
        }

        return simulationSeconds;
    }

    /// <summary>
    /// The input has the hosts first, and then each process with its steps. replay.cpp describes the lines.
    /// </summary>
    private static IEnumerable<string> InputLines(Design design)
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

        var nextMessageByChannel = script.FirstMessage.ToArray();
        for (var process = 0; process < design.Workload.Processes.Count; process++)
        {
            var hostIndex = platform.Topology.HostIndex(design.HostNameOf(process)!);
            var steps = script.Bursts[script.FirstBurst[process]..script.FirstBurst[process + 1]];
            yield return $"{hostIndex} {steps.Length}";

            foreach (var (cycles, wait, then) in steps)
            {
                var amount = 0.0;
                if (then.Kind == SyncKind.Channel)
                {
                    amount = script.MessageBytes[nextMessageByChannel[then.Index]];
                    nextMessageByChannel[then.Index]++;
                }
                else if (then.Kind == SyncKind.Timer)
                {
                    amount = script.TimerDurations[then.Index] / PicosecondsPerSecond;
                }

                yield return $"{InitialOf(wait.Kind)} {wait.Index} {cycles} {InitialOf(then.Kind)} {then.Index} {amount}";
            }
        }
    }

    /// <summary>The letter by which replay.cpp knows a trigger.</summary>
    private static char InitialOf(SyncKind trigger) => trigger.ToString()[0];
}
