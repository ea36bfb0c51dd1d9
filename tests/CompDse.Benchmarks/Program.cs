using System.Globalization;
using CompDse.Benchmarks;

// Usage: dotnet run -c Release --project tests/CompDse.Benchmarks [--traces FOLDER] [PART...]
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is [RealFederate.Option, ..])
    return RealFederate.Run(args[1..]);

string? traces = null;
var chosenParts = args;
if (args is ["--traces", var folder, ..])
{
    traces = Path.GetFullPath(folder);
    chosenParts = args[2..];
}

var parts = new OrderedDictionary<string, Action<Bench>>
{
    ["peers"] = Peers.Measure,
    ["sweep"] = Sweeps.Measure,
    ["tasks"] = Tasks.Measure,
    ["tool"] = CommandLine.Measure,
    ["scaling"] = Scaling.Measure,
    ["build"] = Builds.Measure,
    ["spaces"] = Searches.MeasureKnownSpaces,
    ["search"] = Searches.MeasureScanner,
    ["networks"] = NetworkModels.Measure,
    ["methods"] = _ => WorstCaseMethods.Measure(),
    ["overheads"] = _ => WorstCaseOverheads.Measure(),
    ["federation"] = _ => Federations.Measure(),
};
if (chosenParts.Except(parts.Keys).FirstOrDefault() is { } unknownPart)
{
    var partNames = string.Join(", ", parts.Keys);
    Console.Error.WriteLine($"There is no part '{unknownPart}'. Choose among {partNames}, or none for all.");
    return 2;
}

using var bench = new Bench(traces);
BenchmarkTable.WriteHeader();
foreach (var (name, measure) in parts)
{
    if (chosenParts.Length == 0 || chosenParts.Contains(name))
        measure(bench);
}

return 0;
