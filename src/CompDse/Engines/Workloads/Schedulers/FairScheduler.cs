using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The scheduler <c>fair</c>: Linux's EEVDF, with a <see cref="FairRunQueue"/> for each core and a tick that ends
/// slices and evens out the queues. <c>FairScheduler.cc</c> does the same arithmetic, operation for operation.
/// </summary>
internal sealed class FairScheduler : HostScheduler
{
    /// <summary>The state of each process, by <see cref="ProcessEntity.IndexOnHost"/>.</summary>
    private FairTask[] _tasks = [];

    private FairRunQueue[] _queues = [];
    private long _packing;
    private bool _pullsWhenIdle;
    private bool _wakesInSync;
    private long _hotTime;
    private long _tickPeriod;

    /// <summary>
    /// The time of the pending tick. While none is pending, it is the time of any tick up to the next.
    /// </summary>
    private long _tickTime;

    private bool _isTickPending;

    private ReadOnlySpan<FairRunQueue> Queues => new(_queues, 0, Host.CoreCount);

    [ModuleInitializer]
    internal static void Register() => SchedulerRegistry.Add(SchedulerKind.Fair, () => new FairScheduler());

    public override void Reset(in HostState host, ReadOnlySpan<CoreState> cores, SchedulerSpec settings)
    {
        base.Reset(host, cores, settings);
        _packing = settings.Packing;
        _pullsWhenIdle = settings.PullsWhenIdle;
        _wakesInSync = settings.WakesInSync && host.FollowsWakers;
        _hotTime = settings.HotTime;
        _tickPeriod = settings.Tick;
        _tickTime = settings.Phase % settings.Tick;
        _isTickPending = false;

        ReusedBuffer.EnsureLength(ref _tasks, host.ProcessCount);
        ReusedBuffer.EnsureLength(ref _queues, cores.Length);
        for (var core = 0; core < cores.Length; core++)
        {
            _queues[core] ??= new FairRunQueue(core);
            _queues[core].Reset(_tasks, cores[core].PicosecondsPerCycle, settings);
        }
    }

    public override void AddProcess(int index, in ProcessEntity process)
    {
        double weight = NiceWeights.Of(process.Nice);
        _tasks[process.IndexOnHost] = new FairTask
        {
            Process = index,
            Weight = weight,
            Cost = NiceWeights.Usual / weight,
            Affinity = process.Affinity,
            Core = None,
        };
    }

    public override void Wake(ref Kernel kernel, int process)
    {
        var index = kernel.Processes[process].IndexOnHost;
        ref var task = ref _tasks[index];
        if (kernel.Processes[process].RunsJobs)
            UpdateAffinity(ref kernel, process);

        var stays = task.IsDelayed || (_wakesInSync && IsWokenOnItsCore(ref kernel, task));
        var queue = stays ? _queues[task.Core] : FairLoadBalancer.ChooseQueue(Queues, task, _packing);
        var isSliceUsedUp = queue.Account(kernel.Now);
        queue.Wake(index);

        if (queue.IsIdle)
            Reschedule(ref kernel, queue, wasIdle: true);
        else if (isSliceUsedUp || queue.Pick() == index)
            Reschedule(ref kernel, queue, wasIdle: false);

        if (queue.Count > 1 && !_isTickPending)
            ScheduleTick(ref kernel);
    }

    public override void Proceed(ref Kernel kernel, int process)
    {
        if (kernel.Processes[process].RunsJobs)
            UpdateAffinity(ref kernel, process);

        QueueOf(kernel.Processes[process]).Account(kernel.Now);
        kernel.StartNextBurst(process);
    }

    public override void Block(ref Kernel kernel, int process)
    {
        var queue = QueueOf(kernel.Processes[process]);
        queue.Account(kernel.Now);
        queue.BlockCurrent();
        kernel.Processes[process].Core = None;
        Reschedule(ref kernel, queue, wasIdle: false);
    }

