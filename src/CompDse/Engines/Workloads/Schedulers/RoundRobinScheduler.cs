using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The scheduler <c>rr</c>: a process joins the queue at the back, and goes back there after a quantum on a core.
/// </summary>
internal sealed class RoundRobinScheduler : ReadyQueueScheduler
{
    [ModuleInitializer]
    internal static void Register() => SchedulerRegistry.Add(SchedulerKind.RoundRobin, () => new RoundRobinScheduler());

    public override void Reset(in HostState host, ReadOnlySpan<CoreState> cores, SchedulerSpec settings)
    {
        base.Reset(host, cores, settings);
        Quantum = settings.Slice;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Wake(ref Kernel kernel, int process)
    {
        if (!TryStartOnIdleCore(ref kernel, process))
            Ready.Append(kernel.Processes, process);
    }

    public override void EndQuantum(ref Kernel kernel, int process)
    {
        Ready.Append(kernel.Processes, process);
        Displace(ref kernel, process);
    }
}
