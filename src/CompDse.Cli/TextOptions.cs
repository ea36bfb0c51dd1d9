using System.CommandLine;

namespace CompDse.Cli;

/// <summary>Options whose text the tool reads itself, so that an error names the option and gives a remedy.</summary>
internal static class TextOptions
{
    public static Option<string> AddSingle(
        this Command command,
        string name,
        string value,
        string help,
        params string[] aliases
    )
    {
        var option = new Option<string>(name, aliases) { Description = help, HelpName = value };
        command.Add(option);
        return option;
    }

    public static Option<string> AddRequired(this Command command, string name, string value, string help)
    {
        var option = command.AddSingle(name, value, help);
        option.Required = true;
        return option;
    }

    public static Option<string> AddSeed(this Command command) =>
        command.AddSingle("--seed", "S", "The same seed gives the same result (default: 1).");

    public static Option<string[]> AddRepeatable(
        this Command command,
        string name,
        string value,
        string help,
        params string[] aliases
    )
    {
        var option = new Option<string[]>(name, aliases)
        {
            Description = help,
            HelpName = value,
            Arity = ArgumentArity.OneOrMore,
        };
        command.Add(option);
        return option;
    }

    public static T? Read<T>(this ParseResult parsed, Option<string> option, Func<string, T> read) =>
        parsed.GetValue(option) is { } text ? Within(option, () => read(text)) : default;

    public static int Seed(this ParseResult parsed, Option<string> option) =>
        parsed.Read(option, text => (int?)RunOptions.Whole(text, int.MinValue, int.MaxValue)) ?? 1;

    public static Duration Time(string text) => new(UnitScale.Time.Parse(text));

    public static DataRate Rate(string text) => new(UnitScale.Rate.Parse(text));

    public static DataSize Size(string text) => new(UnitScale.Size.Parse(text, usualUnit: "B"));

    public static Ratio Share(string text) =>
        text.Contains('%', StringComparison.Ordinal) ? Ratio.Parse(text) : new(Measures.Number(text));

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
