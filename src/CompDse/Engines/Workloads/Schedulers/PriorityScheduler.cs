using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The scheduler <c>priority</c>: preemptive fixed priority. The ready queue is sorted by priority, and a smaller
/// number is more urgent.
/// </summary>
internal sealed class PriorityScheduler : ReadyQueueScheduler
{
    [ModuleInitializer]
    internal static void Register() => SchedulerRegistry.Add(SchedulerKind.Priority, () => new PriorityScheduler());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Wake(ref Kernel kernel, int process)
    {
        if (TryStartOnIdleCore(ref kernel, process))
            return;

        Enqueue(kernel.Processes, process, aheadOfEquals: false);
        Preempt(ref kernel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Proceed(ref Kernel kernel, int process)
    {
        kernel.StartNextBurst(process);
        Preempt(ref kernel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Block(ref Kernel kernel, int process)
    {
        base.Block(ref kernel, process);
        Preempt(ref kernel);
    }

    private void Enqueue(Table<ProcessEntity> processes, int process, bool aheadOfEquals)
    {
        var priority = processes[process].Priority;
        var firstPriorityBehind = aheadOfEquals ? priority : priority + 1;

        var previous = None;
        var next = Ready.First;
        while (next != None && processes[next].Priority < firstPriorityBehind)
        {
            previous = next;
            next = processes[next].NextReady;
        }

        Ready.InsertAfter(processes, previous, process);
    }

    /// <summary>Displaces running processes until no waiting process is more urgent than one in its way.</summary>
    private void Preempt(ref Kernel kernel)
    {
        var waiting = Ready.First;
        while (waiting != None)
        {
            var victim = LeastUrgentInTheWay(ref kernel, waiting);
            var isLessUrgent = kernel.Processes[victim].Priority > kernel.Processes[waiting].Priority;

            // A burst that ends at this very instant may finish, so that its message leaves on time. The end of that
            // burst calls this method again.
            if (isLessUrgent && kernel.Processes[victim].SliceEnd != kernel.Now)
            {
                kernel.Interrupt(victim);
                Enqueue(kernel.Processes, victim, aheadOfEquals: true);
                Displace(ref kernel, victim);
                waiting = Ready.First;
            }
            else if (Host.HasAffinities)
            {
                // A process further back may be allowed on other cores, and so find another victim.
                waiting = kernel.Processes[waiting].NextReady;
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>
    /// The least urgent process on the cores that a waiting process may use. Among equals it is the process on the
    /// fastest core, since the waiting process inherits that core.
    /// </summary>
    private int LeastUrgentInTheWay(ref Kernel kernel, int waiting)
    {
        var leastUrgent = None;
        for (var core = Host.FirstCore; core < Host.EndCore; core++)
        {
            if (!MayUse(kernel.Processes[waiting], core))
                continue;

            var running = kernel.Cores[core].Process;
            if (leastUrgent == None || kernel.Processes[running].Priority > kernel.Processes[leastUrgent].Priority)
                leastUrgent = running;
        }

        return leastUrgent;
    }
}
