using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The scheduler <c>fifo</c>: a process joins the queue at the back, and keeps its core until it has to wait or ends.
/// </summary>
internal sealed class FifoScheduler : ReadyQueueScheduler
{
    [ModuleInitializer]
    internal static void Register() => SchedulerRegistry.Add(SchedulerKind.Fifo, () => new FifoScheduler());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Wake(ref Kernel kernel, int process)
    {
        if (!TryStartOnIdleCore(ref kernel, process))
            Ready.Append(kernel.Processes, process);
    }
}
