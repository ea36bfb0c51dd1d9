namespace CompDse.Traces;

/// <summary>
/// Turns the demand of other programs into sporadic tasks. Such tasks go on beside the replayed processes until those
/// have ended, so they never decide the makespan, and they begin again if a design takes longer than the trace.
/// </summary>
internal sealed class BackgroundTasks(TracedMode mode, ModeTasks tasks)
{
    /// <summary>A task that takes less than this share of a core is left out.</summary>
    private const double NegligibleShare = 0.002;

    /// <summary>A busy loop is one job that is this many seconds long at least, and so outlasts any run.</summary>
    private const long LeastSecondsOfALoop = 3600;

    private const long TracesInALoop = 100;

    /// <summary>The picoseconds, 50 days, of a gap that no run reaches.</summary>
    private const long Unreached = 50 * 86_400 * 1_000_000_000_000;

    /// <summary>The picoseconds of the shortest gap between two jobs of a task.</summary>
    private const long ShortestGap = 1_000_000;

    private readonly Period _span = mode.Span;
    private readonly List<DerivedProcess> _processes = [];

    /// <returns>A process for each task that has been added.</returns>
    public List<DerivedProcess> Add()
    {
        foreach (var host in mode.Hosts)
        {
            if (host.ForeignDemand is { } demand)
                AddHost(host, demand);
        }

        return _processes;
    }

    /// <summary>
    /// Bursts of one priority that never overlap become jobs of one task. So a build with thousands of short processes
    /// needs only as many tasks as it ran side by side.
    /// </summary>
    private static IEnumerable<List<ForeignBurst>> Pack(IEnumerable<ForeignBurst> bursts)
    {
        var rows = new List<List<ForeignBurst>>();
        foreach (var burst in bursts.OrderBy(burst => burst.Time.Start))
        {
            if (rows.Find(row => row[^1].Time.End <= burst.Time.Start) is { } free)
                free.Add(burst);
            else
                rows.Add([burst]);
        }

        return rows;
    }

    private static long CyclesOf(List<ForeignBurst> row) => row.Sum(burst => burst.Cycles);

    private void AddHost(TracedHost host, ForeignDemand demand)
    {
        if (demand.BusyLoops.Count > 0 && (host.Settings.Cores ?? host.Cores.Count) > 1)
        {
            mode.Findings.Add(
                ErrorCode.ForeignLoad,
                new(host.StatusPath),
                $"the background has {Wording.Count(demand.BusyLoops.Count, "busy loop")}, so much depends on how the kernel balances the cores",
                "The makespan may be off by a quarter. See 'compdse validate'."
            );
        }

        var cyclesOfACore = _span.Length * (host.AssumedHertz / 1e9);
        var cyclesOfALoop = Math.Max(LeastSecondsOfALoop * host.AssumedHertz, (long)(TracesInALoop * cyclesOfACore));
        foreach (var loop in demand.BusyLoops.OrderBy(loop => loop.Priority))
            AddTask(host, [loop], Sampler.Constant(cyclesOfALoop), Unreached, extraGaps: null);

        var rows = demand.Bursts.GroupBy(burst => burst.Priority).SelectMany(Pack);
        foreach (
            var row in rows.Where(row => CyclesOf(row) >= NegligibleShare * cyclesOfACore).OrderByDescending(CyclesOf)
        )
            AddBursts(host, row);
    }

    // A last job without work at the end of the trace keeps the pause before the jobs begin again.
    private void AddBursts(TracedHost host, List<ForeignBurst> row)
    {
        var extraGaps = new List<long>();
        var earliest = 0L;
        foreach (var start in row.Select(burst => burst.Time.Start).Append(_span.End))
        {
            var release = Math.Max(earliest, TraceTimes.ToPicoseconds(start - _span.Start));
            extraGaps.Add(release - earliest);
            earliest = release + ShortestGap;
        }

        var cycles = Sampler.Sequence(row.Select(burst => burst.Cycles).Append(0));
        AddTask(host, row, cycles, ShortestGap, Sampler.Sequence(extraGaps));
    }

    private void AddTask(TracedHost host, List<ForeignBurst> bursts, Sampler cycles, long gap, Sampler? extraGaps)
    {
        var name = tasks.TakeName($"background-{_processes.Count + 1}");
        var peer = new TracedPeer(name, host.Name);
        var task = new TaskSpec(name, name, ReleaseKind.Sporadic)
        {
            Settings = new() { Period = gap, IsBackground = true },
            ExtraGap = extraGaps,
            Body = [new(BodyEventKind.Compute) { Work = new(cycles) }],
        };
        tasks.All.Add((peer, task));

        var running = bursts.Sum(burst => burst.Running);
        var ready = bursts.Sum(burst => burst.Time.Length) - running;
        _processes.Add(
            new(peer, Events: [], running, ready, Unexplained: 0, ArrivalOrderEvidence: 0, PeriodicTimers: [])
            {
                Group = name,
                BackgroundPriority = bursts[0].Priority,
            }
        );
    }
}
