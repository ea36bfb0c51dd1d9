using System.Globalization;
using CompDse.Accuracy;
using CompDse.Tests;

// Usage: dotnet run -c Release --project tests/CompDse.Accuracy [FOLDER | recorded [SYSTEM...] | busy [SYSTEM...]]
// FOLDER keeps the recordings and reruns. What it has already is only predicted again.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["recorded", .. var systems])
    return UnmodifiedSystem.Choose(systems) is { } chosen ? RecordedSuite.Run(chosen) : 2;
if (args is ["busy", .. var names])
    return UnmodifiedSystem.Choose(names) is { } chosen ? BusyMachineSuite.Run(chosen) : 2;

using var scratch = new Scratch();
var root = Directory.CreateDirectory(args.Length > 0 ? args[0] : scratch["runs"]).FullName;
var subjects = (
    from policy in (string[])["fair", "fifo"]
    from shape in (string[])["pipeline", "request-reply", "fan-in", "timers"]
    select new Subject(shape, policy, root)
).ToList();

if (subjects.FindAll(subject => !subject.IsMeasured) is { Count: > 0 } unmeasured)
{
    if (
        !Environment.IsPrivilegedProcess
        || Environment.ProcessorCount < 2
        || !Array.TrueForAll(["cc", "lttng", "perf"], Shell.Has)
    )
    {
        Console.Error.WriteLine("The suite needs root, two cores, and the packages that docs/instrumenting.md names.");
        return 2;
    }

    var source = Repository.At("tests/CompDse.Accuracy/shapes.c");
    Shell
        .Run(
            Repository.At("samples/Recording"),
            "cc",
            "-O2",
            "-Wall",
            "-Werror",
            "-I.",
            source,
            "ipc.c",
            "-llttng-ust",
            "-o",
            scratch["shapes"]
        )
        .Succeeded();
    foreach (var subject in unmeasured)
    {
        Console.Error.WriteLine($"Recording and rerunning {subject.Name}");
        subject.Measure(scratch["shapes"]);
    }
}

Console.WriteLine(Prediction.Header);
var errors = new List<double>();
foreach (var subject in subjects)
{
    foreach (var row in subject.Predict())
    {
        errors.Add(Math.Abs(row.Error));
        Console.WriteLine(row.Row(subject.Name));
    }
}

Console.WriteLine($"\nMean error {errors.Average():F1}%, worst {errors.Max():F1}%.");
return errors.Average() <= 3 && errors.Max() <= 6 ? 0 : 1;
