namespace CompDse.Recorder;

// The trace points of threads that are already running. Each thread needs each trace point on each core.
internal sealed partial class PerfSession
{
    /// <summary>The descriptors that are left for the runtime, and for reading /proc.</summary>
    private const int SpareDescriptors = 64;

    /// <summary>Opens the command's trace points on running threads, and switches them on.</summary>
    public void Attach(List<Subscription> subscriptions, List<int> threads)
    {
        var wanted = subscriptions
            .Where(subscription => subscription.Scope == EventScope.Command)
            .Select(subscription => FittedToRing(subscription) with { Scope = EventScope.Attached })
            .ToList();
        RequireDescriptors((long)threads.Count * wanted.Count * cores.Count, threads.Count);
        foreach (var thread in threads)
        {
            foreach (var subscription in wanted)
                cores.ForEach(core => AttachEvent(subscription, thread, core));
        }

        ControlAll(EventScope.Attached, PerfEvent.Enable);
    }

    public void Detach()
    {
        foreach (var (descriptor, _) in _events.Where(opened => opened.Scope == EventScope.Attached))
            _ = Libc.Close(descriptor);
        _events.RemoveAll(opened => opened.Scope == EventScope.Attached);
    }

    // .NET has raised the soft limit to the hard one.
    private static void RequireDescriptors(long further, int threadCount)
    {
        const int OpenDescriptors = 7;
        Span<long> limits = stackalloc long[2];
        var needed = KernelFile.NumberedEntries("/proc/self/fd").Count() + further + SpareDescriptors;
        if (Libc.GetLimit(OpenDescriptors, limits) != 0 || needed <= limits[0])
            return;

        throw new CompDseException(
            ErrorCode.Recording,
            $"recording {Wording.Count(threadCount, "running thread")} needs {needed} descriptors, "
                + $"but the limit is {limits[0]}. "
                + "Raise it with 'ulimit -n', or record fewer processes."
        );
    }

    private void AttachEvent(Subscription subscription, int thread, int core)
    {
        var descriptor = PerfEvent.Open(PerfEventAttributes.For(subscription, wakeUpBytes: 0), thread, core);
        if (descriptor < 0 && Libc.Error == Libc.NoSuchProcess)
            return;

        Keep(descriptor, subscription);
        ThrowIfRefused(Libc.Control(descriptor, PerfEvent.SetOutput, RingsByCore[core].Descriptor), subscription);
    }
}
