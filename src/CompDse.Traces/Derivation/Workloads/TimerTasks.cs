namespace CompDse.Traces;

/// <summary>Turns the periodic timers of all modes into the tasks of a model.</summary>
/// <param name="modes">All modes of the traces.</param>
/// <param name="names">The names of the processes and endpoints in the model.</param>
/// <param name="timerLatencyOf">Gives the picoseconds by which the timers of a host are late in the model.</param>
/// <param name="traces">The folder of the traces, which errors name.</param>
internal sealed class TimerTasks(
    List<DerivedMode> modes,
    PeerNames names,
    Func<string, long> timerLatencyOf,
    Location traces
)
{
    private readonly HashSet<string> _usedNames = [.. names.All];
    private readonly Dictionary<(string Process, string Label, int Ordinal), string> _taskNames = [];

    public List<TaskSpec> Build()
    {
        var tasks = modes.SelectMany(mode => mode.Processes.SelectMany(process => TasksOf(mode, process)));
        return [.. tasks.GroupBy(task => task.Name).SelectMany(MergeModes)];
    }

    /// <summary>An id that is a number or an address may change with each run, and so is no part of a name.</summary>
    private static string LabelOf(PeriodicTimer timer) =>
        char.IsLetter(timer.Id[0]) && !InferredIds.IsGrid(timer.Id) ? timer.Id : "timer";

    /// <summary>A timer that has the same number and settings in every mode is one task.</summary>
    private IEnumerable<TaskSpec> MergeModes(IEnumerable<TaskSpec> inEachMode)
    {
        var versions = inEachMode.ToList();
        var first = versions[0];
        var areAlike = versions.TrueForAll(task => task.Timer == first.Timer && task.Settings == first.Settings);
        return versions.Count == modes.Count && areAlike ? [first with { Mode = null }] : versions;
    }

    private IEnumerable<TaskSpec> TasksOf(DerivedMode mode, DerivedProcess process)
    {
        var processName = names[process.Peer];
        foreach (var timersOfLabel in process.PeriodicTimers.GroupBy(LabelOf))
        {
            foreach (var (index, timer) in timersOfLabel.Index())
            {
                yield return new(NameOf(processName, timersOfLabel.Key, index + 1), processName, ReleaseKind.Timer)
                {
                    Mode = mode.Name,
                    Timer = timer.Number,
                    Settings = SettingsOf(timer, process.Peer.Host!),
                };
            }
        }
    }

    private TaskSettings SettingsOf(PeriodicTimer timer, string host) =>
        new()
        {
            Period = TraceTimes.ToPicoseconds(timer.Period, traces),

            // The traced offset includes the host's latency, which the engine adds again.
            Offset = Math.Max(0, TraceTimes.ToPicoseconds(timer.Offset, traces) - timerLatencyOf(host)),
            ActivationLimit = timer.SkipsLateExpiries ? 1 : TaskSettings.Unlimited,
        };

    private string NameOf(string process, string label, int ordinal)
    {
        if (_taskNames.TryGetValue((process, label, ordinal), out var name))
            return name;

        name = ordinal == 1 ? $"{process}-{label}" : $"{process}-{label}-{ordinal}";
        while (!_usedNames.Add(name))
            name += "+";
        _taskNames.Add((process, label, ordinal), name);
        return name;
    }
}
