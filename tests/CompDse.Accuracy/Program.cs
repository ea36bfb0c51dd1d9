using System.Globalization;
using CompDse.Accuracy;

// Usage: dotnet run -c Release --project tests/CompDse.Accuracy [FOLDER | recorded [--keep FOLDER] [SYSTEM...] | busy
// [SYSTEM...]] FOLDER keeps the recordings and reruns. What it has already is only predicted again.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["recorded", "--keep", var kept, .. var keptSystems])
    return UnmodifiedSystem.Choose(keptSystems) is { } chosen ? RecordedSuite.Run(chosen, kept) : 2;
if (args is ["recorded", .. var systems])
    return UnmodifiedSystem.Choose(systems) is { } chosen ? RecordedSuite.Run(chosen, folder: null) : 2;
if (args is ["busy", .. var names])
    return UnmodifiedSystem.Choose(names) is { } chosen ? BusyMachineSuite.Run(chosen) : 2;

return ShapesSuite.Run(folder: args.FirstOrDefault());
