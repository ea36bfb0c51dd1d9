namespace CompDse;

/// <summary>Reads the command line of a user's program, which has no library for command lines.</summary>
internal static class StudyCommandLine
{
    public static readonly RunOption Help = new("--help", null, "Show this text.") { Aliases = ["-h"] };

    /// <summary>The width of the column of options in the help.</summary>
    private const int OptionWidth = 25;

    public static RunOptions Parse(string[] args, RunOption[] known)
    {
        // Slurm's tasks repeat the whole command line, of which the program may have passed on only a part.
        var options = new RunOptions { Arguments = Environment.GetCommandLineArgs()[1..] };
        var words = new Queue<string>(args);
        while (words.TryDequeue(out var word))
        {
            var parts = word.Split('=', 2);
            var attachedValue = parts.ElementAtOrDefault(1);
            var option = Array.Find(known, option => option.Name == parts[0] || option.Aliases.Contains(parts[0]));
            if (option is null || (option.IsFlag && attachedValue is not null))
                throw Spelling.Unknown("option", word, known.Select(option => option.Name), "--help lists them.");

            options.Set(option, option.IsFlag ? "" : attachedValue ?? TakeValue(words, known));
        }

        return options;
    }

    public static string Usage(string purpose, RunOption[] known) =>
        string.Join(
            Environment.NewLine,
            [
                purpose,
                "The exit code is 0, 1 for a failed check, or 2 for bad input.",
                "",
                "Options:",
                .. known.Select(HelpLine),
            ]
        );

    /// <summary>
    /// Takes the next word as a value. It gives an empty text if there is none, or if the word is an option.
    /// </summary>
    private static string TakeValue(Queue<string> words, RunOption[] known)
    {
        var hasValue = words.TryPeek(out var next) && !known.Any(option => option.Name == next);
        return hasValue ? words.Dequeue() : "";
    }

    private static string HelpLine(RunOption option)
    {
        var form = $"{string.Join(", ", [.. option.Aliases, option.Name])} {option.Value}";
        return $"  {form.PadRight(OptionWidth)}{option.Help}";
    }
}
