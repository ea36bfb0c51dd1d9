namespace CompDse;

/// <summary>An option of a command line. One without <paramref name="Value"/> is a flag.</summary>
internal sealed record RunOption(string Name, string? Value, string Help, Action<RunOptions, string> Set)
{
    public string[] Aliases { get; init; } = [];

    public bool MayRepeat { get; init; }
}

/// <summary>
/// How experiments are run and where their results go. A study program and the tool share these options.
/// </summary>
internal sealed class RunOptions
{
    public static readonly RunOption[] Shared =
    [
        new("--jobs", "N", "The number of threads (default: one for each core).", (run, text) =>
            run.Jobs = Whole(text, 1, int.MaxValue)
        ),
        new("--json", null, "Print exact results as JSON in place of text.", (run, _) => run.Json = true),
        new(
            "--explain",
            null,
            "Split each point's critical path by cause, and the best one's by host and process.",
            (run, _) => run.Details = run.Details with { Explains = true }
        ),
        new("--code", null, "Print the best point's design as C#.", (run, _) =>
            run.Details = run.Details with { ShowsCode = true }
        ),
        new("--timeline", "FILE", "Write the best point's timeline, for Perfetto.", (run, text) => run.Timeline = text),
        new("--point", "N", "The point for those three, counted from 0, in place of the best.", (run, text) =>
            run.Details = run.Details with { Point = Whole(text, 0, int.MaxValue) }
        ),
        new("--report", "FILE", "Write an HTML report with charts.", (run, text) => run.Report = text),
        new("--output", "DIR", "Write the results as JSON and CSV, to keep in git.", (run, text) => run.Output = text)
        {
            Aliases = ["-o"],
        },
        new("--baseline", "PATH", "Fail if the results differ from those that --output wrote there.", (run, text) =>
            run.Baseline = text
        ),
        new("--tolerance", "PERCENT", "How far they may differ (default: 0%).", (run, text) =>
            run.Tolerance = new(Ratio.Parse(text).AsFactor("a value"))
        ),
        new("--summary", "FILE", "Write the checks' outcome as Markdown.", (run, text) => run.Summary = text),
        new(
            "--checkpoint",
            "DIR",
            "Save progress here and keep it (default: in your user folder, until the run ends).",
            (run, text) => run.Checkpoint = text
        ),
        new(
            "--shard",
            "I/N",
            "Do only this share of the work, and save it in the --checkpoint or else the --output folder.",
            (run, text) => run.Shard = CompDse.Shard.Parse(text)
        ),
        new("--merge", "DIR", "Take the results from the shards below this folder.", (run, text) => run.Merge.Add(text))
        {
            MayRepeat = true,
        },
        new("--slurm", "N", "Run as a Slurm job array of N shards, wait for it, and merge.", (run, text) =>
            run.Slurm = Whole(text, 1, CompDse.Shard.Most)
        ),
        new("--sbatch", "OPTION", "An option for sbatch, as in --sbatch=--partition=short.", (run, text) =>
            run.Sbatch.Add(text)
        )
        {
            MayRepeat = true,
        },
    ];

    public static readonly RunOption Help = new("--help", null, "Show this text.", (_, _) => { }) { Aliases = ["-h"] };

    private readonly Dictionary<string, List<string>> _given = [];

    /// <summary>The whole command line, which Slurm's tasks repeat.</summary>
    public required string[] Arguments { get; init; }

    public int? Jobs { get; private set; }

    public bool Json { get; private set; }

    public Details Details { get; private set; }

    public string? Timeline { get; private set; }

    public string? Report { get; private set; }

    public string? Output { get; private set; }

    public string? Baseline { get; private set; }

    public Ratio Tolerance { get; private set; }

    public string? Summary { get; private set; }

    public string? Checkpoint { get; private set; }

    public Shard? Shard { get; private set; }

    public List<string> Merge { get; } = [];

    public int? Slurm { get; private set; }

    public List<string> Sbatch { get; } = [];

    /// <summary>A study's patterns for the names of the experiments to run.</summary>
    public List<string> Filters { get; } = [];

    /// <summary>The folder of a study's OMNeT++ projects, if those are run in place of the engine.</summary>
    public string? Omnet { get; set; }

