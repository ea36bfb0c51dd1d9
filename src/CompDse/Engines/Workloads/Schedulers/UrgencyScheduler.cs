using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The preemptive schedulers <c>priority</c> and <c>edf</c>. The ready queue is sorted by
/// <see cref="ProcessEntity.Urgency"/>, which is a fixed priority under the first and a job's deadline under the
/// second.
/// </summary>
internal sealed class UrgencyScheduler : ReadyQueueScheduler
{
    [ModuleInitializer]
    internal static void Register()
    {
        SchedulerRegistry.Add(SchedulerKind.Priority, () => new UrgencyScheduler());
        SchedulerRegistry.Add(SchedulerKind.EarliestDeadline, () => new UrgencyScheduler());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Wake(ref Kernel kernel, int process)
    {
        if (TryStartOnIdleCore(ref kernel, process))
            return;

        Enqueue(kernel.Processes, process, aheadOfEquals: false);
        PreemptIfAnyWaits(ref kernel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Proceed(ref Kernel kernel, int process)
    {
        kernel.StartNextBurst(process);
        PreemptIfAnyWaits(ref kernel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Block(ref Kernel kernel, int process)
    {
        base.Block(ref kernel, process);
        PreemptIfAnyWaits(ref kernel);
    }

    private void Enqueue(Table<ProcessEntity> processes, int process, bool aheadOfEquals)
    {
        var urgency = processes[process].Urgency;
        var firstUrgencyBehind = aheadOfEquals ? urgency : urgency + 1;

        var previous = None;
        var next = Ready.First;
        while (next != None && processes[next].Urgency < firstUrgencyBehind)
        {
            previous = next;
            next = processes[next].NextReady;
        }

        Ready.InsertAfter(processes, previous, process);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PreemptIfAnyWaits(ref Kernel kernel)
    {
        if (Ready.First != None)
            Preempt(ref kernel);
    }

    /// <summary>Displaces running processes until no waiting process is more urgent than one in its way.</summary>
    /// <remarks>Inlining this would use up the compiler's budget for the callers' hot paths.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Preempt(ref Kernel kernel)
    {
        var waiting = Ready.First;
        while (waiting != None)
        {
            var victim = LeastUrgentInTheWay(ref kernel, waiting);
            var isLessUrgent = victim != None && kernel.Processes[victim].Urgency > kernel.Processes[waiting].Urgency;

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
    /// The least urgent process on the cores that a waiting process may use, if any can be preempted. Among equals it
    /// is the process on the fastest core, since the waiting process inherits that core.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LeastUrgentInTheWay(ref Kernel kernel, int waiting)
    {
        var leastUrgent = None;
        for (var core = Host.FirstCore; core < Host.EndCore; core++)
        {
            if (!MayUse(kernel.Processes[waiting], core))
                continue;

            var running = kernel.Cores[core].Process;
            var isLessUrgent =
                leastUrgent == None || kernel.Processes[running].Urgency > kernel.Processes[leastUrgent].Urgency;
            if (isLessUrgent && !kernel.Processes[running].KeepsCoreAt(kernel.Now))
                leastUrgent = running;
        }

        return leastUrgent;
    }
}
