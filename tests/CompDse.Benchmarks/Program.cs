using System.Globalization;
using CompDse.Benchmarks;

// Usage: dotnet run -c Release --project tests/CompDse.Benchmarks [--traces FOLDER] [PART...]
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is [RealFederate.Word, .. var settings])
    return RealFederate.Run(settings);

var (traces, chosen) = args is ["--traces", var folder, .. var rest] ? (Path.GetFullPath(folder), rest) : (null, args);
var parts = new OrderedDictionary<string, Action<Bench>>
{
    ["peers"] = Peers.Measure,
    ["sweep"] = Sweeps.Measure,
    ["tool"] = CommandLine.Measure,
    ["scaling"] = Scaling.Measure,
    ["build"] = Builds.Measure,
    ["spaces"] = Searches.OfKnownSpaces,
    ["search"] = Searches.OfTheScanner,
    ["networks"] = NetworkModels.Measure,
    ["methods"] = _ => WorstCaseMethods.Compare(),
    ["overheads"] = _ => WorstCaseMethods.Overheads(),
    ["federation"] = _ => Federations.Measure(),
};
if (chosen.Except(parts.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no part '{unknown}'. Choose among {string.Join(", ", parts.Keys)}, or none for all."
    );
    return 2;
}

using var bench = new Bench(traces);
Console.WriteLine("| what | target | measured | from |\n|---|--:|--:|---|");
foreach (var (_, measure) in parts.Where(part => chosen.Length == 0 || chosen.Contains(part.Key)))
    measure(bench);
return 0;
