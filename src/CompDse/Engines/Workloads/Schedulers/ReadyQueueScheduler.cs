using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The base of the schedulers that have one ready queue for the whole host. A core that comes free goes to the first
/// process in the queue that may use it. A subclass decides where in the queue a process waits, and when to preempt.
/// </summary>
internal abstract class ReadyQueueScheduler : HostScheduler
{
    private ReadyQueue _ready = new();
    private CoreBitmap _idleCores = new();
    private int _idleCount;

    protected ref ReadyQueue Ready => ref _ready;

    public override void Reset(in HostState host, ReadOnlySpan<CoreState> cores, SchedulerSpec settings)
    {
        base.Reset(host, cores, settings);
        _ready = new();
        _idleCores.Fill(host.EndCore);
        _idleCount = host.CoreCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Block(ref Kernel kernel, int process) => ReleaseCore(ref kernel, process);

    /// <summary>Starts a process on the fastest idle core that it may use, if there is such a core.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryStartOnIdleCore(ref Kernel kernel, int process)
    {
        if (_idleCount == 0)
            return false;

        var affinity = kernel.Processes[process].Affinity;
        var core = affinity.AllowsAll ? _idleCores.FirstFrom(Host.FirstCore) : FastestIdleCoreIn(affinity);
        if (core == None)
            return false;

        _idleCores.Remove(core);
        _idleCount--;
        Dispatch(ref kernel, process, core, wasIdle: true);
        return true;
    }

    /// <summary>Takes the core from a process that has just been put back into the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Displace(ref Kernel kernel, int process)
    {
        ReleaseCore(ref kernel, process);

        // With affinities, a core can be idle while processes wait for other cores. This process may be able to use it.
        var isWaiting = kernel.Processes[process].Core == None;
        if (isWaiting && _idleCount > 0)
            MoveToIdleCore(ref kernel, process);
    }

    /// <summary>Whether a process's affinity allows a core, which is numbered over all hosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool MayUse(in ProcessEntity process, int core) => process.Affinity.Allows(core - Host.FirstCore);

    /// <summary>Hands the core of a process to the first queued process that may use it, or leaves it idle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReleaseCore(ref Kernel kernel, int process)
    {
        var core = kernel.Processes[process].Core;
        kernel.Processes[process].Core = None;

        var next = _ready.First;
        while (Host.HasAffinities && next != None && !MayUse(kernel.Processes[next], core))
            next = kernel.Processes[next].NextReady;

        if (next == None)
        {
            _idleCores.Add(core);
            _idleCount++;
        }
        else
        {
            _ready.Remove(kernel.Processes, next);
            Dispatch(ref kernel, next, core, wasIdle: false);
        }
    }

    // This is rare, and inlining it would slow the end of every quantum.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MoveToIdleCore(ref Kernel kernel, int process)
    {
        if (TryStartOnIdleCore(ref kernel, process))
            _ready.Remove(kernel.Processes, process);
    }

    private int FastestIdleCoreIn(AffinityMask affinity)
    {
        for (var core = Host.FirstCore; core < Host.EndCore; core++)
        {
            if (_idleCores.Contains(core) && affinity.Allows(core - Host.FirstCore))
                return core;
        }

        return None;
    }
}
