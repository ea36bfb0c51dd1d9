namespace CompDse;

// The `fair` scheduler between cores: where a process wakes, and the tick, which ends slices and evens out the queues.
internal ref partial struct Kernel
{
    /// <summary>
    /// Its last core, unless the work that is to be expected there exceeds the host's packing, or a faster core is
    /// idle.
    /// </summary>
    private readonly int ChooseCore(ref HostState host, int index)
    {
        var best = _tasks[index].Core;
        if (
            best != None
            && (
                _queues[best].Current == None
                    ? _cores[best].Pace == _cores[host.FirstCore].Pace
                    : _queues[best].Load + _tasks[index].UsualRun < host.Packing
            )
        )
        {
            return best;
        }

        for (var core = host.FirstCore; core < host.EndCore; core++)
        {
            if (MayUse(ref host, index, core) && (best == None || IsLessLoaded(core, best)))
                best = core;
        }

        return best;
    }

    private readonly bool IsLessLoaded(int core, int other) =>
        (_queues[core].Current == None) != (_queues[other].Current == None) ? _queues[core].Current == None
        : _queues[core].Load != _queues[other].Load ? _queues[core].Load < _queues[other].Load
        : _queues[core].Runnable != _queues[other].Runnable ? _queues[core].Runnable < _queues[other].Runnable
        : _cores[core].Pace < _cores[other].Pace;

    // A tick can change nothing while every process has a core to itself, so none is scheduled then.
    private void KeepTicking(ref HostState host, int index, bool isContended)
    {
        if (host.IsTicking || !isContended)
            return;
        host.IsTicking = true;
        if (host.NextTick <= _now.Time)
            host.NextTick = After(host.Tick - ((_now.Time - host.NextTick) % host.Tick));
        _queue.Add(Reserve(host.NextTick, _firstTick + index));
    }

    private void Tick(int index)
    {
        CheckSerial();
        ref var host = ref _hosts[index];
        for (var core = host.FirstCore; core < host.EndCore; core++)
        {
            if (Account(ref host, core))
                Schedule(ref host, core, wasIdle: false);
        }

        var busiest = Busiest(ref host);
        for (var core = host.FirstCore; core < host.EndCore; core++)
        {
            if (!Pull(ref host, core, busiest))
                continue;
            if (_queues[core].Current == None)
                Schedule(ref host, core, wasIdle: true);
            busiest = Busiest(ref host);
        }

        var isContended = false;
        for (var core = host.FirstCore; core < host.EndCore; core++)
            isContended |= _queues[core].Count > 1;
        host.IsTicking = false;
        KeepTicking(ref host, index, isContended);
    }

    private readonly int Busiest(ref HostState host)
    {
        var busiest = host.FirstCore;
        for (var core = busiest + 1; core < host.EndCore; core++)
            busiest = _queues[core].Runnable > _queues[busiest].Runnable ? core : busiest;
        return busiest;
    }

    /// <summary>Moves the first waiting process that may move, if that leaves the two queues more even.</summary>
    private readonly bool Pull(ref HostState host, int core, int from)
    {
        if (_queues[from].Runnable - _queues[core].Runnable < 2)
            return false;

        for (var index = _queues[from].First; index != None; index = _tasks[index].Next)
        {
            ref var task = ref _tasks[index];
            if (task.IsDelayed || index == _queues[from].Current || !MayUse(ref host, index, core))
                continue;

            Account(ref host, from);
            var untilDeadline = task.Deadline - task.Runtime;
            CountRunnable(from, index, -1);
            LeaveWithLag(ref host, from, index, MeanRuntime(from));
            Join(core, index, untilDeadline);
            CountRunnable(core, index, +1);
            return true;
        }

        return false;
    }
}