    public override void Tick(ref Kernel kernel)
    {
        _isTickPending = false;
        foreach (var queue in Queues)
        {
            var isSliceUsedUp = queue.Account(kernel.Now);
            if (isSliceUsedUp)
                Reschedule(ref kernel, queue, wasIdle: false);
        }

        Balance(ref kernel);

        // A tick can change nothing while every task has a core to itself, so none is scheduled then.
        if (IsAnyCoreShared())
            ScheduleTick(ref kernel);
    }

    private bool IsWokenOnItsCore(ref Kernel kernel, in FairTask task) =>
        task.Core != None
        && task.Affinity.Allows(task.Core)
        && kernel.IsWokenFrom(task.Process, Host.FirstCore + task.Core);

    private FairRunQueue QueueOf(in ProcessEntity running) => _queues[running.Core - Host.FirstCore];

    /// <summary>
    /// Each step of a job has its own affinity. A delayed task leaves a queue whose core it may no longer use.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void UpdateAffinity(ref Kernel kernel, int process)
    {
        var index = kernel.Processes[process].IndexOnHost;
        ref var task = ref _tasks[index];
        task.Affinity = kernel.Processes[process].Affinity;
        if (task.IsDelayed && !task.Affinity.Allows(task.Core))
            _queues[task.Core].RemoveDelayed(index);
    }

    /// <summary>Gives a core to the task that its queue picks, which may be the task that has it already.</summary>
    private void Reschedule(ref Kernel kernel, FairRunQueue queue, bool wasIdle)
    {
        // A burst that ends at this very instant may finish, so that its message leaves on time.
        var running = queue.IsIdle ? None : _tasks[queue.Current].Process;
        if (running != None && kernel.Processes[running].SliceEnd == kernel.Now)
            return;
        if (running != None && kernel.Processes[running].KeepsCoreAt(kernel.Now))
            return;

        var next = PickRunnable(queue, kernel.Now);
        if (next == None || next == queue.Current)
            return;

        if (running != None)
        {
            kernel.Interrupt(running);
            kernel.Processes[running].Core = None;
        }

        var process = _tasks[next].Process;
        Dispatch(ref kernel, process, Host.FirstCore + queue.Core, wasIdle);
        queue.SwitchTo(next, kernel.Processes[process].SliceStart);
    }

    /// <summary>Picks the task to run, if there is one, and removes each delayed task that is picked first.</summary>
    private int PickRunnable(FairRunQueue queue, long now)
    {
        while (queue.Count > 0 || TryPullWhenIdle(queue, now))
        {
            var picked = queue.Pick();
            if (!_tasks[picked].IsDelayed)
                return picked;

            queue.RemoveDelayed(picked);
        }

        return None;
    }

    private bool TryPullWhenIdle(FairRunQueue queue, long now) =>
        _pullsWhenIdle && FairLoadBalancer.TryPull(queue, FairLoadBalancer.Busiest(Queues), now, _hotTime);

    /// <summary>Lets each core in turn pull one task from the busiest queue.</summary>
    private void Balance(ref Kernel kernel)
    {
        var busiest = FairLoadBalancer.Busiest(Queues);
        foreach (var queue in Queues)
        {
            if (!FairLoadBalancer.TryPull(queue, busiest, kernel.Now, hotTime: 0))
                continue;

            if (queue.IsIdle)
                Reschedule(ref kernel, queue, wasIdle: true);
            busiest = FairLoadBalancer.Busiest(Queues);
        }
    }

    private bool IsAnyCoreShared()
    {
        foreach (var queue in Queues)
        {
            if (queue.Count > 1)
                return true;
        }

        return false;
    }

    /// <summary>Schedules the first tick that lies after now.</summary>
    private void ScheduleTick(ref Kernel kernel)
    {
        if (_tickTime <= kernel.Now)
        {
            var sinceLastTick = (kernel.Now - _tickTime) % _tickPeriod;
            _tickTime = Picoseconds.Add(kernel.Now, _tickPeriod - sinceLastTick);
        }

        _isTickPending = true;
        kernel.ScheduleTick(Host, _tickTime);
    }
}
