namespace CompDse;

/// <summary>The options of <c>compdse wctt</c> and of <c>WorstCaseStudy</c> beyond those of every run.</summary>
internal sealed class WorstCaseOptions(RunOptions options)
{
    /// <summary>The option that <c>compdse timing</c> has too.</summary>
    public static readonly RunOption Require = new(
        "--require",
        "VERDICT",
        "Fail unless every deadline is 'proven' met, or none is seen missed: 'unmissed'."
    );

    public static readonly RunOption[] All =
    [
        new("--runs", "N", "The number of simulations (default: 20000, or 20 for each reception if that is more)."),
        new("--time", "TIME", "The real time to search for, as in 30s."),
        new("--seed", "S", "The same seed gives the same result (default: 1)."),
        new("--method", "METHOD", $"{string.Join(", ", WorstCasePlan.MethodNames)}."),
        new("--replay", "FILE", "Run the conditions in a cases.json again, in place of searching."),
        new("--reception", "FLOW:TARGET", "A reception to list, explain, draw and export (default: the most critical).")
        {
            MayRepeat = true,
        },
        Require,
        new("--inet", "DIR", "Write that reception's worst case as an INET project."),
        .. RunOptions.Shared.Select(option => option with { Help = HelpFor(option) }),
    ];

    public WorstCaseMethod Method => options.Read("--method", ParseMethod);

    public int? Runs => options.Read<int?>("--runs", text => RunOptions.Whole(text, 1, int.MaxValue - 1));

    public Duration? Time => options.Read<Duration?>("--time", text => new Duration(UnitScale.Time.Parse(text)));

    public int Seed => options.Read<int?>("--seed", text => RunOptions.Whole(text, int.MinValue, int.MaxValue)) ?? 1;

    /// <summary>The mildest verdict on a deadline that fails the run, or null if nothing is required.</summary>
    public DeadlineVerdict? MildestFailure =>
        options.Read<DeadlineVerdict?>("--require", text => ParseRequirement(text));

    public string? ReplayFile => options.Text("--replay");

    public string? InetFolder => options.Text("--inet");

    /// <summary>Refuses options that contradict each other.</summary>
    public void RefuseConflicts()
    {
        options.Excludes(
            "--replay",
            "--runs",
            "--time",
            "--seed",
            "--method",
            "--checkpoint",
            "--shard",
            "--merge",
            "--slurm"
        );

        // No design in C# gives the results of a budget in time or of stored conditions.
        options.Excludes("--code", "--time", "--replay");
    }

    /// <summary>The indices of the receptions that were named.</summary>
    public List<int> ReceptionsIn(FlowSet flows) =>
        [.. options.Texts("--reception").Select(text => FindReception(flows, text)).Distinct()];

    private static string HelpFor(RunOption option) =>
        option.Name switch
        {
            "--explain" => "Split that reception's worst case by link, with the flows that it waited for.",
            "--code" => "Print the flows with these settings as a design in C#, to start an experiment from.",
            "--timeline" => "Write the frames of that reception's worst case, for Perfetto.",
            "--point" => "The design point for those three. There is only point 0; choose with --reception.",
            _ => option.Help,
        };

    private static WorstCaseMethod ParseMethod(string name)
    {
        var names = WorstCasePlan.MethodNames;
        var index = Array.IndexOf(names, name);
        if (index < 0)
            throw Spelling.Unknown("method", name, names, $"Choose {string.Join(", ", names)}.");
        return (WorstCaseMethod)index;
    }

    private static DeadlineVerdict ParseRequirement(string text) =>
        text switch
        {
            "proven" => DeadlineVerdict.Undecided,
            "unmissed" => DeadlineVerdict.SeenMissed,
            _ => throw new CompDseException(ErrorCode.Usage, $"'{text}' cannot be required. Write proven or unmissed."),
        };

    /// <summary>
    /// Finds a reception by its flow and its receiver, or by its flow alone if that has one receiver.
    /// </summary>
    private static int FindReception(FlowSet flows, string text)
    {
        var receptions = flows.Table.Receptions;
        var index = receptions.FindIndex(reception => reception.ToString() == text);
        if (index >= 0)
            return index;
        if (receptions.FindAll(reception => reception.Flow == text) is [var only])
            return receptions.IndexOf(only);

        var names = receptions.Select(reception => reception.ToString());
        throw Spelling.Unknown("reception", text, names, "A flow with several receivers needs one of them named.");
    }
}
