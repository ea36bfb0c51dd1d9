using WorstCaseSample;

// dotnet run -c Release --project samples/WorstCase -- [the options of a study]
// dotnet run -c Release --project samples/WorstCase -- NETWORK [the options of compdse wctt]
var namesNetwork = args.Length > 0 && !args[0].StartsWith('-');
if (!namesNetwork)
    return Study.Run(args);

if (SampleNetworks.All.TryGetValue(args[0], out var flows))
    return WorstCaseStudy.Run(flows, args[1..]);

Console.Error.WriteLine($"There is no network '{args[0]}'. Choose {string.Join(", ", SampleNetworks.All.Keys)}.");
return 2;
