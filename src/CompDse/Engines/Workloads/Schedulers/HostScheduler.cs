using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Shares the cores of one host among its processes. The <see cref="Kernel"/> reports what happens to each process, and
/// the scheduler answers by dispatching and interrupting processes. An instance is used for run after run, so it must
/// not allocate once its buffers have grown.
/// </summary>
/// <remarks>
/// A new scheduler is a subclass that registers itself with <see cref="SchedulerRegistry"/>, and has a row in
/// <see cref="SchedulerDefinition.All"/>. Its counterpart for OMNeT++ derives from the class in <c>Scheduler.h</c>.
/// </remarks>
internal abstract class HostScheduler
{
    protected const int None = ProcessEntity.None;

    private HostState _host;

    protected ref readonly HostState Host => ref _host;

    /// <summary>
    /// The picoseconds for which a process may keep a core before <see cref="EndQuantum"/> is called.
    /// </summary>
    protected long Quantum { get; set; } = Picoseconds.Never;

    /// <summary>Forgets the last run, and takes the host and the settings of the next.</summary>
    public virtual void Reset(in HostState host, ReadOnlySpan<CoreState> cores, SchedulerSpec settings) => _host = host;

    /// <summary>Introduces one of the host's processes, after <see cref="Reset"/> and before the run.</summary>
    public virtual void AddProcess(int index, in ProcessEntity process) { }

    /// <summary>Handles a process that has no core and has become ready to run a burst.</summary>
    public abstract void Wake(ref Kernel kernel, int process);

    /// <summary>Handles a process that has finished a burst on its core, and can start the next at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Proceed(ref Kernel kernel, int process) => kernel.StartNextBurst(process);

    /// <summary>Handles a process that has finished a burst on its core, and has to wait or has ended.</summary>
    public abstract void Block(ref Kernel kernel, int process);

    /// <summary>Handles a process that has used up its <see cref="Quantum"/> in the middle of a burst.</summary>
    public virtual void EndQuantum(ref Kernel kernel, int process) =>
        throw new InvalidOperationException("A scheduler that sets a quantum must handle its end.");

    /// <summary>Handles the tick that the scheduler asked for with <see cref="Kernel.ScheduleTick"/>.</summary>
    public virtual void Tick(ref Kernel kernel) { }

    /// <summary>Gives a core, which is numbered over all hosts, to a ready process.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Dispatch(ref Kernel kernel, int process, int core, bool wasIdle) =>
        kernel.Dispatch(_host, process, core, wasIdle, Quantum);
}
