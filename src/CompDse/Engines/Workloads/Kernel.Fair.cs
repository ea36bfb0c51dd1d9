namespace CompDse;

// The `fair` scheduler on one core: Linux's EEVDF. Of the processes whose virtual runtime is not above the queue's
// weighted mean, the one with the earliest virtual deadline runs. Its twin is FairScheduler.cc, operation for
// operation.
internal ref partial struct Kernel
{
    private void WakeFair(ref HostState host, int index)
    {
        ref var task = ref _tasks[index];
        var core = task.IsDelayed ? task.Core : ChooseCore(ref host, index);
        var isSpent = Account(ref host, core);
        if (!task.IsDelayed)
        {
            Join(core, index, host.Slice * task.Cost);
        }
        else if (MeanRuntime(core) > task.Runtime)
        {
            Leave(core, index);
            task.Lag = 0;
            Join(core, index, host.Slice * task.Cost);
        }

        task.IsDelayed = false;
        CountRunnable(core, index, +1);
        if (_queues[core].Current == None)
            Schedule(ref host, core, wasIdle: true);
        else if (isSpent || Pick(core) == index)
            Schedule(ref host, core, wasIdle: false);
        KeepTicking(ref host, _processes[index].Host, _queues[core].Count > 1);
    }

    private void BlockFair(ref HostState host, int index)
    {
        ref var task = ref _tasks[index];
        CountRunnable(task.Core, index, -1);
        task.UsualRun += (task.Ran - task.UsualRun) / 4;
        task.Ran = 0;
        var mean = MeanRuntime(task.Core);
        task.IsDelayed = task.Runtime > mean;
        if (!task.IsDelayed)
            LeaveWithLag(ref host, task.Core, index, mean);
        _processes[index].Core = _queues[task.Core].Current = None;
        Schedule(ref host, task.Core, wasIdle: false);
    }

    /// <summary>Charges the running process for its time. Linux does so only at wake-ups, ticks and switches.</summary>
    /// <returns>Whether it has used up its slice while others are queued.</returns>
    private readonly bool Account(ref HostState host, int core)
    {
        ref var queue = ref _queues[core];
        if (queue.Current == None)
            return false;

        ref var task = ref _tasks[queue.Current];
        if (_now.Time - queue.AccountedUntil is > 0 and var elapsed)
        {
            queue.AccountedUntil = _now.Time;
            queue.Load -= task.Load;
            task.Ran += elapsed;
            queue.Load += task.Load;
            task.Runtime += elapsed * task.Cost;
        }

        if (task.Runtime >= task.Deadline)
            task.Deadline = task.Runtime + (host.Slice * task.Cost);
        return queue.Count > 1 && task.Runtime >= task.Protected;
    }

    private void Schedule(ref HostState host, int core, bool wasIdle)
    {
        // As under `priority`, a burst that ends at this very instant may finish.
        ref var queue = ref _queues[core];
        if (queue.Current != None && _processes[queue.Current].SliceEnd == _now.Time)
            return;

        while (queue.Count > 0 || (host.PullsWhenIdle && Pull(ref host, core, Busiest(ref host))))
        {
            var next = Pick(core);
            ref var task = ref _tasks[next];
            if (task.IsDelayed)
            {
                Leave(core, next);
                task.IsDelayed = false;
                task.Lag = 0;
                continue;
            }

            if (next == queue.Current)
                return;
            if (queue.Current != None)
            {
                Interrupt(queue.Current);
                _processes[queue.Current].Core = None;
            }

            Dispatch(ref host, next, core, wasIdle);
            queue.Current = next;
            queue.AccountedUntil = _processes[next].SliceStart;
            task.Protected = task.Deadline;
            return;
        }
    }

    private readonly int Pick(int core)
    {
        ref var queue = ref _queues[core];
        if (queue.Count == 1)
            return queue.First;

        var mean = MeanRuntime(core);
        if (
            queue.Current != None
            && _tasks[queue.Current].Runtime <= mean
            && _tasks[queue.Current].Runtime < _tasks[queue.Current].Protected
        )
        {
            return queue.Current;
        }

        var best = None;
        var earliest = double.PositiveInfinity;
        for (var index = queue.First; index != None; index = _tasks[index].Next)
        {
            if (_tasks[index].Runtime <= mean && _tasks[index].Deadline < earliest)
            {
                best = index;
                earliest = _tasks[index].Deadline;
            }
        }

        return best;
    }

    // Rounding must never leave the mean below every runtime, or nobody would be eligible.
    private readonly double MeanRuntime(int core)
    {
        ref var queue = ref _queues[core];
        var origin = _tasks[queue.First].Runtime;
        var sum = 0.0;
        var least = origin;
        for (var index = _tasks[queue.First].Next; index != None; index = _tasks[index].Next)
        {
            sum += _tasks[index].Weight * (_tasks[index].Runtime - origin);
            least = double.MinNative(least, _tasks[index].Runtime);
        }

        return double.MaxNative(least, origin + (sum / queue.Weight));
    }

    // A process is placed so that it has the lag with which it left, although joining moves the mean.
    private readonly void Join(int core, int index, double untilDeadline)
    {
        ref var queue = ref _queues[core];
        ref var task = ref _tasks[index];
        task.Runtime =
            queue.Count == 0 ? 0 : MeanRuntime(core) - (task.Lag * (queue.Weight + task.Weight) / queue.Weight);
        (task.Deadline, task.Core, task.Next) = (task.Runtime + untilDeadline, core, None);
        (queue.Count == 0 ? ref queue.First : ref _tasks[queue.Last].Next) = index;
        queue.Last = index;
        queue.Count = queue.Count + 1;
        queue.Weight = queue.Weight + task.Weight;
    }

    private readonly void LeaveWithLag(ref HostState host, int core, int index, double mean)
    {
        ref var task = ref _tasks[index];
        var limit = double.MaxNative(2 * host.Slice, host.Tick) * task.Cost;
        task.Lag = double.MinNative(double.MaxNative(mean - task.Runtime, -limit), limit);
        Leave(core, index);
    }

    private readonly void Leave(int core, int index)
    {
        ref var queue = ref _queues[core];
        ref var task = ref _tasks[index];
        var before = None;
        ref var link = ref queue.First;
        while (link != index)
            link = ref _tasks[before = link].Next;
        link = task.Next;
        queue.Last = queue.Last == index ? before : queue.Last;
        queue.Count = queue.Count - 1;
        queue.Weight = queue.Weight - task.Weight;
    }

    private readonly void CountRunnable(int core, int index, int sign)
    {
        _queues[core].Runnable += sign;
        _queues[core].Load += sign * _tasks[index].Load;
    }
}
