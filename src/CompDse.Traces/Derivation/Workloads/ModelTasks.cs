namespace CompDse.Traces;

/// <summary>Joins the timers, tasks, topics and chains of all modes into those of one model.</summary>
/// <param name="modes">All modes of the traces.</param>
/// <param name="names">The names of the processes and endpoints in the model.</param>
/// <param name="timerLatencyOf">Gives the picoseconds by which the timers of a host are late in the model.</param>
/// <param name="traces">The folder of the traces, which errors name.</param>
internal sealed class ModelTasks(
    List<DerivedMode> modes,
    PeerNames names,
    Func<string, long> timerLatencyOf,
    Location traces
)
{
    /// <summary>Makes the task set, and adds what the traces showed of it to an outline.</summary>
    public TaskSet AddTo(ModelOutline outline)
    {
        var timers = new TimerTasks(modes, names, timerLatencyOf, traces).Build();
        var tasks = modes.SelectMany(TasksOf);

        // A queue that several modes have must hold what each of them needs.
        var topics = modes
            .SelectMany(mode => mode.Tasks.Topics)
            .GroupBy(topic => topic.Name)
            .Select(inEachMode => inEachMode.MaxBy(topic => topic.Queue.Capacity)!);

        foreach (var mode in modes)
            outline.ObservedTasks.AddRange(mode.Tasks.ObservedTasks);
        var unmodelled = modes.SelectMany(mode => mode.Tasks.Unmodelled).Distinct();
        outline.Unmodelled.AddRange(unmodelled.Select(text => new UnmodelledEntry(text)));
        return new([.. timers, .. tasks], topics, JoinChains(outline));
    }

    private IEnumerable<TaskSpec> TasksOf(DerivedMode mode)
    {
        foreach (var (process, task) in mode.Tasks.All)
        {
            // A traced release includes the host's latency, which the engine adds again.
            var offset = Math.Max(0, task.Settings.Offset - timerLatencyOf(process.Host!));
            yield return task with
            {
                Process = names[process],
                Mode = modes.Count == 1 ? null : mode.Name,
                Settings = task.Settings with { Offset = offset },
            };
        }
    }

    /// <summary>Two modes may give one name to chains with other members. The later chain then gets a number.</summary>
    private List<ChainSpec> JoinChains(ModelOutline outline)
    {
        var usedNames = new HashSet<string>();
        var chainsByPath = new OrderedDictionary<string, ChainSpec>();
        foreach (var mode in modes)
        {
            foreach (var chain in mode.Tasks.Chains)
            {
                if (!chainsByPath.ContainsKey(chain.Path))
                    chainsByPath.Add(chain.Path, chain with { Name = UniqueName.Take(usedNames, chain.Name) });

                var observed = mode.Tasks.ObservedChains.Where(figures => figures.Name == chain.Name);
                var name = chainsByPath[chain.Path].Name;
                outline.ObservedChains.AddRange(observed.Select(figures => figures with { Name = name }));
            }
        }

        return [.. chainsByPath.Values];
    }
}
