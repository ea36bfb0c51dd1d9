using System.Globalization;
using CompDse.Accuracy;

// docs/accuracy.md has the command line of each suite. A folder keeps the recordings and reruns, and what it has
// already is only predicted again.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
return args switch
{
    ["control", "--keep", var folder, .. var names] => ControlSuite.Run(names, folder),
    ["control", .. var names] => ControlSuite.Run(names, folder: null),
    ["recorded", "--keep", var folder, .. var names] => RunOn(names, systems => RecordedSuite.Run(systems, folder)),
    ["recorded", .. var names] => RunOn(names, systems => RecordedSuite.Run(systems, folder: null)),
    ["busy", .. var names] => RunOn(names, BusyMachineSuite.Run),
    _ => ShapesSuite.Run(folder: args.FirstOrDefault()),
};

static int RunOn(string[] names, Func<UnmodifiedSystem[], int> suite) =>
    UnmodifiedSystem.Choose(names) is { } systems ? suite(systems) : 2;
