namespace CompDse;

/// <summary>
/// The run queue of one core under <see cref="FairScheduler"/>, with the arithmetic of EEVDF. The queue includes the
/// running task and the delayed tasks. A task is eligible if its virtual runtime is not above the queue's weighted
/// mean, and the eligible task with the earliest virtual deadline runs.
/// </summary>
/// <param name="core">The core, numbered within the host.</param>
internal sealed class FairRunQueue(int core)
{
    private const int None = ProcessEntity.None;

    /// <summary>Each run of a task moves its average by the difference over this divisor.</summary>
    private const int AverageRunDivisor = 4;

    /// <summary>
    /// The tasks of the whole host. Those in this queue are linked in the order in which they joined.
    /// </summary>
    private FairTask[] _tasks = [];

    private int _first;
    private int _last;
    private double _totalWeight;
    private long _accountedUntil;
    private double _slice;
    private bool _keepsLag;

    /// <summary>The most picoseconds of lag that a task keeps: two slices or one tick, whichever is longer.</summary>
    private double _lagLimit;

    public int Core => core;

    public double PicosecondsPerCycle { get; private set; }

    /// <summary>The running task, or <see cref="ProcessEntity.None"/>.</summary>
    public int Current { get; private set; }

    public bool IsIdle => Current == None;

    public int Count { get; private set; }

    /// <summary>The number of tasks that are not delayed.</summary>
    public int RunnableCount { get; private set; }

    /// <summary>The sum of the loads of the tasks that are not delayed.</summary>
    public long Load { get; private set; }

    public void Reset(FairTask[] tasks, double picosecondsPerCycle, SchedulerSpec settings)
    {
        _tasks = tasks;
        _first = None;
        _last = None;
        _totalWeight = 0;
        _accountedUntil = 0;
        _slice = settings.Slice;
        _keepsLag = settings.KeepsLag;
        _lagLimit = double.MaxNative(2 * _slice, settings.Tick);
        PicosecondsPerCycle = picosecondsPerCycle;
        Current = None;
        Count = 0;
        RunnableCount = 0;
        Load = 0;
    }

    /// <summary>Charges the running task for its time. Linux does so only at wake-ups, ticks and switches.</summary>
    /// <returns>Whether the running task has used up its slice while other tasks are queued.</returns>
    public bool Account(long now)
    {
        if (IsIdle)
            return false;

        ref var task = ref _tasks[Current];
        var elapsed = now - _accountedUntil;
        if (elapsed > 0)
        {
            var oldLoad = task.Load;
            task.RunSinceWake += elapsed;
            task.Runtime += elapsed * task.Cost;
            Load += task.Load - oldLoad;
            task.LastRan = now;
            _accountedUntil = now;
        }

        if (task.Runtime >= task.Deadline)
            task.Deadline = task.Runtime + (_slice * task.Cost);
        return Count > 1 && task.Runtime >= task.ProtectedUntil;
    }

    /// <summary>Makes a task that has woken runnable. A delayed task must wake in the queue that it is in.</summary>
    public void Wake(int index)
    {
        ref var task = ref _tasks[index];
        if (!task.IsDelayed)
        {
            Join(index, _slice * task.Cost);
        }
        else if (!_keepsLag && MeanRuntime() > task.Runtime)
        {
            // The task has paid off its negative lag, and gains no positive lag from its sleep.
            RemoveDelayed(index);
            Join(index, _slice * task.Cost);
        }

        task.IsDelayed = false;
        AddRunnable(task);
    }

    /// <summary>Puts the running task to sleep. It stays queued as a delayed task if it is ahead of the mean.</summary>
    public void BlockCurrent()
    {
        ref var task = ref _tasks[Current];
        RemoveRunnable(task);
        task.AverageRun += (task.RunSinceWake - task.AverageRun) / AverageRunDivisor;
        task.RunSinceWake = 0;

        var mean = MeanRuntime();
        task.IsDelayed = task.Runtime > mean;
        if (!task.IsDelayed)
            LeaveWithLag(Current, mean);
        Current = None;
    }

