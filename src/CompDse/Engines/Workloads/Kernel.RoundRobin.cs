namespace CompDse;

// The `rr` scheduler.
internal ref partial struct Kernel
{
    private void EndQuantum(ref HostState host, int index)
    {
        CheckSerial();
        _processes[index].ReadySince = _now.Time;
        Enqueue(ref host, index);
        ReleaseCore(ref host, ref _processes[index]);
        MoveToIdleCore(ref host, index);
    }
}
