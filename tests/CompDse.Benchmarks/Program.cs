using System.Diagnostics;
using CompDse;
using CompDse.Tests;
using CompDse.Traces;

// Usage: dotnet run -c Release --project tests/CompDse.Benchmarks [TRACES]
using var scratch = new Scratch();
if (args.Length == 0)
    new SyntheticSystem().Write(scratch["traces"]);
var traced = ModelDerivation.Derive(args.Length > 0 ? args[0] : scratch["traces"], new()).AsTraced;
var design = traced.Platform.Hosts.Aggregate(traced, (next, host) => next.With(host.Cores, 4).With(host.Scheduler, Scheduler.Fifo));

var simulator = new Simulator();
var makespan = simulator.Run(design);
var engine = Median(21, () => simulator.Run(design));
Console.WriteLine($"built-in engine: {engine * 1000:F1} ms a point");
if (!Shell.Has("opp_configfilepath"))
{
    Console.WriteLine("OMNeT++: skipped, as it is not on the PATH");
    return 0;
}

// The difference between six runs and one leaves out the program's start and the reading of its event files.
var project = OmnetProgram.Render(Experiment.From(design).Vary("repeat", Enumerable.Range(0, 6), (same, _) => same), scratch["project"]);
OmnetProgram.Make(project);
var omnet = (Median(3, () => OmnetProgram.Make(project, "run")) - Median(3, () => OmnetProgram.Make(project, "run", "RUNS=0"))) / 5;
var agrees = OmnetProgram.Scalars(project, 0)["monitor makespan"].Seconds == makespan;
Console.WriteLine($"OMNeT++: {omnet * 1000:F1} ms a point, {omnet / engine:F1} times as long; the makespans {(agrees ? "agree" : "DIFFER")}");
return agrees ? 0 : 1;

static double Median(int times, Action action) => Enumerable.Range(0, times).Select(_ =>
{
    var start = Stopwatch.GetTimestamp();
    action();
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
}).Order().ElementAt(times / 2);
