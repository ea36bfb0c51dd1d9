namespace CompDse;

/// <summary>
/// Compares the mean demand of a design's tasks with what its cores, workers, readers and links can do. This needs no
/// run. It leaves out overheads and replayed processes, so each overload that it finds is certain.
/// </summary>
internal sealed class TaskLoad
{
    /// <summary>A load of exactly 100% can be carried, and must not be refused for a rounding error.</summary>
    private const double FullLoad = 1 + 1e-9;

    private const int MostTasksNamed = 5;

    private readonly Design _design;
    private readonly TaskGraph _graph;
    private readonly JobRates _rates;

    private TaskLoad(Design design, bool countsWhatCanBeShed)
    {
        _design = design;
        _graph = design.TaskGraph;
        _rates = new(design, countsWhatCanBeShed);
    }

    /// <summary>
    /// The overloads under which jobs or messages pile up without end, so that there is no steady state.
    /// </summary>
    /// <exception cref="CompDseException">No core can run one of the tasks.</exception>
    public static List<Overload> Unstable(Design design) => new TaskLoad(design, countsWhatCanBeShed: false).Find();

    /// <summary>All overloads, including those that skipped releases and dropped messages relieve.</summary>
    /// <exception cref="CompDseException">No core can run one of the tasks.</exception>
    public static List<Overload> All(Design design) => new TaskLoad(design, countsWhatCanBeShed: true).Find();

    /// <summary>
    /// The hosts whose cores would be overloaded if every job paid two context switches and the waking of a core. A
    /// job often pays less, so these overloads are not certain.
    /// </summary>
    public static IEnumerable<Overload> WithOverheads(Design design)
    {
        var load = new TaskLoad(design, countsWhatCanBeShed: true);
        var onCores = load.Demands()
            .Where(demand => ProcessorsIn(demand.Processors, demand.Host).First() < demand.Host.Cores.Length);
        foreach (var demands in onCores.GroupBy(demand => demand.Host))
        {
            var host = demands.Key;
            var overhead = (2 * host.ContextSwitch) + new Duration(host.Scheduler.Spec.WakeLatency);
            var jobsPerSecond = demands.Select(demand => demand.Task).Distinct().Sum(load._rates.OfTask);
            var busyCores = demands.Sum(demand => demand.BusyShare) + (jobsPerSecond * overhead.TotalSeconds);
            var message =
                $"host '{host.Name}' may be overloaded: with context switches and wake-ups, its tasks need up to "
                + "{0} of its cores. Check that the response times stay the same in a longer run.";
            if (IfAboveFull(busyCores / host.Cores.Length, message) is { } overload)
                yield return overload;
        }
    }

    /// <summary>
    /// An overload if a share of some capacity is above 100%, with a message in which {0} is that share.
    /// </summary>
    public static Overload? IfAboveFull(double share, string message)
    {
        if (share <= FullLoad)
            return null;

        var percent = RoundedUp(share);
        return new(new(ErrorCode.Overload, message.Replace("{0}", $"{percent}", StringComparison.Ordinal)), share - 1);
    }

    private List<Overload> Find()
    {
        if (_design.Workload.TaskSet.IsEmpty)
            return [];

        var demands = Demands();
        var ofHosts = demands.GroupBy(demand => demand.Host).SelectMany(OfProcessors).ToList();
        var ofProcesses = demands.GroupBy(demand => demand.Task.Process).Select(OfWorkers);
        return
        [
            .. ofHosts,
            .. ofProcesses.OfType<Overload>(),
            .. OfReaders().OfType<Overload>(),
            .. NetworkLoad.Of(_design, _rates),
        ];
    }

    // A process without a host is reported when the design is loaded.
    private List<Demand> Demands() => [.. _graph.Tasks.Where(task => HostOf(task) is not null).SelectMany(DemandsOf)];

    private HostSpec? HostOf(TaskNode task) => _design.HostOf(_design.Workload.Processes[task.Process])?.Spec;

