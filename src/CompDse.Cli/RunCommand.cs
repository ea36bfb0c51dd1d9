using System.CommandLine;

namespace CompDse.Cli;

/// <summary>
/// What <c>simulate</c> and <c>search</c> share: the model, its what-ifs and measures, and a study's options for
/// running.
/// </summary>
internal static class RunCommand
{
    /// <param name="command">The command, with its own options.</param>
    /// <param name="isSearch">Whether the modes are summed over in place of being an axis.</param>
    /// <param name="complete">Adds what the command's own options say to the experiment.</param>
    public static Command Create(
        Command command,
        bool isSearch,
        Func<ParseResult, Experiment, Measures, Experiment> complete
    )
    {
        var whatIfs = new WhatIfs(command);
        var measureOptions = new MeasureOptions(command);
        var runOptions = new RunOptionSet(command, RunOptions.Shared);
        command.SetAction(parsed =>
        {
            var options = runOptions.Read(parsed);
            var (experiment, modes) = isSearch ? whatIfs.ReadForSearch(parsed) : (whatIfs.Read(parsed), []);
            var measures = measureOptions.Read(parsed, experiment.Base, modes);
            experiment = complete(parsed, experiment, measures);
            experiment = measureOptions.AddTo(experiment, parsed, measures);
            return parsed.Run(new ExperimentJob(experiment, options), options);
        });
        return command;
    }

    /// <summary>Gives the one job of a command line to the runner.</summary>
    /// <returns>The exit code.</returns>
    public static int Run(this ParseResult parsed, IJob job, RunOptions options)
    {
        var streams = parsed.InvocationConfiguration;
        return new Runner(options, streams.Output, streams.Error).Run([job]);
    }
}
