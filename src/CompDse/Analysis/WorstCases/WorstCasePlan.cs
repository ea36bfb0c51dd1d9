namespace CompDse;

/// <summary>The inputs that decide the result of a worst-case search.</summary>
internal sealed class WorstCasePlan
{
    /// <summary>The value of <see cref="Runs"/> if only time limits the search.</summary>
    public const int UnlimitedRuns = int.MaxValue;

    /// <summary>The command line's name for each <see cref="WorstCaseMethod"/>, in the order of the values.</summary>
    public static readonly string[] MethodNames =
    [
        "default",
        "long",
        "synchronised",
        "uniform",
        "stratified",
        "minimal",
        "nsga2",
        "nsga2-order",
    ];

    private const int DefaultRuns = 20_000;
    private const int DefaultRunsPerReception = 20;

    /// <summary>A short run takes many times as long as a minimal one, so fewer are made.</summary>
    private const int DefaultShortRuns = 500;

    public WorstCasePlan(FlowTable table, WorstCaseMethod method, int? runs, Duration? time, int seed)
    {
        if (runs < 1 || time <= Duration.Zero || !Enum.IsDefined(method))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "a search cannot have that budget or method. Give it at least one run, or a time above zero."
            );
        }

        Table = table;
        Method = method;
        Time = time;
        Seed = seed;
        Runs = runs ?? ChooseDefaultRuns();
    }

    public FlowTable Table { get; }

    public WorstCaseMethod Method { get; }

    /// <summary>The most runs of all islands together.</summary>
    public int Runs { get; }

    /// <summary>The real time after which no further runs are begun, or null if there is no such limit.</summary>
    public Duration? Time { get; }

    public int Seed { get; }

    /// <summary>Whether the method's runs have the length <see cref="ConditionsSampler.ShortLength"/>.</summary>
    public bool HasShortRuns =>
        Method is WorstCaseMethod.Synchronised or WorstCaseMethod.Uniform or WorstCaseMethod.Stratified;

    /// <summary>The upper bound of each reception.</summary>
    public UpperBound[] Bounds => field ??= UpperBounds.Of(Table);

    /// <summary>A hash of every input that affects the result. It names the search's checkpoints.</summary>
    public string Fingerprint()
    {
        using var digest = new Digest();
        var settings = FormattableString.Invariant($"{MethodNames[(int)Method]} {Runs} {Time} {Seed}");
        digest.AddLine([FlowFingerprint.Of(Table), settings]);
        return digest.Finish();
    }

    private int ChooseDefaultRuns()
    {
        if (Time is not null)
            return UnlimitedRuns;
        if (HasShortRuns)
            return DefaultShortRuns;

        return Math.Max(DefaultRuns, DefaultRunsPerReception * Table.Receptions.Count);
    }
}
