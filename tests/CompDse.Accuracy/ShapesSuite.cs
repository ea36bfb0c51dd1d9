using CompDse.Tests;

namespace CompDse.Accuracy;

/// <summary>
/// Traces the instrumented programs of shapes.c, and compares the predictions for several designs with real reruns.
/// </summary>
internal static class ShapesSuite
{
    private const double MeanTolerancePercent = 2;
    private const double WorstTolerancePercent = 5;

    private static readonly string[] Policies = ["fair", "fifo"];
    private static readonly string[] Shapes = ["pipeline", "request-reply", "fan-in", "timers"];
    private static readonly string[] NeededTools = ["cc", "lttng", "perf"];

    /// <param name="folder">The folder that keeps the recordings and reruns, or null for a temporary folder.</param>
    /// <returns>The exit code.</returns>
    public static int Run(string? folder)
    {
        using var scratch = new Scratch();
        var root = Directory.CreateDirectory(folder ?? scratch["runs"]).FullName;
        var subjects = Policies.SelectMany(policy => Shapes.Select(shape => new Subject(shape, policy, root))).ToList();

        var unmeasured = subjects.FindAll(subject => !subject.IsMeasured);
        if (unmeasured.Count > 0)
        {
            if (!Environment.IsPrivilegedProcess || Environment.ProcessorCount < 2 || !NeededTools.All(Shell.Has))
            {
                Console.Error.WriteLine(
                    "The suite needs root, two cores, and the packages that docs/instrumenting.md names."
                );
                return 2;
            }

            Measure(unmeasured, program: scratch["shapes"]);
        }

        return PrintTable(subjects) ? 0 : 1;
    }

    private static void Measure(List<Subject> subjects, string program)
    {
        var source = Repository.At("tests/CompDse.Accuracy/shapes.c");
        string[] options = ["-O2", "-Wall", "-Werror", "-I.", source, "ipc.c", "-llttng-ust", "-o", program];
        Shell.Run(Repository.At("samples/Recording"), "cc", options).Succeeded();

        foreach (var subject in subjects)
        {
            Console.Error.WriteLine($"Recording and rerunning {subject.Name}");
            subject.Measure(program);
        }
    }

    /// <returns>Whether the errors are within the tolerances.</returns>
    private static bool PrintTable(List<Subject> subjects)
    {
        Console.WriteLine(Prediction.Header);
        var predictions = new List<Prediction>();
        foreach (var subject in subjects)
        {
            foreach (var prediction in subject.Predict())
            {
                predictions.Add(prediction);
                Console.WriteLine(prediction.ToRow(subject.Name));
            }
        }

        var percentErrors = predictions.ConvertAll(prediction => 100 * Math.Abs(prediction.Error));
        var inRange = predictions.Sum(prediction => prediction.InRange);
        var reruns = predictions.Sum(prediction => prediction.Reruns.Count);
        Console.WriteLine($"\nMean error {percentErrors.Average():F1}%, worst {percentErrors.Max():F1}%.");
        Console.WriteLine($"{inRange} of {reruns} reruns lie in the predicted range.");
        return percentErrors.Average() <= MeanTolerancePercent && percentErrors.Max() <= WorstTolerancePercent;
    }
}
