using System.CommandLine;

namespace CompDse.Cli;

/// <summary>Options whose text the tool reads itself, so that an error names the option and gives a remedy.</summary>
internal static class TextOptions
{
    public static Option<string> AddSingle(this Command command, string name, string value, string help)
    {
        var option = new Option<string>(name) { Description = help, HelpName = value };
        command.Add(option);
        return option;
    }

    public static Option<string[]> AddRepeatable(this Command command, string name, string value, string help, params string[] aliases)
    {
        var option = new Option<string[]>(name, aliases) { Description = help, HelpName = value, Arity = ArgumentArity.OneOrMore };
        command.Add(option);
        return option;
    }

    public static T? Read<T>(this ParseResult parsed, Option<string> option, Func<string, T> read) =>
        parsed.GetValue(option) is { } text ? Within(option, () => read(text)) : default;

    /// <summary>Applies each of the option's values in turn.</summary>
    public static T Fold<T>(this ParseResult parsed, Option<string[]> option, T start, Func<T, string, T> apply) =>
        Within(option, () => (parsed.GetValue(option) ?? []).Aggregate(start, apply));

    private static T Within<T>(Option option, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (CompDseException e) when (e.File is null)
        {
            throw e.Within(option.Name);
        }
    }
}