    private IEnumerable<Demand> DemandsOf(TaskNode task)
    {
        var host = HostOf(task)!;
        var settings = _design.SettingsOf(task.Process);
        var rate = _rates.OfTask(task);
        foreach (var step in task.Steps)
        {
            var mask = StepPlacement.OfStep(task, step, host, settings.Affinity);
            var processors = ProcessorsIn(mask, host).ToList();

            // An affinity for cores that the host lacks is reported when the design is loaded.
            if (processors.Count == 0)
                continue;

            var cycles = processors.ConvertAll(processor =>
                (step.Work?.SamplerOn(host.KindOf(processor))!.Mean ?? 0) * settings.Work
            );
            var seconds = processors.Zip(cycles, (processor, needed) => needed / host.FrequencyOf(processor).Hertz);
            var sleep = (step.Sleep?.Mean ?? 0).Picoseconds.TotalSeconds;
            var longestSeconds = processors.Min(processor => MostSecondsOf(step, host, processor)) * settings.Work;
            yield return new(task, host, mask, rate * cycles.Min(), rate * seconds.Min(), rate * sleep)
            {
                MostBusyShare = rate * longestSeconds,
            };
        }
    }

    private static double MostSecondsOf(JobStep step, HostSpec host, int processor)
    {
        var cycles = step.Work is null
            ? 0
            : step.Work.SamplerOn(host.KindOf(processor))!.Most ?? double.PositiveInfinity;
        return cycles / host.FrequencyOf(processor).Hertz;
    }

    /// <summary>
    /// The words that give the load at the upper ends of all work, if any work varies and each has one.
    /// </summary>
    private static string DescribeMostLoad(List<Demand> demands, int processors)
    {
        var most = demands.Sum(demand => demand.MostBusyShare);
        var isAboveMean = double.IsFinite(most) && most > demands.Sum(demand => demand.BusyShare) * FullLoad;
        return isAboveMean ? $" on average, and {RoundedUp(most / processors)} if every job takes its longest" : "";
    }

    /// <summary>A share is rounded up, so that an overload never reads as 100%.</summary>
    private static Ratio RoundedUp(double share) => new(Math.Ceiling(Math.Round(share * 1000, 6)) / 1000);

    /// <summary>Checks each set of a host's processors against the steps that can run on no other.</summary>
    private static IEnumerable<Overload> OfProcessors(IGrouping<HostSpec, Demand> demands)
    {
        var host = demands.Key;
        var allCores = StepPlacement.OfProcess(host, CoreSet.Any);
        var named = new List<int>();
        foreach (
            var mask in demands
                .Select(demand => demand.Processors)
                .Append(allCores)
                .Distinct()
                .OrderBy(mask => ProcessorsIn(mask, host).Count())
        )
        {
            var processors = ProcessorsIn(mask, host).ToList();
            var confined = demands
                .Where(demand => mask == 0 || (demand.Processors != 0 && (demand.Processors & ~mask) == 0))
                .ToList();
            var shareOfTime = confined.Sum(demand => demand.BusyShare) / processors.Count;
            var shareOfCycles =
                confined.Sum(demand => demand.CyclesPerSecond)
                / processors.Sum(processor => (double)host.FrequencyOf(processor).Hertz);
            var remedy = processors[0] < host.Cores.Length ? "cores" : "accelerators";
            var message =
                $"host '{host.Name}' is overloaded: {DescribeTasks(confined)} {{0}} of {DescribeProcessors(processors, host)}"
                + $"{DescribeMostLoad(confined, processors.Count)}. Give the host more or faster {remedy}, "
                + "map a task elsewhere, or release jobs less often.";

            // A set that holds an overloaded smaller set would only repeat it.
            if (
                !processors.Intersect(named).Any()
                && IfAboveFull(Math.Max(shareOfTime, shareOfCycles), message) is { } overload
            )
            {
                named.AddRange(processors);
                yield return overload;
            }
        }
    }

