using System.CommandLine;
using System.CommandLine.Help;
using CompDse.Traces;
using TokenType = System.CommandLine.Parsing.TokenType;

namespace CompDse.Cli;

/// <summary>The <c>compdse</c> command line, and the arguments and the output that its commands share.</summary>
internal static class Tool
{
    private const string Description = """
        Derives a model of a distributed system from its traces, and answers what-ifs about cores, clocks, networks and mappings.
        Results go to standard output, warnings to standard error. The exit code is 0, 1 for a failed requirement, or 2 for bad input.
        """;

    /// <returns>The exit code.</returns>
    public static int Run(string[] args, TextWriter output, TextWriter errors) =>
        Failure.Guard(errors, () => Invoke(args, output, errors));

    public static Argument<string> PathArgument(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        argument.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
                result.AddError($"The path {name} is empty.");
        });
        return argument;
    }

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

    public static ReadProgress Progress(this ParseResult parsed) => new(parsed.InvocationConfiguration.Error.WriteLine);

    public static void Warn(this ParseResult parsed, IEnumerable<Problem> warnings)
    {
        foreach (var warning in warnings)
            parsed.InvocationConfiguration.Error.WriteLine(warning.AsWarning());
    }

    private static int Invoke(string[] args, TextWriter output, TextWriter errors)
    {
        // Without response files, a name may begin with '@'.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = CreateRootCommand().Parse(args.Length == 0 ? ["--help"] : args, parsing);
        if (parsed.Errors.Count > 0)
            throw UsageError(parsed);

        var invocation = new InvocationConfiguration
        {
            Output = output,
            Error = errors,
            EnableDefaultExceptionHandler = false,
        };
        return parsed.Invoke(invocation);
    }

    private static Command CreateRootCommand() =>
        new("compdse", Description)
        {
            new HelpOption(),
            new VersionOption(),
            NewCommand.Create(),
            RecordCommand.Create(),
            DeriveCommand.Create(),
            InspectCommand.Create(),
            SimulateCommand.Create(),
            SearchCommand.Create(),
            TimingCommand.Create(),
            ValidateCommand.Create(),
            OmnetCommand.Create(),
            NetworkCommand.Create(),
            WcttCommand.Create(),
        };

    /// <summary>The parser's first error, unless a misspelt command or option is the likely cause.</summary>
    private static CompDseException UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var commandPath = TokensOf(parsed, TokenType.Command).Prepend("compdse");
        var help = $"See '{string.Join(' ', commandPath)} --help'.";

        var unmatched = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : "";
        var looksLikeCommand = unmatched.Length > 0 && !unmatched.StartsWith('-');
        if (looksLikeCommand && command.Subcommands.Count > 0)
            return Spelling.Unknown("command", unmatched, command.Subcommands.Select(known => known.Name), help);

        // The parser takes an unknown option for an argument.
        var arguments = TokensOf(parsed, TokenType.Argument);
        var strayOption = arguments.FirstOrDefault(argument => argument.StartsWith("--", StringComparison.Ordinal));
        var options = command.Options.Select(option => option.Name).ToList();
        if (strayOption is not null && !options.Contains(strayOption))
            return Spelling.Unknown("option", strayOption, options, help);

        return new(ErrorCode.Usage, $"{parsed.Errors[0].Message} {help}");
    }

    private static IEnumerable<string> TokensOf(ParseResult parsed, TokenType type) =>
        parsed.Tokens.Where(token => token.Type == type).Select(token => token.Value);
}
