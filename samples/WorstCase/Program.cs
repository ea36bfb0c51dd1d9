using WorstCaseSample;

// dotnet run -c Release --project samples/WorstCase -- [NETWORK] [the options of compdse wctt]
var name = args is [[not '-', ..] first, ..] ? first : "automotive";
if (SampleNetworks.All.TryGetValue(name, out var flows))
    return WorstCaseStudy.Run(flows, args is [[not '-', ..], ..] ? args[1..] : args);

Console.Error.WriteLine($"There is no network '{name}'. Choose {string.Join(", ", SampleNetworks.All.Keys)}.");
return 2;
