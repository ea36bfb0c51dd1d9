namespace CompDse.Cli;

/// <summary>Chooses the experiments that a new study has for a model, as the variables of <c>Studies.cs</c>.</summary>
internal sealed class FirstExperiments
{
    /// <summary>Each task and chain is a column, so more than these would make the tables too wide.</summary>
    private const int MostMeasured = 3;

    private const int LongestNameInALabel = 40;

    private const int UsualSeconds = 10;

    /// <summary>A run is shortened to a second if it would have more jobs than this.</summary>
    private const double MostJobsInARun = 200_000;

    private static readonly int[] FasterClocks = [100, 200, 400, 800, 1600];

    private readonly ModelOutline _outline;
    private readonly Design _design;
    private readonly List<Process> _unmapped;
    private readonly HostSpec? _host;

    public FirstExperiments(Model model)
    {
        _outline = model.Outline;
        _design = model.AsTraced;
        _unmapped = [.. Tasks.Select(ProcessOf).Distinct().Where(process => _design.HostOf(process) is null)];
        _host = _design.Platform.HostSpecs.MaxBy(CyclesOn);
    }

    private Workload Workload => _design.Workload;

    /// <summary>The tasks of the first mode that have a body.</summary>
    private IEnumerable<TaskNode> Tasks =>
        Workload.TaskSet.IsEmpty ? [] : _design.TaskGraph.Tasks.Where(task => task.Steps.Length > 0);

    private JobRates Rates => field ??= new(_design, countsWhatCanBeShed: true);

    private IEnumerable<ProcessEntry> ProcessesOnHost =>
        _outline.Processes.Where(entry => _design.HostOf(Process.Named(entry.Name))?.Name == _host?.Name);

    public void AddVariables(Dictionary<string, object?> variables)
    {
        var coreCount = _host?.Cores.Length ?? 1;
        variables["host"] = _host is null ? null : Identifier.Of(_host.Name);
        variables["core_count"] = coreCount;
        variables["cores"] = HasEqualCores() ? string.Join(", ", CoreCountsToTry(coreCount)) : null;
        variables["stable_percent"] = LeastStablePercent();
        variables["seconds"] = NeedsDuration() ? SecondsOfARun() : null;
        variables["has_modes"] = _outline.Modes.Count > 1;
        variables["can_prove_deadlines"] = CanProveDeadlines();
        variables["tasks"] = BusiestTasks().Select(task => Identifier.OfMember("Tasks", task.Name));
        variables["chains"] = LongestChains().Select(chain => Identifier.OfMember("Chains", chain.Name));
        variables["task_labels"] = BusiestTasks().Select(task => task.Name).Select(LabelOf).ToList();
        variables["chain_labels"] = LongestChains().Select(chain => chain.Name).Select(LabelOf).ToList();
        variables["chain_series"] = HasTracedChains ? nameof(Chain.Latency) : nameof(Chain.ReactionTime);
        variables["chain_word"] = HasTracedChains ? "latency" : "reaction";
        variables["unmapped"] = _unmapped.Select(process => Identifier.Of(process.Name));
        variables["maps_all"] = _unmapped.Count == Workload.Processes.Count;
        variables["searches_hosts"] = _unmapped.Count > 0 && _design.Platform.HostSpecs.Length > 1;
        variables["searches_cores"] = LacksCoresForTasks();
    }

    /// <summary>A name gets a number if it would make its column too wide, or would need escapes in C#.</summary>
    private static string LabelOf(string name, int index)
    {
        var isPlain = name.All(letter => letter is >= ' ' and <= '~' and not ('"' or '\\'));
        return isPlain && name.Length <= LongestNameInALabel ? $"of {name}" : $"no. {index + 1}";
    }

    private static SortedSet<int> CoreCountsToTry(int tracedCores) =>
        [1, 2, 4, tracedCores, Math.Min(2 * tracedCores, Limits.CoresOnAHost)];

    private Process ProcessOf(TaskNode task) => Workload.Processes[task.Process];

    private double CyclesPerSecond(TaskNode task) => Rates.OfTask(task) * RunDemand.MeanCyclesOfAJob(task);

    /// <summary>The cycles that a host replays, and those that its tasks need in a second.</summary>
    private double CyclesOn(HostSpec host)
    {
        var replayed = _outline.Mappings.Where(entry => entry.Host == host.Name).Sum(entry => (double)entry.Cycles);
        return replayed + Tasks.Where(task => _design.HostNameOf(task.Process) == host.Name).Sum(CyclesPerSecond);
    }

