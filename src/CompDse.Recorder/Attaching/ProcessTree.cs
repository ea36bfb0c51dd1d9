using System.Globalization;

namespace CompDse.Recorder;

/// <summary>A thread as /proc lists it.</summary>
internal readonly record struct ListedThread(int ProcessId, int Id)
{
    public string Folder => $"/proc/{ProcessId}/task/{Id}";
}

/// <summary>The processes that a user has named, with their descendants, as /proc shows them at each moment.</summary>
internal sealed class ProcessTree
{
    /// <summary>The link to the namespace of process ids that the kernel boots with, whose number is fixed.</summary>
    private const string OutermostIds = "pid:[4026531836]";

    /// <summary><c>PF_KTHREAD</c>, a flag of a thread.</summary>
    private const long IsKernelThread = 0x200000;

    // These are fields of the file 'stat', counted from the first after the name.
    private const int StateField = 0;
    private const int FlagsField = 6;
    private const int PriorityField = 15;
    private const int ThreadCountField = 17;
    private const int StartTimeField = 19;
    private const int CoreField = 36;

    /// <summary>The file 'stat' gives a priority as the kernel's own number less this.</summary>
    private const int PriorityOffset = 100;

    private readonly IReadOnlyList<int> _named;

    /// <exception cref="CompDseException">An id is not that of a living process.</exception>
    public ProcessTree(IReadOnlyList<int> named)
    {
        _named = named;
        if (new FileInfo("/proc/self/ns/pid").LinkTarget is not (null or OutermostIds))
        {
            throw new CompDseException(
                ErrorCode.Recording,
                "in this container, processes have other ids than in the kernel's events. "
                    + "Use --pid from the host or with the container's --pid=host, or let 'record' start the command."
            );
        }

        foreach (var id in named)
            RequireProcess(id);
    }

    public bool HaveNamedEnded => _named.All(HasEnded);

    /// <returns>What a thread is doing, or null if it has gone.</returns>
    public static ThreadSnapshot? ReadState(ListedThread thread)
    {
        if (Stat.Read(thread.Folder) is not { } stat)
            return null;

        var priority = Math.Max(0, (int)stat[PriorityField] + PriorityOffset);
        var state = new ThreadSnapshot(thread.Id, thread.ProcessId, ThreadName.Of(stat.Name), priority);
        if (stat.State == "R")
            return state with { Core = (int)stat[CoreField] };

        state = state with { IsBlocked = true, IsInterruptible = stat.State != "D" };

        // The file has the number of a blocked thread's call, and then its arguments in hexadecimal.
        var words = KernelFile.Text($"{thread.Folder}/syscall")?.Split(' ') ?? [];
        if (words.Length <= Arguments.Count)
            return state;

        var arguments = default(Arguments);
        for (var index = 0; index < Arguments.Count; index++)
            arguments[index] = Convert.ToInt64(words[index + 1], fromBase: 16);
        return state with { Call = SystemCalls.Find(ParseNumber(words[0])), Arguments = arguments };
    }

    /// <summary>
    /// The threads in the order of their creation, process by process. The recorder is never among them.
    /// </summary>
    public List<ListedThread> ListThreads()
    {
        var processes = ProcessInfo.WithDescendants(_named).Distinct().Where(id => id != Environment.ProcessId);
        return [.. processes.OrderBy(id => StartOf($"/proc/{id}")).ThenBy(id => id).SelectMany(ThreadsOf)];
    }

    private static IEnumerable<ListedThread> ThreadsOf(int process) =>
        KernelFile
            .NumberedEntries($"/proc/{process}/task")
            .Select(id => new ListedThread(process, id))
            .OrderBy(thread => thread.Id != process)
            .ThenBy(thread => StartOf(thread.Folder))
            .ThenBy(thread => thread.Id);

    private static long? StartOf(string folder) => Stat.Read(folder)?[StartTimeField];

    // A process whose first thread has ended is a zombie too, although its other threads go on.
    private static bool HasEnded(int process) =>
        Stat.Read($"/proc/{process}") is not { } stat || (stat.State == "Z" && stat[ThreadCountField] <= 1);

    private static void RequireProcess(int id)
    {
        if (HasEnded(id))
            throw Refusal($"there is no running process {id}. 'pgrep -a NAME' lists the ids of a program.");

        var process = KernelFile.Entry($"/proc/{id}/status", "Tgid");
        if (process is not null && process != $"{id}")
            throw Refusal($"{id} is a thread of process {process}. Give that id, which records all its threads.");
        if (id == Environment.ProcessId)
            throw Refusal($"{id} is the recorder itself. Name another process.");
        if ((Stat.Read($"/proc/{id}")?[FlagsField] & IsKernelThread) > 0)
            throw Refusal($"{id} is a thread of the kernel. Name a program.");
        if (KernelFile.Entry($"/proc/{id}/status", "Uid") is not null && !KernelFile.CanList($"/proc/{id}/fd"))
            throw Refusal($"the descriptors of process {id} cannot be read. Record as root.");

        static CompDseException Refusal(string message) => new(ErrorCode.Recording, message);
    }

    private static long ParseNumber(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The file 'stat' of a process or a thread. The name is in parentheses, and may hold anything.</summary>
    private sealed record Stat(string Name, string[] Fields)
    {
        public string State => Fields[StateField];

        public long this[int field] => ParseNumber(Fields[field]);

        public static Stat? Read(string folder)
        {
            if (KernelFile.Text($"{folder}/stat") is not { Length: > 0 } text)
                return null;

            var nameEnd = text.LastIndexOf(')');
            return new(text[(text.IndexOf('(') + 1)..nameEnd], text[(nameEnd + 2)..].Split(' '));
        }
    }
}
