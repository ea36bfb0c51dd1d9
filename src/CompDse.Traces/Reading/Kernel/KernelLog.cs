namespace CompDse.Traces;

/// <summary>What LTTng notes of a thread that exists when tracing begins.</summary>
internal sealed record ExistingThread(string Name, int ParentProcess, bool IsKernelThread);

/// <summary>The events of one host's kernel trace that a model can use, in any order.</summary>
/// <param name="path">The file or folder, which errors name.</param>
/// <param name="mostEvents">How many events it takes.</param>
internal sealed class KernelLog(string path, int mostEvents = Limits.KernelEvents)
{
    /// <summary>The thread of an event whose tracer does not name one.</summary>
    public const int UnknownThread = -1;

    private readonly NameTable<string> _names = new(name => name);

    public string Path => path;

    public TimeBase Time { get; } = new();

    /// <summary>The events, with the threads and the flags that the tracer gives them.</summary>
    public List<LoggedEvent> Events { get; } = [];

    /// <summary>Whether the contexts of the wake-ups have the kernel's flags.</summary>
    public bool HasFlags { get; private set; }

    /// <summary>The id of each thread's process, as far as the trace shows it.</summary>
    public Dictionary<int, int> ProcessByThread { get; } = [];

    public Dictionary<int, ExistingThread> ExistingThreads { get; } = [];

    /// <summary>Names a thread. All events share one string for each name.</summary>
    public NamedThread Thread(int id, ReadOnlySpan<char> name) => new(id, _names.GetOrAdd(name));

    public void Add(long time, int core, int? thread, KernelEvent kernelEvent, byte? flags = null)
    {
        if (Events.Count == mostEvents)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"this kernel trace has more than {Wording.Number(mostEvents)} events that a model would use. "
                    + "Record a shorter run, or no system calls.",
                new(path)
            );
        }

        HasFlags |= flags is not null;
        Events.Add(new(new(time, core, thread ?? UnknownThread, flags ?? 0), kernelEvent));
    }
}