    /// <summary>
    /// A worker runs one job at a time, however many cores there are, and is also taken while its job sleeps.
    /// </summary>
    private Overload? OfWorkers(IGrouping<int, Demand> demands)
    {
        var workers = _design.WorkersOf(demands.Key);
        var host = demands.First().Host;
        var isOnlyOnCores = demands.All(demand => demand.SleepShare == 0 && demand.Processors == 0);
        if (workers >= host.Cores.Length && isOnlyOnCores)
            return null;

        return IfAboveFull(
            demands.Sum(demand => demand.BusyShare + demand.SleepShare) / workers,
            $"process '{_design.Workload.Processes[demands.Key]}' is overloaded: its jobs need {{0}} of the time of "
                + $"its {Wording.Count(workers, "worker")}. Give it more workers or faster cores, or release jobs less often."
        );
    }

    /// <summary>Checks that each task can take the messages of its queues as fast as they come.</summary>
    private IEnumerable<Overload?> OfReaders()
    {
        var offered = new JobRates(_design, countsWhatCanBeShed: true) { HasAJobForEachMessage = true };
        foreach (var (index, inbox) in _graph.Inboxes.Index())
        {
            var topic = _graph.Topics[inbox.Topic];
            if (topic.Spec is null || topic.IsLastValue || !_graph.IsTask(inbox.Reader))
                continue;

            var task = _graph.Tasks[inbox.Reader];
            var mostTaken = task.MostMessagesOfAJob(index) * offered.OfTask(task);
            if (mostTaken > 0)
            {
                yield return IfAboveFull(
                    _rates.OfInbox(index) / mostTaken,
                    $"'{task.Name}' cannot keep up with '{topic.Name}', which brings {{0}} of the messages that its jobs take. "
                        + "Take more in each job, or let the topic drop messages or keep its last value."
                );
            }
        }
    }

    private static IEnumerable<int> ProcessorsIn(ulong mask, HostSpec host) =>
        Enumerable.Range(0, host.ProcessorCount).Where(new AffinityMask(mask).Allows);

    private static string DescribeTasks(List<Demand> demands)
    {
        var largestFirst = demands
            .GroupBy(demand => demand.Task.Name)
            .OrderByDescending(steps => steps.Sum(step => step.BusyShare));
        var names = largestFirst.Select(steps => $"'{steps.Key}'").ToList();
        var listed = string.Join(", ", names.Take(MostTasksNamed));
        if (names.Count > MostTasksNamed)
            listed += $" and {names.Count - MostTasksNamed} more";
        return names.Count == 1 ? $"{listed} needs" : $"{listed} need";
    }

    private static string DescribeProcessors(List<int> processors, HostSpec host)
    {
        if (processors[0] >= host.Cores.Length)
            return $"its accelerator '{host.KindOf(processors[0])}'";
        if (processors.Count == host.Cores.Length)
            return processors.Count == 1 ? "its core" : $"its {processors.Count} cores";
        return processors.Count == 1 ? $"core {processors[0]}" : $"the cores {string.Join('+', processors)}";
    }

    /// <summary>What one step of a task needs on average, on the processor that suits it best.</summary>
    /// <param name="Task">The task.</param>
    /// <param name="Host">The task's host.</param>
    /// <param name="Processors">The mask of the processors that can run the step.</param>
    /// <param name="CyclesPerSecond">The cycles that the step needs in a second.</param>
    /// <param name="BusyShare">The share of one processor's time that the step needs.</param>
    /// <param name="SleepShare">The share of one worker's time for which the step sleeps.</param>
    private sealed record Demand(
        TaskNode Task,
        HostSpec Host,
        ulong Processors,
        double CyclesPerSecond,
        double BusyShare,
        double SleepShare
    )
    {
        /// <summary>The share of one processor's time that the step needs with its largest work in every job.</summary>
        public double MostBusyShare { get; init; }
    }
}