    public static int Whole(string text, int least, int most)
    {
        if (Numeral.TryCount(text, out var number) && number >= least && number <= most)
            return (int)number;

        var range = most < int.MaxValue ? $"from {least} to {most}" : $"from {least} up";
        throw new CompDseException(
            ErrorCode.Usage,
            $"'{text}' will not do. {Numeral.Doubt(text)}Write a whole number {range}."
        );
    }

    /// <summary>For a user's program, which has no library for command lines.</summary>
    public static RunOptions Parse(string[] args, RunOption[] known)
    {
        // Slurm's tasks repeat the whole command line, of which the program may have passed on only a part.
        var options = new RunOptions { Arguments = Environment.GetCommandLineArgs()[1..] };
        var rest = new Queue<string>(args);
        while (rest.TryDequeue(out var word))
        {
            var parts = word.Split('=', 2);
            var name = parts[0];
            var option = Array.Find(known, each =>
                (each.Name == name || each.Aliases.Contains(name)) && (each.Value is not null || parts.Length == 1)
            ) ?? throw Spelling.Unknown("option", word, known.Select(each => each.Name), "--help lists them.");
            var takesNext =
                option.Value is not null
                && parts.Length == 1
                && rest.TryPeek(out var next)
                && !known.Any(each => each.Name == next);
            options.Set(option, takesNext ? rest.Dequeue() : parts.ElementAtOrDefault(1) ?? "");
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
                .. known.Select(option =>
                    $"  {$"{string.Join(", ", [.. option.Aliases, option.Name])} {option.Value}", -25}{option.Help}"
                ),
            ]
        );

    public bool Has(string option) => _given.ContainsKey(option);

    public List<string> Texts(string option) => _given.GetValueOrDefault(option, []);

    /// <summary>The value of an option that is given at most once. An error names the option.</summary>
    public T? Read<T>(string option, Func<string, T> read)
    {
        try
        {
            return Texts(option) is [.., var text] ? read(text) : default;
        }
        catch (CompDseException e)
        {
            throw e.Within(option);
        }
    }

    public void Set(RunOption option, string text)
    {
        if (!_given.TryAdd(option.Name, []) && option is { MayRepeat: false, Value: not null })
            throw new CompDseException(ErrorCode.Usage, $"{option.Name} is given twice. Keep one.");
        if (option.Value is not null && text == "")
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{option.Name} needs a value. Write it as {option.Name} {option.Value}."
            );
        }

        _given[option.Name].Add(text);
        Read(option.Name, _ =>
        {
            option.Set(this, text);
            return text;
        });
    }

    /// <summary>Refuses options that contradict each other or would do nothing.</summary>
    public void Check()
    {
        Needs("--tolerance", "--baseline");
        Needs("--sbatch", "--slurm");
        Needs("--point", "--explain", "--code", "--timeline");
        Needs("--shard", "--output", "--checkpoint");
        Excludes("--merge", "--shard", "--slurm", "--checkpoint");
        Excludes("--omnet", "--shard", "--slurm", "--merge", "--checkpoint");
        if (
            Output is not null
            && Baseline is not null
            && new[] { Baseline, Path.GetDirectoryName(Full(Baseline)) }.Any(path => Full(path ?? "/") == Full(Output))
        )
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "--output would overwrite the baseline that it is compared with. Do one or the other."
            );
        }
        if (
            new[] { Timeline, Report, Summary, Output }
                .OfType<string>()
                .GroupBy(Full)
                .FirstOrDefault(same => same.Count() > 1) is
            { } shared
        )
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "two outputs would go here. Give each a path of its own.",
                new(shared.First())
            );
        }

        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
    }

    private void Needs(string option, params string[] others)
    {
        if (Has(option) && !others.Any(Has))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{option} does nothing by itself. Add {string.Join(" or ", others)}."
            );
        }
    }

    public void Excludes(string option, params string[] others)
    {
        if (Has(option) && others.FirstOrDefault(Has) is { } other)
            throw new CompDseException(ErrorCode.Usage, $"{option} and {other} do not go together. Leave one out.");
    }
}
