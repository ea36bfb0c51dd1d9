using System.Numerics;
using System.Runtime.CompilerServices;

namespace CompDse.Simulation;

// Handing out cores in the order of the ready queue, which is all that `fifo` does and what the other schedulers start from.
internal ref partial struct Kernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeReady(int index)
    {
        ref var host = ref _hosts[_processes[index].Host];
        if (host.IdleCores > 0)
        {
            Dispatch(ref host, index, TakeFastestIdleCore(ref host));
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
    private void Dispatch(ref HostState host, int index, int core)
    {
        ref var process = ref _processes[index];
        process.Core = core;
        process.QuantumLeft = host.Quantum;
        _cores[core].Process = index;
        StartSlice(ref process, index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReleaseCore(ref HostState host, ref ProcessEntity process)
    {
        var (core, next) = (process.Core, host.FirstReady);
        process.Core = None;
        if (next == None)
        {
            _idle[core >> 6] |= 1UL << core;
            host.IdleCores++;
        }
        else
        {
            host.FirstReady = _processes[next].NextReady;
            Dispatch(ref host, next, core);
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
    private readonly int TakeFastestIdleCore(ref HostState host)
    {
        var word = host.FirstCore >> 6;
        var candidates = _idle[word] & (ulong.MaxValue << host.FirstCore);
        while (candidates == 0)
            candidates = _idle[++word];

        var core = (word << 6) + BitOperations.TrailingZeroCount(candidates);
        _idle[word] &= ~(1UL << core);
        host.IdleCores--;
        return core;
    }
}
