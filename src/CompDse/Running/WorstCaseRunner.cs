namespace CompDse;

/// <summary>
/// A search for worst cases from a command line: that of <c>compdse wctt</c>, or of a program that declares its flows
/// in code.
/// </summary>
internal sealed class WorstCaseRunner(RunOptions options, TextWriter output, TextWriter errors)
{
    /// <summary>The kind of the folder that --inet writes.</summary>
    public const string InetKind = "inet";

    public static readonly RunOption[] Options =
    [
        Own("--runs", "N", "The number of simulations (default: 20000, or 20 for each reception if that is more)."),
        Own("--time", "TIME", "The real time to search for, as in 30s."),
        Own("--seed", "S", "The same seed gives the same result (default: 1)."),
        Own("--method", "METHOD", $"{string.Join(", ", WorstCasePlan.MethodNames)}."),
        Own("--replay", "FILE", "Run the conditions in a cases.json again, in place of searching."),
        Own(
            "--reception",
            "FLOW:TARGET",
            "A reception to list, to draw and to export (default: the most critical)."
        ) with
        {
            MayRepeat = true,
        },
        Own("--require", "VERDICT", "Fail unless every deadline is 'proven' met, or none is seen missed: 'unmissed'."),
        Own("--inet", "DIR", "Write that reception's worst case as an INET project."),
        .. RunOptions.Shared.Where(option =>
            option.Name
                is "--jobs"
                    or "--json"
                    or "--report"
                    or "--output"
                    or "--checkpoint"
                    or "--shard"
                    or "--merge"
                    or "--slurm"
                    or "--sbatch"
        ),
    ];

    private const string OutputKind = "worst-cases";
    private const int MostErrors = 5;

    /// <param name="flows">What to analyse.</param>
    /// <param name="export">Writes a worst case as an INET project.</param>
    /// <returns>The exit code.</returns>
    public int Run(FlowSet flows, Action<Replay, string> export)
    {
        options.Check();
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
        var job = new Job(
            new(
                flows.Table,
                options.Read("--method", Method),
                options.Read("--runs", text => (int?)RunOptions.Whole(text, 1, int.MaxValue - 1)),
                options.Read("--time", text => (Duration?)new Duration(UnitScale.Time.Parse(text))),
                options.Read("--seed", text => (int?)RunOptions.Whole(text, int.MinValue, int.MaxValue)) ?? 1
            )
        );
        var chosen = options.Texts("--reception").Select(text => Find(flows, text)).Distinct().ToList();
        var required = options.Read("--require", Requirement);
        if (required is not null && flows.Receptions.All(reception => reception.Deadline is null))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "no flow has a deadline, so --require would check nothing. Give some one, or leave it out."
            );
        }

        var source = new ShareSource(options, errors);
        if (options.Shard is { } shard)
            return source.RunShard([job], shard, output);

        RequireRoom();
        source.Prepare([job]);
        var cases = options.Texts("--replay") is [var stored]
            ? new WorstCases(job.Plan, [CaseFile.Run(stored, flows.Table)]) { IsReplay = true }
            : new(job.Plan, source.Of(job));
        var results = chosen.ConvertAll(index => cases.Receptions[index]);
        output.WriteLine(options.Json ? cases.ToJson() : WorstCaseReport.Text(cases, results).TrimEnd());
        WriteFiles(cases, results, export);
        source.Tidy();
        return Judge(cases, required);
    }

    private static RunOption Own(string name, string value, string help) => new(name, value, help, (_, _) => { });

    private static WorstCaseMethod Method(string name) =>
        Array.IndexOf(WorstCasePlan.MethodNames, name) is >= 0 and var method
            ? (WorstCaseMethod)method
            : throw Spelling.Unknown(
                "method",
                name,
                WorstCasePlan.MethodNames,
                $"Choose {string.Join(", ", WorstCasePlan.MethodNames)}."
            );

    /// <summary>The mildest verdict that fails.</summary>
    private static DeadlineVerdict? Requirement(string text) =>
        text switch
        {
            "proven" => DeadlineVerdict.Undecided,
            "unmissed" => DeadlineVerdict.SeenMissed,
            _ => throw new CompDseException(ErrorCode.Usage, $"'{text}' cannot be required. Write proven or unmissed."),
        };

    private static int Find(FlowSet flows, string text) =>
        flows.Table.Receptions.FindIndex(reception => reception.ToString() == text) is >= 0 and var index ? index
        : flows.Table.Receptions.Index().Where(each => each.Item.Flow == text).ToList() is [var only] ? only.Index
        : throw Spelling.Unknown(
            "reception",
            text,
            flows.Receptions.Select(reception => reception.ToString()),
            "A flow with several receivers needs one of them named."
        );

    private void RequireRoom()
    {
        var results = options.Output is null
            ? null
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Output));
        if (
            options
                .Texts("--inet")
                .Select(Path.GetFullPath)
                .Select(Path.TrimEndingDirectorySeparator)
                .Concat(options.Texts("--replay").Select(Path.GetFullPath).Select(Path.GetDirectoryName))
                .Contains(results)
        )
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "the folder of --output is that of --inet or of --replay too. Choose another."
            );
        }
        if (options.Report is { } report)
            SingleFile.RequireRoom(report, HtmlReport.Mark);
        if (options.Output is { } folder)
            OutputFolder.RequireKind(folder, OutputKind);
        if (options.Texts("--inet") is [var project])
            OutputFolder.RequireKind(project, InetKind);
    }

    private void WriteFiles(WorstCases cases, List<ReceptionResult> chosen, Action<Replay, string> export)
    {
        if (options.Output is { } folder)
        {
            OutputFolder.Replace(
                folder,
                OutputKind,
                [
                    new("results.json", text => text.WriteLine(cases.ToJson())),
                    new("results.csv", text => WorstCaseReport.WriteCsv(text, cases)),
                    new("cases.json", text => text.WriteLine(CaseFile.Format(cases))),
                ]
            );
        }

        if (options.Report is { } report)
            SingleFile.Write(report, HtmlReport.Mark, WorstCasePage.Html(cases, chosen));
        if (options.Texts("--inet") is not [var project])
            return;

        var result = chosen.Concat(WorstCaseReport.MostCritical(cases)).First();
        export(Replay.Of(cases, [result])[0], project);
        errors.WriteLine(
            Problem.Printable(
                $"{project}: the worst case of {result.Reception} as an INET project. Run it there with 'make run'."
            )
        );
    }

    private int Judge(WorstCases cases, DeadlineVerdict? mildest)
    {
        var failed = WorstCaseReport.MostCritical(cases).Where(result => result.Verdict >= mildest).ToList();
        foreach (var result in failed.Take(MostErrors))
        {
            var message =
                $"the deadline of {result.Reception} ({result.Reception.Deadline}) is {WorstCaseReport.Name(result.Verdict)}: "
                + $"{TextTable.Figure(result.Observed)} was observed.";
            errors.WriteLine(
                new Problem(
                    ErrorCode.RequirementFailed,
                    message,
                    cases.Plan.Table.Streams[result.Reception.Stream].Spec.Location
                ).AsError()
            );
        }

        return failed is [] ? 0 : Failure.FailedCheckExitCode;
    }

    private sealed record Job(WorstCasePlan Plan) : IJob<IslandResult>
    {
        public string? Name => null;

        public string FileName => OutputKind;

        public string Fingerprint => field ??= Plan.Fingerprint();

        public bool HasIslands => true;

        public IslandResult RunShare(Shard shard, RunContext context) =>
            new WorstCaseSearch(Plan, shard, context).Run();
    }
}
