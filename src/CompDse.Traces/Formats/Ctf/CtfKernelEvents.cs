namespace CompDse.Traces.Ctf;

/// <summary>Reads all the events that a model can use from a kernel trace of LTTng or perf.</summary>
internal sealed class CtfKernelEvents(KernelLog log)
{
    /// <summary>The <c>type</c> of a kernel thread in LTTng's dump of the state.</summary>
    private const int KernelThreadType = 1;

    private readonly Dictionary<EventClass, Func<CtfStream, KernelEvent?>?> _readers = new(
        ReferenceEqualityComparer.Instance
    );

    public void Read(IEnumerable<CtfTrace> traces, ReadContext context)
    {
        foreach (var stream in CtfTrace.Events(traces, context.Progress, context.Findings))
        {
            if (!_readers.TryGetValue(stream.Class, out var read))
            {
                read = ChooseReader(KernelFields.NameOf(stream.Class));
                _readers[stream.Class] = read;
            }

            if (read?.Invoke(stream) is not { } kernelEvent)
                continue;

            var flags = kernelEvent is WakeUpEvent ? (byte?)stream.Number("common_flags") : null;
            log.Add(
                stream.TimeOn(log.Time),
                KernelFields.ReadCore(stream),
                (int?)stream.Number("common_pid"),
                kernelEvent,
                flags
            );
        }
    }

    private Func<CtfStream, KernelEvent?>? ChooseReader(string name)
    {
        if (WakeUpEvent.KindOf(name) is { } kind)
            return stream => new WakeUpEvent(Shared(KernelFields.ReadWokenThread(stream)), kind);
        if (InterruptEvent.Named(name, vector: null) is not null)
            return stream => InterruptEvent.Named(name, stream.Number("vec"));

        return name switch
        {
            "sched_switch" => ReadSwitch,
            "cpu_frequency" or "power_cpu_frequency" => KernelFields.ReadFrequencyChange,
            "sched_process_fork" => ReadFork,
            "task_newtask" => ReadNewTask,
            "lttng_statedump_process_state" => NoteExistingThread,
            _ => CtfPackets.ReaderOf(name) ?? CtfSystemCalls.ReaderOf(name),
        };
    }

    private SwitchEvent ReadSwitch(CtfStream stream)
    {
        NoteProcess(stream.Number("perf_tid"), stream.Number("perf_pid"));
        var change = KernelFields.ReadSwitch(stream);
        return change with { Previous = Shared(change.Previous), Next = Shared(change.Next) };
    }

    // LTTng's child_pid is the child's process, and perf's is the child itself.
    private ForkEvent ReadFork(CtfStream stream)
    {
        NoteProcess(stream.Number("child_tid"), stream.Number("child_pid"));
        return new(log.Thread(KernelFields.ReadId(stream, "child_tid", "child_pid"), stream.TextOrEmpty("child_comm")));
    }

    private ForkEvent ReadNewTask(CtfStream stream) =>
        new(log.Thread(KernelFields.ReadId(stream, "pid"), stream.TextOrEmpty("comm")), stream.Number("clone_flags"));

    private KernelEvent? NoteExistingThread(CtfStream stream)
    {
        var thread = KernelFields.ReadId(stream, "tid");
        NoteProcess(thread, stream.Number("pid"));
        var name = stream.TextOrEmpty("name").ToString();
        log.ExistingThreads[thread] = new(
            name,
            KernelFields.ReadId(stream, "ppid"),
            stream.Number("type") == KernelThreadType
        );
        return null;
    }

    private void NoteProcess(long? thread, long? process)
    {
        if (thread is > 0 and <= int.MaxValue && process is > 0 and <= int.MaxValue)
            log.ProcessByThread[(int)thread] = (int)process;
    }

    private NamedThread Shared(NamedThread thread) => log.Thread(thread.Id, thread.Name);
}
