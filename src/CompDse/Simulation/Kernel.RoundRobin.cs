namespace CompDse.Simulation;

// The `rr` scheduler.
internal ref partial struct Kernel
{
    // Half of what a ticket can hold. Nothing but quanta can use up that many, as a mode's events are limited.
    private const ulong MostSerials = 1UL << (63 - Moment.SubjectBits);

    private void EndQuantum(ref HostState host, int index)
    {
        if (_serial > MostSerials)
            throw new CompDseException(ErrorCode.InvalidValue, $"the run needs more than {MostSerials} quanta. Give round robin a longer quantum.");

        Enqueue(ref host, index);
        ReleaseCore(ref host, ref _processes[index]);
    }
}
