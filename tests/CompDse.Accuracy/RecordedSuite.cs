using CompDse.Tests;
using static CompDse.Accuracy.Figures;

namespace CompDse.Accuracy;

/// <summary>
/// Records unmodified systems on one core and on two, and compares each prediction for the other number with a rerun.
/// </summary>
internal static class RecordedSuite
{
    /// <param name="systems">The systems.</param>
    /// <param name="folder">The folder that keeps the recordings and reruns, or null for a temporary folder.</param>
    /// <returns>The exit code.</returns>
    public static int Run(UnmodifiedSystem[] systems, string? folder)
    {
        using var scratch = new Scratch();
        var root = Directory.CreateDirectory(folder ?? scratch["runs"]).FullName;
        var subjects = Array.ConvertAll(systems, system => new RecordedSubject(system, root));
        foreach (var subject in subjects.Where(subject => !subject.IsMeasured))
        {
            Console.Error.WriteLine($"Recording and rerunning {subject.Name}");
            subject.Measure();
        }

        Console.WriteLine(
            "| system | cores | rerun | predicted | error | single rounds | in range | work | slowed by | in the model "
                + "| the tool adds |"
        );
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        var rowsBySystem = Array.ConvertAll(subjects, PrintRows);
        var rows = rowsBySystem.SelectMany(ofSystem => ofSystem).ToList();
        var reruns = rows.Count * RecordedSubject.Rounds;
        Console.WriteLine($"\n{rows.Sum(row => row.InRange)} of {reruns} reruns lie in the predicted range.");

        var areMet = systems.Zip(rowsBySystem, (system, ofSystem) =>
            ofSystem.All(row => Math.Abs(row.Error) <= system.Tolerance)
        );
        return areMet.Contains(false) ? 1 : 0;
    }

    private static Outcome[] PrintRows(RecordedSubject subject)
    {
        var onOne = subject.Read(cores: 1);
        var onTwo = subject.Read(cores: 2);
        return [PrintRow(subject.Name, onTwo, onOne), PrintRow(subject.Name, onOne, onTwo)];
    }

    /// <summary>
    /// Prints how well the recordings on one number of cores predict the reruns on the other number. The machine's
    /// speed drifts, so each recording is compared with the reruns of its own round.
    /// </summary>
    private static Outcome PrintRow(string name, RecordedSubject.Trials traced, RecordedSubject.Trials other)
    {
        var predicted = traced.Predict(other.Cores);
        var errors = Excesses(predicted, other.Reruns);
        var reruns = other.Reruns.Select(seconds => seconds.Seconds);
        var inRange = traced.Runs.CountInRange(design => UnmodifiedSystem.OnCores(design, other.Cores), reruns);
        var toolTimes = traced.WithTool.Zip(traced.Traced, (withTool, command) => withTool - command);

        Console.WriteLine(
            Row(
                name,
                $"{traced.Cores} to {other.Cores}",
                $"{Median(other.Reruns):F2} s",
                $"{Median(predicted):F2} s",
                Percent(Median(errors)),
                $"{Percent(errors.Min())} to {Percent(errors.Max())}",
                $"{inRange} of {errors.Count}",
                Percent(Median(Excesses(traced.Work, other.Work))),
                Percent(Median(Excesses(traced.Traced, traced.Reruns))),
                Percent(Median(Excesses(traced.Predict(traced.Cores), traced.Reruns))),
                $"{Median(toolTimes):F1} s"
            )
        );
        return new(Median(errors), inRange);
    }

    /// <summary>The share by which each round's value exceeds that round's reference.</summary>
    private static List<double> Excesses(IEnumerable<double> values, IEnumerable<double> references) =>
        [.. values.Zip(references, (value, reference) => (value / reference) - 1)];

    /// <summary>The median error of a row, and how many of its reruns lie in the predicted range.</summary>
    private sealed record Outcome(double Error, int InRange);
}
