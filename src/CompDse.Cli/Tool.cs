using System.CommandLine;
using System.CommandLine.Help;

namespace CompDse.Cli;

/// <summary>The <c>compdse</c> command line.</summary>
internal static class Tool
{
    private const string Description = """
        Derives a model of a distributed system from its traces, and answers what-ifs about cores, clocks, networks and mappings.
        Results go to standard output, warnings to standard error. The exit code is 0, 1 for a failed requirement, or 2 for bad input.
        """;

    public static int Run(string[] args, TextWriter output, TextWriter errors) => Failure.Guard(errors, () =>
        {
            var root = new Command("compdse", Description)
            {
                new HelpOption(),
                new VersionOption(),
                NewCommand.Create(),
                RecordCommand.Create(),
                DeriveCommand.Create(),
                InspectCommand.Create(),
                SimulateCommand.Create(),
                SearchCommand.Create(),
                ValidateCommand.Create(),
                OmnetCommand.Create(),
                NetworkCommand.Create(),
                WcttCommand.Create(),
            };

            // Without response files, a name may begin with '@'.
            var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw UsageError(parsed);
            return parsed.Invoke(
                new()
                {
                    Output = output,
                    Error = errors,
                    EnableDefaultExceptionHandler = false,
                }
            );
        });

    public static Argument<string> PathArgument(string name, string description) =>
        NotEmpty(new(name) { Description = description });

    public static Option<string> OutputOption(string name, string description)
    {
        var option = new Option<string>("--output", "-o")
        {
            Description = description,
            HelpName = name,
            Required = true,
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
                result.AddError("The path after --output is empty.");
        });
        return option;
    }

    public static Option<bool> JsonOption() => new("--json") { Description = "Print JSON in place of text." };

    public static void Print(this ParseResult parsed, string text) =>
        parsed.InvocationConfiguration.Output.WriteLine(text.TrimEnd());

    public static void Warn(this ParseResult parsed, IEnumerable<Problem> warnings)
    {
        foreach (var warning in warnings)
            parsed.InvocationConfiguration.Error.WriteLine(warning.AsWarning());
    }

    private static Argument<string> NotEmpty(Argument<string> argument)
    {
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
                result.AddError($"The path {argument.Name} is empty.");
        });
        return argument;
    }

    private static CompDseException UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var path = parsed
            .Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Command)
            .Select(token => token.Value);
        var help = $"See '{string.Join(' ', path.Prepend("compdse"))} --help'.";
        var options = command.Options.Select(option => option.Name).ToList();
        var stray = parsed.Tokens.FirstOrDefault(token =>
            token.Value.StartsWith("--", StringComparison.Ordinal)
            && token.Type == System.CommandLine.Parsing.TokenType.Argument
        );
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [[not '-', ..] name, ..])
            return Spelling.Unknown("command", name, command.Subcommands.Select(known => known.Name), help);
        return stray is not null && !options.Contains(stray.Value)
            ? Spelling.Unknown("option", stray.Value, options, help)
            : new(ErrorCode.Usage, $"{parsed.Errors[0].Message} {help}");
    }
}
