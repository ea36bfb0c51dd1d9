namespace CompDse;

/// <summary>The timing of one design, as <c>compdse timing</c> finds it.</summary>
/// <param name="Experiment">The experiment whose only point is the design.</param>
/// <param name="Timing">What the runs and the analysis gave.</param>
/// <param name="MildestFailure">
/// The mildest verdict on a deadline that fails the run, or null if nothing is required.
/// </param>
internal sealed record TimingOutcome(Experiment Experiment, DesignTiming Timing, DeadlineVerdict? MildestFailure)
    : IOutcome
{
    public string? Name => null;

    /// <summary>The what-ifs that make the design.</summary>
    public IEnumerable<KeyValuePair<string, string>> Settings => Experiment.SettingsAt(Experiment.FirstChoices());

    /// <summary>The warnings of the kind of model, without the overloads that were named before the run.</summary>
    public List<Problem> DesignWarnings => field ??= [.. FindDesignWarnings(), .. RunWarnings];

    /// <summary>The warnings about runs of the model that gave no values.</summary>
    public List<Problem> RunWarnings { get; init; } = [];

    public IReadOnlyList<Problem> Warnings => [.. DesignWarnings, .. Timing.Contradictions];

    public bool HasRequirements => MildestFailure is not null;

    public IEnumerable<Finding> UnmetRequirements()
    {
        if (!HasRequirements)
            return [];

        // A run may be too short to show the misses of a design whose work piles up.
        var failedTasks = Timing.MostCriticalFirst.Where(task => task.Verdict >= MildestFailure);
        var failedLimits = Timing.ChainLimits.Where(limit => limit.Verdict >= MildestFailure);
        return
        [
            .. Timing.Instabilities.Take(1).Select(FindingAbout),
            .. failedTasks.Select(FindingAbout),
            .. failedLimits.Select(FindingAbout),
        ];
    }

    public StoredResults ToStored()
    {
        var tasks = Timing.Tasks.Select(task => RowOf(task.Responses, task.Deadline, task.Misses));
        var chains = Timing
            .Chains.SelectMany(chain => chain.AllSeries)
            .Select(series => RowOf(series, deadline: null, misses: 0));
        return new(Name, Experiment.ModelFingerprint, Objectives: [], [.. tasks, .. chains]);
    }

    private static StoredPoint RowOf(BoundedSeries series, Duration? deadline, long misses) =>
        StoredPoint.OfSeries(
            series.Name,
            series.Mean.Value as Duration?,
            series.Max.Value as Duration?,
            series.Bound.Time,
            deadline,
            misses
        );

    private static Finding FindingAbout(Overload overload) =>
        new(ErrorCode.RequirementFailed, Where: "", "the design", "stable", NoValue.UnstableLabel)
        {
            Sentence = $"the design is unstable, so it meets no requirement: {overload.Problem.Message}",
        };

    private IEnumerable<Problem> FindDesignWarnings()
    {
        if (Timing.Overloads.Count > 0)
            return Experiment.Warnings.Where(warning => warning.Code != ErrorCode.Overload);
        return GrowingQueues.WarningAbout(Timing.Design) is { } growth
            ? [growth, .. Experiment.Warnings]
            : Experiment.Warnings;
    }

    private Finding FindingAbout(TaskTiming task)
    {
        var verdict = DeadlineVerdicts.NameOf(task.Verdict);
        var evidence = EvidenceOn(task);
        var expected = DeadlineVerdicts.Expectation(MildestFailure);
        return new(
            ErrorCode.RequirementFailed,
            task.Name,
            $"the deadline of {task.Deadline}",
            expected,
            $"{verdict} ({evidence})"
        )
        {
            Sentence = $"the deadline of '{task.Name}' ({task.Deadline}) is {verdict}: {evidence}.",
        };
    }

    private Finding FindingAbout(ChainLimit limit)
    {
        var series = limit.Series;
        var verdict = DeadlineVerdicts.NameOf(limit.Verdict);
        var evidence =
            limit.Verdict == DeadlineVerdict.SeenMissed
                ? $"a run showed {TextTable.Figure(series.LongestOfAllRuns!)}"
                : WhyUnproven(series.Bound, limit.Most);
        var expected = DeadlineVerdicts.Expectation(MildestFailure);
        return new(
            ErrorCode.RequirementFailed,
            series.Name,
            $"the limit of {limit.Most}",
            expected,
            $"{verdict} ({evidence})"
        )
        {
            Sentence = $"the limit on the {series.Name} ({limit.Most}) is {verdict}: {evidence}.",
        };
    }

    private string EvidenceOn(TaskTiming task) =>
        task.Misses > 0
            ? Wording.Count(task.Misses, "release missed it", "releases missed it")
            : WhyUnproven(task.Responses.Bound, task.Deadline!.Value);

    private string WhyUnproven(TimingBound bound, Duration limit)
    {
        if (bound.Time is not { } time)
            return $"there is no bound, because {bound.Reason}";
        if (time > limit)
            return $"the bound is {TextTable.Figure(time)}";
        return Timing.Design.Workload.Unmodelled.Count > 0
            ? "the model leaves out something that affects timing"
            : "a release may be skipped or dropped";
    }
}