    /// <summary>The task that should run, which may be a delayed task. The queue must not be empty.</summary>
    public int Pick()
    {
        if (Count == 1)
            return _first;

        var tasks = _tasks;
        var mean = MeanRuntime();
        if (!IsIdle)
        {
            ref var current = ref tasks[Current];
            if (current.Runtime <= mean && current.Runtime < current.ProtectedUntil)
                return Current;
        }

        var best = None;
        var earliestDeadline = double.PositiveInfinity;
        var index = _first;
        while (index != None)
        {
            ref var task = ref tasks[index];
            if (task.Runtime <= mean && task.Deadline < earliestDeadline)
            {
                best = index;
                earliestDeadline = task.Deadline;
            }

            index = task.Next;
        }

        return best;
    }

    /// <summary>Makes a task the running one from the time <paramref name="start"/>.</summary>
    public void SwitchTo(int index, long start)
    {
        ref var task = ref _tasks[index];
        task.ProtectedUntil = task.Deadline;
        Current = index;
        _accountedUntil = start;
    }

    /// <summary>Removes a delayed task that has paid off its negative lag.</summary>
    public void RemoveDelayed(int index)
    {
        _tasks[index].IsDelayed = false;
        if (_keepsLag)
        {
            LeaveWithLag(index, MeanRuntime());
            return;
        }

        Unlink(index);
        _tasks[index].Lag = 0;
    }

    /// <summary>
    /// The first task that waits for this core, may use another one and has not run after a time, if there is such a
    /// task.
    /// </summary>
    public int FirstMovableTo(int otherCore, long ranBy)
    {
        for (var index = _first; index != None; index = _tasks[index].Next)
        {
            ref var task = ref _tasks[index];
            if (!task.IsDelayed && index != Current && task.LastRan <= ranBy && task.Affinity.Allows(otherCore))
                return index;
        }

        return None;
    }

    /// <summary>Moves a waiting task to another queue. It keeps its lag and the distance to its deadline.</summary>
    public void Move(int index, FairRunQueue target)
    {
        ref var task = ref _tasks[index];
        var untilDeadline = task.Deadline - task.Runtime;
        RemoveRunnable(task);
        LeaveWithLag(index, MeanRuntime());
        target.Join(index, untilDeadline);
        target.AddRunnable(task);
    }

    /// <summary>The weighted mean of the virtual runtimes. The queue must not be empty.</summary>
    private double MeanRuntime()
    {
        var tasks = _tasks;
        var origin = tasks[_first].Runtime;
        var weightedSum = 0.0;
        var least = origin;
        var index = tasks[_first].Next;
        while (index != None)
        {
            ref var task = ref tasks[index];
            weightedSum += task.Weight * (task.Runtime - origin);
            least = double.MinNative(least, task.Runtime);
            index = task.Next;
        }

        // Rounding must never leave the mean below every runtime, or no task would be eligible.
        return double.MaxNative(least, origin + (weightedSum / _totalWeight));
    }

    private void Join(int index, double untilDeadline)
    {
        ref var task = ref _tasks[index];
        if (Count == 0)
        {
            task.Runtime = 0;
            _first = index;
        }
        else
        {
            // Joining moves the mean towards the task. The lag is enlarged so that the task then has the lag with
            // which it left.
            var enlargedLag = task.Lag * (_totalWeight + task.Weight) / _totalWeight;
            task.Runtime = MeanRuntime() - enlargedLag;
            _tasks[_last].Next = index;
        }

        task.Deadline = task.Runtime + untilDeadline;
        task.Core = core;
        task.Next = None;
        _last = index;
        _totalWeight += task.Weight;
        Count++;
    }

    private void LeaveWithLag(int index, double meanRuntime)
    {
        ref var task = ref _tasks[index];
        var limit = _lagLimit * task.Cost;
        var lag = meanRuntime - task.Runtime;
        task.Lag = double.MinNative(double.MaxNative(lag, -limit), limit);
        Unlink(index);
    }

    private void Unlink(int index)
    {
        var tasks = _tasks;
        var previous = None;
        for (var other = _first; other != index; other = tasks[other].Next)
            previous = other;

        ref var task = ref tasks[index];
        if (previous == None)
            _first = task.Next;
        else
            tasks[previous].Next = task.Next;

        if (_last == index)
            _last = previous;
        _totalWeight -= task.Weight;
        Count--;
    }

    private void AddRunnable(in FairTask task)
    {
        RunnableCount++;
        Load += task.Load;
    }

    private void RemoveRunnable(in FairTask task)
    {
        RunnableCount--;
        Load -= task.Load;
    }
}
