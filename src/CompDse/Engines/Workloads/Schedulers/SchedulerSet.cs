namespace CompDse;

/// <summary>
/// The schedulers of one simulator. It keeps an instance for each host and each kind that the host has had, so that
/// going back and forth between designs allocates nothing.
/// </summary>
internal sealed class SchedulerSet
{
    private HostScheduler?[] _byHostAndKind = [];
    private HostScheduler[] _byHost = [];

    /// <summary>The scheduler of each host in the loaded design.</summary>
    public HostScheduler[] ByHost => _byHost;

    /// <summary>Prepares a scheduler for each host of a design that has been loaded into the state.</summary>
    public void Load(Design design, RunState state, ReadOnlySpan<ProcessEntity> processes)
    {
        var hosts = design.Platform.HostSpecs;
        ReusedBuffer.EnsureLength(ref _byHost, hosts.Length);
        ReusedBuffer.EnsureLength(ref _byHostAndKind, hosts.Length * SchedulerRegistry.MostKinds);
        foreach (ref var host in state.Hosts.AsSpan(0, hosts.Length))
        {
            ref var scheduler = ref _byHostAndKind[(host.Index * SchedulerRegistry.MostKinds) + (int)host.Scheduler];
            scheduler ??= SchedulerRegistry.Create(host.Scheduler);

            var cores = state.Cores.AsSpan(host.FirstCore, host.CoreCount);
            scheduler.Reset(host, cores, hosts[host.Index].Scheduler.Spec);
            _byHost[host.Index] = scheduler;
        }

        for (var index = 0; index < processes.Length; index++)
        {
            var host = processes[index].Host;
            if (host != ProcessEntity.None)
                _byHost[host].AddProcess(index, processes[index]);
        }
    }
}
