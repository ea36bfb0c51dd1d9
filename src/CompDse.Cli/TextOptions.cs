using System.CommandLine;

namespace CompDse.Cli;

/// <summary>Options whose text the tool reads itself, so that an error names the option and gives a remedy.</summary>
internal static class TextOptions
{
    private const int DefaultSeed = 1;

    public static Option<string> AddSingle(
        this Command command,
        string name,
        string valueName,
        string help,
        params string[] aliases
    )
    {
        var option = new Option<string>(name, aliases) { Description = help, HelpName = valueName };
        command.Add(option);
        return option;
    }

    public static Option<string> AddRequired(this Command command, string name, string valueName, string help)
    {
        var option = command.AddSingle(name, valueName, help);
        option.Required = true;
        return option;
    }

    public static Option<string> AddSeed(this Command command) =>
        command.AddSingle("--seed", "S", $"The same seed gives the same result (default: {DefaultSeed}).");

    public static Option<string[]> AddRepeatable(
        this Command command,
        string name,
        string valueName,
        string help,
        params string[] aliases
    )
    {
        var option = new Option<string[]>(name, aliases)
        {
            Description = help,
            HelpName = valueName,
            Arity = ArgumentArity.OneOrMore,
        };
        command.Add(option);
        return option;
    }

    /// <summary>Reads an option's value. An option that was not given has the default of its type.</summary>
    public static T? Read<T>(this ParseResult parsed, Option<string> option, Func<string, T> read)
    {
        if (parsed.GetValue(option) is not { } text)
            return default;
        return NameOptionInErrors(option, () => read(text));
    }

    public static int Seed(this ParseResult parsed, Option<string> option) =>
        parsed.Read<int?>(option, text => RunOptions.Whole(text, int.MinValue, int.MaxValue)) ?? DefaultSeed;

    public static Duration Time(string text) => new(UnitScale.Time.Parse(text));

    public static DataRate Rate(string text) => new(UnitScale.Rate.Parse(text));

    public static DataSize Size(string text) => new(UnitScale.Size.Parse(text, usualUnit: "B"));

    /// <summary>Reads a percentage such as <c>25%</c>, or a fraction such as <c>0.25</c>.</summary>
    public static Ratio Share(string text) =>
        text.Contains('%', StringComparison.Ordinal) ? Ratio.Parse(text) : new(Measures.Number(text));

    /// <summary>Applies each of the option's values in turn, each to the result of the value before.</summary>
    public static T Fold<T>(this ParseResult parsed, Option<string[]> option, T start, Func<T, string, T> apply)
    {
        var result = start;
        foreach (var text in parsed.GetValue(option) ?? [])
            result = NameOptionInErrors(option, () => apply(result, text));
        return result;
    }

    /// <summary>An error that names a file has its place already, and is left as it is.</summary>
    private static T NameOptionInErrors<T>(Option option, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (CompDseException error) when (error.File is null)
        {
            throw error.Within(option.Name);
        }
    }
}
