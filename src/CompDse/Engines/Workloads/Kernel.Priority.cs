namespace CompDse;

// The `priority` scheduler. The ready queue is sorted by priority, and a smaller number is more urgent.
internal ref partial struct Kernel
{
    private readonly void EnqueueByPriority(ref HostState host, int index, bool aheadOfEquals)
    {
        var passes = _processes[index].Priority + (aheadOfEquals ? 0 : 1);
        ref var link = ref host.FirstReady;
        while (link != None && _processes[link].Priority < passes)
            link = ref _processes[link].NextReady;
        _processes[index].NextReady = link;
        link = index;
    }

    private void Preempt(ref HostState host)
    {
        for (var waiting = host.FirstReady; waiting != None; )
        {
            var index = LeastUrgentInTheWay(ref host, waiting);
            ref var victim = ref _processes[index];

            // A burst that ends at this very instant may finish, so that its message leaves on time. Its end brings us
            // back here.
            if (victim.Priority <= _processes[waiting].Priority || victim.SliceEnd == _now.Time)
            {
                waiting = host.HasAffinities ? _processes[waiting].NextReady : None;
                continue;
            }

            Interrupt(index);
            EnqueueByPriority(ref host, index, aheadOfEquals: true);
            ReleaseCore(ref host, ref victim);
            MoveToIdleCore(ref host, index);
            waiting = host.FirstReady;
        }
    }

    // Among equals, the one on the fastest core, since the more urgent process inherits that core.
    private readonly int LeastUrgentInTheWay(ref HostState host, int waiting)
    {
        var found = None;
        for (var core = host.FirstCore; core < host.EndCore; core++)
        {
            if (
                MayUse(ref host, waiting, core)
                && (found == None || _processes[_cores[core].Process].Priority > _processes[found].Priority)
            )
            {
                found = _cores[core].Process;
            }
        }

        return found;
    }
}
