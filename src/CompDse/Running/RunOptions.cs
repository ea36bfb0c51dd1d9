namespace CompDse;

/// <summary>How jobs are run and where their results go. A study program and the tool share these options.</summary>
internal sealed class RunOptions
{
    public static readonly RunOption[] Shared =
    [
        new("--jobs", "N", "The number of threads (default: one for each core).", (run, text) =>
            run.Jobs = Whole(text, 1, int.MaxValue)
        ),
        new("--json", null, "Print exact results as JSON in place of text."),
        new("--explain", null, "Split each point's critical path by cause, and the best one's by host and process."),
        new("--code", null, "Print the best point's design as C#."),
        new("--timeline", "FILE", "Write the best point's timeline, for Perfetto."),
        new("--point", "N", "The point for those three, counted from 0, in place of the best.", (run, text) =>
            run._point = Whole(text, 0, int.MaxValue)
        ),
        new("--report", "FILE", "Write an HTML report with charts."),
        new("--output", "DIR", "Write the results as JSON and CSV, to keep in git.") { Aliases = ["-o"] },
        new("--baseline", "PATH", "Fail if the results differ from those that --output wrote there."),
        new("--tolerance", "PERCENT", "How far they may differ (default: 0%).", (run, text) =>
            run.Tolerance = new(Ratio.Parse(text).AsFactor("a value"))
        ),
        new("--summary", "FILE", "Write the checks' outcome as Markdown."),
        new(
            "--checkpoint",
            "DIR",
            "Save progress here and keep it (default: in your user folder, until the run ends)."
        ),
        new(
            "--shard",
            "I/N",
            "Do only this share of the work, and save it in the --checkpoint or else the --output folder.",
            (run, text) => run.Shard = CompDse.Shard.Parse(text)
        ),
        new("--merge", "DIR", "Take the results from the shards below this folder.") { MayRepeat = true },
        new("--slurm", "N", "Run as a Slurm job array of N shards, wait for it, and merge.", (run, text) =>
            run.Slurm = Whole(text, 1, CompDse.Shard.MaxCount)
        ),
        new("--sbatch", "OPTION", "An option for sbatch, as in --sbatch=--partition=short.") { MayRepeat = true },
    ];

    /// <summary>The values of the options that were given, by the option's name. A flag has an empty text.</summary>
    private readonly Dictionary<string, List<string>> _given = [];

    private int? _point;

    /// <summary>The whole command line, which Slurm's tasks repeat.</summary>
    public required string[] Arguments { get; init; }

    public int? Jobs { get; private set; }

    public bool Json => Has("--json");

    public Details Details => new(Explains: Has("--explain"), ShowsCode: Has("--code"), _point);

    public string? Timeline => Text("--timeline");

    public string? Report => Text("--report");

    public string? Output => Text("--output");

    public string? Baseline => Text("--baseline");

    public Ratio Tolerance { get; private set; }

    public string? Summary => Text("--summary");

    public string? Checkpoint => Text("--checkpoint");

    public Shard? Shard { get; private set; }

    public List<string> Merge => Texts("--merge");

    /// <summary>The number of shards to run on Slurm, or null for a run on this machine.</summary>
    public int? Slurm { get; private set; }

    public List<string> Sbatch => Texts("--sbatch");

    /// <summary>A study's patterns for the names of the experiments to run.</summary>
    public List<string> Filters => Texts("--filter");

    /// <summary>The folder of a study's OMNeT++ projects, if those are run in place of the engine.</summary>
    public string? Omnet { get; set; }

    /// <summary>Reads a whole number within limits.</summary>
    public static int Whole(string text, int least, int most)
    {
        if (Numeral.TryCount(text, out var number) && number >= least && number <= most)
            return (int)number;

        var range = most < int.MaxValue ? $"from {least} to {most}" : $"from {least} up";
        throw new CompDseException(
            ErrorCode.Usage,
            $"'{text}' will not do. {Numeral.ExplainMarks(text)}Write a whole number {range}."
        );
    }

    /// <summary>Whether both paths were given and name the same place.</summary>
    public static bool AreSamePath(string? a, string? b) =>
        a is not null && b is not null && FullPath(a) == FullPath(b);

    public bool Has(string option) => _given.ContainsKey(option);

    /// <summary>The value of an option that cannot be repeated, or null if it was not given.</summary>
    public string? Text(string option) => Texts(option).LastOrDefault();

    public List<string> Texts(string option) => _given.GetValueOrDefault(option, []);

    /// <summary>Parses the value of an option, if it was given. An error names the option.</summary>
    public T? Read<T>(string option, Func<string, T> parse)
    {
        try
        {
            return Text(option) is { } text ? parse(text) : default;
        }
        catch (CompDseException error)
        {
            throw error.Within(option);
        }
    }

    public void Set(RunOption option, string text)
    {
        var isRepeated = !_given.TryAdd(option.Name, []);
        if (isRepeated && !option.MayRepeat && !option.IsFlag)
            throw new CompDseException(ErrorCode.Usage, $"{option.Name} is given twice. Keep one.");
        if (!option.IsFlag && text == "")
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"{option.Name} needs a value. Write it as {option.Name} {option.Value}."
            );
        }

        _given[option.Name].Add(text);
        try
        {
            option.Set?.Invoke(this, text);
        }
        catch (CompDseException error)
        {
            throw error.Within(option.Name);
        }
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
        RefuseOverwritingBaseline();
        RefuseSharedPaths();
    }

    /// <summary>Throws if an option is given together with one of the others.</summary>
    public void Excludes(string option, params string[] others)
    {
        if (Has(option) && others.FirstOrDefault(Has) is { } other)
            throw new CompDseException(ErrorCode.Usage, $"{option} and {other} do not go together. Leave one out.");
    }

    private static string FullPath(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    /// <summary>Throws if an option is given without any of the others.</summary>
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

    private void RefuseOverwritingBaseline()
    {
        if (Baseline is null)
            return;

        // The baseline may be the output folder itself, or a file in it.
        if (AreSamePath(Output, Baseline) || AreSamePath(Output, Path.GetDirectoryName(FullPath(Baseline))))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "--output would overwrite the baseline that it is compared with. Do one or the other."
            );
        }
    }

    private void RefuseSharedPaths()
    {
        var paths = new[] { Timeline, Report, Summary, Output }.OfType<string>();
        var shared = paths.GroupBy(FullPath).FirstOrDefault(group => group.Count() > 1);
        if (shared is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "two outputs would go here. Give each a path of its own.",
                new(shared.First())
            );
        }
    }
}
