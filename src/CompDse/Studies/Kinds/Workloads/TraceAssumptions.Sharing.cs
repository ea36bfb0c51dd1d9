namespace CompDse;

// Threads whose dependencies in memory, or whose common jobs, the trace may lack.
internal sealed partial class TraceAssumptions
{
    private const string UnseenSharing =
        "{0} may share work or queues in memory that the trace did not show, and this design shifts their timing. "
        + "They keep their traced shares and wake-ups, so check it with a recording that is closer to the design.";

    private IEnumerable<DesignRemark> AboutSharedMemory()
    {
        var doubted = _outline
            .Mappings.Where(mapping => mapping.Mode == _design.Mode.Name)
            .Select(mapping => mapping.Process)
            .ToHashSet();
        doubted.IntersectWith(_outline.Processes.Where(entry => entry.MayShareUnseen).Select(entry => entry.Name));
        if (doubted.Count == 0 || IsTimedAsTraced() || OnlyScalesTime())
            return [];

        return doubted.Order(StringComparer.Ordinal).Select(name => new DesignRemark(UnseenSharing, name));
    }

    /// <summary>
    /// Whether everything on one host is faster or slower alike, so that all happens in the traced order. Timers and
    /// endpoints keep their times, and so change that order.
    /// </summary>
    private bool OnlyScalesTime()
    {
        if (_design.Platform.HostSpecs is not [var host] || _traced.Platform.HostSpecs is not [var tracedHost])
            return false;

        var hasSameCores =
            host.Cores.Length == tracedHost.Cores.Length
            && host.Cores.Distinct().Count() == 1
            && host.Scheduler == tracedHost.Scheduler;
        var all = Enumerable.Range(0, _design.Workload.Processes.Count).ToList();
        var work = _design.SettingsOf(0).Work;
        var scalesAlike = all.TrueForAll(process =>
            _design.SettingsOf(process) == _traced.SettingsOf(process) with { Work = work }
        );
        var hasFixedTimes =
            _design.Workload.Endpoints.Count > 0 || !_design.Workload.TaskSet.IsEmpty || _processes.Exists(SetsTimers);
        return hasSameCores && scalesAlike && !hasFixedTimes && !HasAddedTasks;
    }

    private bool SetsTimers(int process) =>
        Array.Exists(_design.Events.ByProcess[process]!, workloadEvent => workloadEvent.Kind == EventKind.SetTimer);
}
