namespace CompDse.Recorder;

/// <summary>
/// Records several times in a row. The runs show how much a program varies, so a run that ends in another way than
/// the first is left out, and ends the series.
/// </summary>
/// <param name="first">The folder of the first run.</param>
/// <param name="runs">The number of runs.</param>
/// <param name="errors">Where warnings and summaries go.</param>
internal sealed class RecordingSeries(RunFolder first, int runs, TextWriter errors)
{
    public const int MostRuns = 1000;

    /// <returns>The exit code of the last run that was made.</returns>
    public int Run(Recording recording)
    {
        recording.CheckPreconditions();
        var folders = Enumerable.Range(1, runs).Select(run => first with { Run = run }).ToList();
        folders.ForEach(folder => folder.RequireWritable());

        using var requests = new StopRequests();
        var firstRun = recording.Run(requests);
        first.Replace(firstRun.Files());
        Report(first, firstRun, first.RemoveFurtherRuns());

        var usualEnd = firstRun.End;
        foreach (var folder in folders.Skip(1))
        {
            if (requests.First.IsCompleted)
                return Stop(usualEnd, kept: folder.Run - 1, "the series was interrupted");

            if (usualEnd.IsFinal)
                return Stop(usualEnd, kept: 1, "the programs have ended");

            var run = recording.Run(requests);
            if (FindDifference(run.End, usualEnd) is { } difference)
                return Stop(run.End, kept: folder.Run - 1, $"run {folder.Run} is left out, as it {difference}");

            folder.Replace(run.Files());
            Report(folder, run, []);
        }

        return usualEnd.ExitCode;
    }

    private static string? FindDifference(CommandEnd end, CommandEnd usual)
    {
        if (end.WasInterrupted)
            return "was interrupted";
        if (end.IsFinal || end.IsCut != usual.IsCut)
            return end.IsFinal || !end.IsCut ? "ended before its duration" : "was cut short, unlike the first";
        if (end.ExitCode != usual.ExitCode)
            return $"ended with exit code {end.ExitCode} and the first with {usual.ExitCode}";
        return null;
    }

    private int Stop(CommandEnd end, int kept, string reason)
    {
        var message = $"{reason}. The traces have {kept} of {runs} runs.";
        errors.WriteLine(new Problem(ErrorCode.Recording, message, new(first.Traces)).AsWarning());
        return end.ExitCode;
    }

    private void Report(RunFolder folder, RecordedHost host, List<Problem> furtherWarnings)
    {
        foreach (var warning in host.Problems(new(folder.Path)).Concat(furtherWarnings))
            errors.WriteLine(warning.AsWarning());
        errors.WriteLine(Problem.Printable($"{folder.Path}: {host.Summary()}"));
    }
}
