using System.CommandLine;

namespace CompDse.Cli;

/// <summary>Adds the options that the library describes to a command, and reads them back for the runner.</summary>
internal sealed class RunOptionSet
{
    private readonly OrderedDictionary<RunOption, Option> _options = [];

    public RunOptionSet(Command command, RunOption[] described)
    {
        foreach (var option in described)
        {
            _options.Add(option, Translate(option));
            command.Add(_options[option]);
        }
    }

    public RunOptions Read(ParseResult parsed)
    {
        var options = new RunOptions { Arguments = [.. parsed.Tokens.Select(token => token.Value)] };
        foreach (var (described, option) in _options)
        {
            foreach (var text in TextsOf(option, parsed))
                options.Set(described, text);
        }

        return options;
    }

    // Every option may be repeated here, since the library refuses a repeat with a better message.
    private static Option Translate(RunOption option)
    {
        if (option.IsFlag)
            return new Option<bool>(option.Name, option.Aliases) { Description = option.Help };

        return new Option<string[]>(option.Name, option.Aliases)
        {
            Description = option.Help,
            HelpName = option.Value,
            Arity = ArgumentArity.OneOrMore,
        };
    }

    /// <summary>The values that were given for an option. A flag that was given has one empty text.</summary>
    private static string[] TextsOf(Option option, ParseResult parsed)
    {
        if (option is Option<bool> flag)
            return parsed.GetValue(flag) ? [""] : [];
        return parsed.GetValue((Option<string[]>)option) ?? [];
    }
}