    /// <summary>
    /// A number of cores says nothing about their kinds, and could leave a pinned process without its core.
    /// </summary>
    private bool HasEqualCores() =>
        _host is not { HasKinds: true } && ProcessesOnHost.All(process => process.Affinity == 0);

    /// <summary>
    /// Under a real-time scheduler each task usually has one core, so a process that may use several awaits its
    /// mapping.
    /// </summary>
    private bool LacksCoresForTasks() =>
        Tasks.Any()
        && _design.Platform.HostSpecs is [{ Cores.Length: > 1 and <= Limits.ProcessorsWithKinds } host]
        && host.Scheduler.Kind is SchedulerKind.Priority or SchedulerKind.EarliestDeadline
        && _outline.Processes.TrueForAll(process => process.Workers == 1)
        && _outline.Processes.Exists(process => !ulong.IsPow2(process.Affinity));

    /// <summary>
    /// An experiment fails if work piles up at all its points. This is the least of the clocks, for all hosts alike, at
    /// which it does not, or null if faster cores do not help.
    /// </summary>
    private int? LeastStablePercent()
    {
        if (!Tasks.Any())
            return 100;

        // This is the design that the template calls Start.
        var host = _host is null ? Host.Named("computer").WithCores(1, 1.GHz) : new Host(_host);
        var start = _host is null ? _design.Add(host) : _design;
        foreach (var process in _unmapped)
            start = start.Map(process, to: host);

        foreach (var percent in FasterClocks)
        {
            if (IsStable(start, percent))
                return percent;
        }

        return null;
    }

    private static bool IsStable(Design design, int clockPercent)
    {
        foreach (var host in design.Platform.Hosts)
            design = design.With(host.Clock, clockPercent.Percent);
        try
        {
            return design.Workload.Modes.All(mode => TaskLoad.Unstable(design.In(mode)).Count == 0);
        }
        catch (CompDseException error) when (error.Problem.Code is ErrorCode.NoCoreForTask or ErrorCode.UnmappedProcess)
        {
            // The run of the study names the task, for which its user must choose a host.
            return false;
        }
    }

    /// <summary>
    /// No analysis covers a scheduler that shares a core by turns, so its deadlines are never proven.
    /// </summary>
    private bool CanProveDeadlines() =>
        _design.Kind.StandardMeasuresOf(_design).Any()
        && _host?.Scheduler.Kind is not (SchedulerKind.Fair or SchedulerKind.RoundRobin);

    private bool NeedsDuration()
    {
        return !Workload.TaskSet.IsEmpty && Enumerable.Range(0, Workload.Modes.Count).Any(IsWithoutEnd);

        bool IsWithoutEnd(int mode) =>
            Workload.TaskGraphOf(mode).EndlessCause is not null && Workload.TracedDuration(mode) is null;
    }

    /// <summary>Every task gets through two periods, however many jobs the others have meanwhile.</summary>
    private long SecondsOfARun()
    {
        var seconds = UsualSeconds * Tasks.Sum(Rates.OfTask) > MostJobsInARun ? 1 : UsualSeconds;
        var settings = Workload.TaskSet.Tasks.Select(task => task.Settings);
        var needed = settings.Select(task => task.Offset + (2.0 * task.Period)).DefaultIfEmpty().Max();
        return Math.Max(seconds, (long)Math.Ceiling(needed / 1.Seconds.TotalPicoseconds));
    }

    private IEnumerable<TaskNode> BusiestTasks() =>
        Tasks
            .Where(task => task.Spec is { Mode: null, Settings.IsBackground: false })
            .OrderByDescending(CyclesPerSecond)
            .Take(MostMeasured);

    /// <summary>The longest reaction time of a traced chain is often that of the system's start or end.</summary>
    private bool HasTracedChains => _outline.ObservedChains.Count > 0;

    private IEnumerable<ChainSpec> LongestChains() =>
        Workload
            .TaskSet.Chains.Where(IsInEveryMode)
            .OrderByDescending(chain => chain.Members.Length)
            .Take(MostMeasured);

    private bool IsInEveryMode(ChainSpec chain) =>
        Workload.Modes.All(mode => _design.In(mode).TaskGraph.PathOf(chain).Problem is null);
}
