using System.Numerics;

namespace CompDse;

/// <summary>What the bounds need to know of a process: where it runs, how urgent it is, and its tasks.</summary>
internal sealed class ProcessProfile
{
    private const int RankWithDeadline = 0;
    private const int RankWithoutDeadline = 1;

    private readonly Design _design;

    private ProcessProfile(Design design, int index)
    {
        var graph = design.TaskGraph;
        _design = design;
        Name = design.Workload.Processes[index].Name;
        Settings = design.SettingsOf(index);
        HostIndex = design.Platform.Topology.HostIndex(design.HostNameOf(index)!);
        Host = design.Platform.HostSpecs[HostIndex];
        Workers = design.WorkersOf(index);
        Tasks = Array.ConvertAll(graph.TasksByProcess[index], task => new TaskProfile(design, graph.Tasks[task], this));

        if (IsReplayed)
            AddCores(StepPlacement.OfProcess(Host, Settings.Affinity));
        foreach (var task in Tasks)
            Add(task);
        if (Tasks.DistinctBy(task => task.Settings.Rank).Count() > 1)
            Obstacle ??= NoBound.RankedTasks(Name);
        SetRanks();
        HostChargesForWakeUps =
            Host is { ProcessorCount: > 1, Scheduler.Spec.RemoteWakeCost: > 0 } && HasTopicWithinHost();
    }

    public string Name { get; }

    public ProcessSettings Settings { get; }

    public int HostIndex { get; }

    public HostSpec Host { get; }

    public int Workers { get; }

    public TaskProfile[] Tasks { get; }

    /// <summary>The other processes of its host.</summary>
    public ProcessProfile[] Neighbours { get; private set; } = [];

    /// <summary>
    /// A bit for each core that it can use. All bits are set for all cores of a host with more than 63.
    /// </summary>
    public ulong Cores { get; private set; }

    public int CoreCount { get; private set; }

    /// <summary>
    /// Whether a job can leave its core to sleep or to use an accelerator, and keep its worker meanwhile.
    /// </summary>
    public bool Suspends { get; private set; }

    /// <summary>Why nothing bounds the time for which a job takes a worker, or null.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Whether a task of its host may have to pay for a remote wake-up.</summary>
    public bool HostChargesForWakeUps { get; }

    public bool IsReplayed => Tasks.Length == 0;

    /// <summary>
    /// Whether it has one task and one worker, so that a job waits only for earlier jobs of its task.
    /// </summary>
    public bool IsOneThread => Tasks.Length == 1 && Workers == 1;

    /// <summary>
    /// Whether its jobs can be held back while its core does less urgent work, and then come closer together than they
    /// were released.
    /// </summary>
    public bool DefersJobs => Suspends || MostUrgentRank != LeastUrgentRank;

    public SchedulerKind Scheduler => Host.Scheduler.Kind;

    public long ContextSwitch => Host.ContextSwitch.TotalPicoseconds;

    public long WakeLatency => Host.Scheduler.Spec.WakeLatency;

    /// <summary>The context switch by which a preempted job gets its processor back.</summary>
    public long SwitchBack => Scheduler == SchedulerKind.Fifo ? 0 : ContextSwitch;

    // A job of a smaller rank always goes before a job of a larger one. Under edf, all deadlines share one rank.
    private int MostUrgentRank { get; set; }

    private int LeastUrgentRank { get; set; }

    public static ProcessProfile?[] AllOf(Design design)
    {
        var graph = design.TaskGraph;
        var all = new ProcessProfile?[graph.IsReplayed.Length];
        for (var index = 0; index < all.Length; index++)
        {
            if (graph.IsReplayed[index] || graph.TasksByProcess[index].Length > 0)
                all[index] = new(design, index);
        }

        foreach (var process in all)
        {
            if (process is { IsReplayed: false })
                process.Neighbours = Array.FindAll(all, process.IsNeighbour)!;
        }

        return all;
    }

    /// <summary>The profile of one of its tasks, which may also be the timer of a replayed process.</summary>
    public TaskProfile ProfileOf(TaskNode node) =>
        Array.Find(Tasks, task => task.Node.Index == node.Index) ?? new(_design, node, this);

    /// <summary>Whether every job of this process gives way to every job of another.</summary>
    public bool IsLessUrgentThan(ProcessProfile other) => MostUrgentRank > other.LeastUrgentRank;

    public bool SharesACoreWith(ProcessProfile other) => (Cores & other.Cores) != 0;

    public bool HasSameCoresAs(ProcessProfile other) => Cores == other.Cores && CoreCount == other.CoreCount;

    private bool IsNeighbour(ProcessProfile? other) => other != this && other?.HostIndex == HostIndex;

    // The first links are those of channels, which join only replayed processes.
    private bool HasTopicWithinHost()
    {
        var graph = _design.TaskGraph;
        var links = graph.Links.Skip(_design.Workload.Channels.Count);
        return links.Any(link => IsOnHost(link.SourceProcess) && IsOnHost(graph.Inboxes[link.Inbox].Process));

        bool IsOnHost(int process) => _design.HostNameOf(process) == Host.Name;
    }

    private void Add(TaskProfile task)
    {
        Suspends |= task.Suspensions > 0;
        Obstacle ??= task.Obstacle;
        foreach (var step in task.Steps)
        {
            if (!step.IsOffloaded)
                AddCores(step.Processors);
        }
    }

    private void AddCores(ulong mask)
    {
        var allCores = Host.Cores.Length < 64 ? (1UL << Host.Cores.Length) - 1 : ulong.MaxValue;
        var cores = mask == 0 ? allCores : mask;
        if (Cores != 0 && Cores != cores)
            Obstacle ??= NoBound.ChangingCores(Name);

        Cores |= cores;
        CoreCount = mask == 0 ? Host.Cores.Length : BitOperations.PopCount(Cores);
    }

    private void SetRanks()
    {
        if (Scheduler == SchedulerKind.Priority)
        {
            MostUrgentRank = Settings.Priority;
            LeastUrgentRank = Settings.Priority;
        }
        else if (Scheduler == SchedulerKind.EarliestDeadline)
        {
            var withDeadline = Tasks.Count(task => task.Settings.Deadline < ProcessEntity.LeastUrgency);
            MostUrgentRank = withDeadline > 0 ? RankWithDeadline : RankWithoutDeadline;
            LeastUrgentRank = withDeadline == Tasks.Length ? MostUrgentRank : RankWithoutDeadline;
        }
    }
}
