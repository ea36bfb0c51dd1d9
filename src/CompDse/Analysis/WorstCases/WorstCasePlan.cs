namespace CompDse;

/// <summary>How the starting conditions of the runs are chosen.</summary>
public enum WorstCaseMethod
{
    /// <summary>
    /// Builds conditions along each reception's route, keeps the best for each, and improves those step by step.
    /// </summary>
    Default,

    /// <summary>
    /// One long run with all nodes starting at once and drifting clocks. It is as long as that many minimal runs, and
    /// gives quantiles.
    /// </summary>
    LongRun,

    /// <summary>Short runs, of a length that a pretest finds, with all nodes starting at once.</summary>
    Synchronised,

    /// <summary>Such runs, with the nodes starting within 0.1 ms.</summary>
    Uniform,

    /// <summary>Such runs, with the starts within one of five ranges that are each a tenth of the one before.</summary>
    Stratified,

    /// <summary>Stratified starts, and runs that end when every reception has had a message.</summary>
    Minimal,

    /// <summary>Minimal runs, with the starts chosen by NSGA-II.</summary>
    Nsga2,

    /// <summary>The same, and the order of frames too.</summary>
    Nsga2WithOrder,
}

/// <summary>All that decides a search's result.</summary>
internal sealed class WorstCasePlan
{
    /// <summary>As the command line spells the methods, in their order.</summary>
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

    private const int UsualRuns = 20_000,
        UsualRunsForEach = 20,
        UsualShortRuns = 500;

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
        Runs = runs
            ?? (
                time is not null ? int.MaxValue
                : HasShortRuns ? UsualShortRuns
                : Math.Max(UsualRuns, UsualRunsForEach * table.Receptions.Count)
            );
    }

    public FlowTable Table { get; }

    public WorstCaseMethod Method { get; }

    public int Runs { get; }

    public Duration? Time { get; }

    public int Seed { get; }

    public bool HasShortRuns =>
        Method is WorstCaseMethod.Synchronised or WorstCaseMethod.Uniform or WorstCaseMethod.Stratified;

    /// <summary>A hash of every input that affects the result. It names the search's checkpoints.</summary>
    public string Fingerprint()
    {
        using var digest = new Digest();
        var settings = FormattableString.Invariant($"{MethodNames[(int)Method]} {Runs} {Time} {Seed}");
        digest.AddLine([FlowFingerprint.Of(Table), settings]);
        return digest.Finish();
    }

    public UpperBound[] Bounds => field ??= UpperBounds.Of(Table);
}
