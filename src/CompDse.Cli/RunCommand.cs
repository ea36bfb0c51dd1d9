using System.CommandLine;

namespace CompDse.Cli;

/// <summary>
/// What <c>simulate</c> and <c>search</c> share: the model, its what-ifs and measures, and a study's options for
/// running.
/// </summary>
internal static class RunCommand
{
    /// <param name="command">With its own options.</param>
    /// <param name="isSearch">Whether the modes are summed over in place of being an axis.</param>
    /// <param name="complete">Adds what those options say to the experiment.</param>
    public static Command Create(
        Command command,
        bool isSearch,
        Func<ParseResult, Experiment, Measures, Experiment> complete
    )
    {
        var whatIfs = new WhatIfs(command);
        var measures = new MeasureOptions(command);
        var read = command.AddAll(RunOptions.Shared);
        command.SetAction(parsed =>
        {
            var options = read(parsed);
            var (experiment, modes) = isSearch ? whatIfs.ReadForSearch(parsed) : (whatIfs.Read(parsed), []);
            var named = measures.Read(parsed, experiment.Base, modes);
            experiment = measures.AddTo(complete(parsed, experiment, named), parsed, named);
            return new Runner(
                options,
                parsed.InvocationConfiguration.Output,
                parsed.InvocationConfiguration.Error
            ).Run([new(experiment)]);
        });
        return command;
    }

    /// <summary>Adds options that the library describes, and gives what reads them.</summary>
    public static Func<ParseResult, RunOptions> AddAll(this Command command, RunOption[] known)
    {
        var pairs = Array.ConvertAll(known, option => (Ours: option, Theirs: Translate(option)));
        foreach (var (_, option) in pairs)
            command.Add(option);

        return parsed =>
        {
            var options = new RunOptions { Arguments = [.. parsed.Tokens.Select(token => token.Value)] };
            foreach (var (ours, theirs) in pairs)
            {
                foreach (
                    var text in theirs is Option<bool> flag
                        ? (parsed.GetValue(flag) ? [""] : [])
                        : parsed.GetValue((Option<string[]>)theirs) ?? []
                )
                {
                    options.Set(ours, text);
                }
            }

            return options;
        };
    }

    private static Option Translate(RunOption option) =>
        option.Value is null
            ? new Option<bool>(option.Name, option.Aliases) { Description = option.Help }
            : new Option<string[]>(option.Name, option.Aliases)
            {
                Description = option.Help,
                HelpName = option.Value,
                Arity = ArgumentArity.OneOrMore,
            };
}
