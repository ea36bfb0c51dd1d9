using System.Runtime.CompilerServices;

namespace CompDse;

// Handing out cores in the order of one ready queue, which is all that `fifo` does and what `rr` and `priority` start
// from.
internal ref partial struct Kernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WakeQueued(ref HostState host, int index)
    {
        if (host.IdleCores > 0 && FastestIdleCore(ref host, index) is not None and var core)
        {
            TakeIdleCore(ref host, index, core);
        }
        else if (host.Scheduler == SchedulerKind.Priority)
        {
            EnqueueByPriority(ref host, index, aheadOfEquals: false);
            Preempt(ref host);
        }
        else
        {
            Enqueue(ref host, index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeIdleCore(ref HostState host, int index, int core)
    {
        _idle[core >> 6] &= ~(1UL << core);
        host.IdleCores--;
        Dispatch(ref host, index, core, wasIdle: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReleaseCore(ref HostState host, ref ProcessEntity process)
    {
        var core = process.Core;
        var next = host.FirstReady;
        process.Core = None;
        while (host.HasAffinities && next != None && !MayUse(ref host, next, core))
            next = _processes[next].NextReady;

        if (next == None)
        {
            _idle[core >> 6] |= 1UL << core;
            host.IdleCores++;
        }
        else
        {
            Unlink(ref host, next);
            Dispatch(ref host, next, core, wasIdle: false);
        }
    }

    // Only with affinities can a core be idle while others wait for theirs, so only then has a displaced process
    // somewhere to go.
    private void MoveToIdleCore(ref HostState host, int index)
    {
        if (
            _processes[index].Core == None
            && host.IdleCores > 0
            && FastestIdleCore(ref host, index) is not None and var core
        )
        {
            Unlink(ref host, index);
            TakeIdleCore(ref host, index, core);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Enqueue(ref HostState host, int index)
    {
        _processes[index].NextReady = None;
        if (host.FirstReady == None)
            host.FirstReady = index;
        else
            _processes[host.LastReady].NextReady = index;
        host.LastReady = index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Unlink(ref HostState host, int index)
    {
        var before = None;
        ref var link = ref host.FirstReady;
        while (link != index)
            link = ref _processes[before = link].NextReady;
        link = _processes[index].NextReady;
        host.LastReady = host.LastReady == index ? before : host.LastReady;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int FastestIdleCore(ref HostState host, int index) =>
        _processes[index].Affinity != 0
            ? FastestAllowedIdleCore(ref host, index)
            : IdleCores.Fastest(_idle, host.FirstCore);

    private readonly int FastestAllowedIdleCore(ref HostState host, int index)
    {
        for (var core = host.FirstCore; core < host.EndCore; core++)
        {
            if (((_idle[core >> 6] >> core) & 1) != 0 && MayUse(ref host, index, core))
                return core;
        }

        return None;
    }
}
