using System.Globalization;

namespace CompDse.Recorder;

/// <summary>Reads from /proc what the events of attached processes will not show.</summary>
internal sealed class ExistingProcesses
{
    private readonly Dictionary<ListedThread, HashSet<int>> _coresByThread = [];

    public ExistingProcesses(IEnumerable<ListedThread> threads, ExistingFiles files, Machine machine)
    {
        foreach (var threadsOfProcess in threads.GroupBy(thread => thread.ProcessId))
            ById[threadsOfProcess.Key] = Read([.. threadsOfProcess], files, machine.OnlineCores);
        files.Complete();

        Cores = _coresByThread.Count > 0 ? _coresByThread.Values.SelectMany(cores => cores).ToHashSet() : machine.Cores;
        var confined = _coresByThread.Where(thread => !thread.Value.SetEquals(Cores));
        foreach (
            var alike in confined.GroupBy(
                thread => thread.Value,
                thread => thread.Key,
                HashSet<int>.CreateSetComparer()
            )
        )
        {
            var affinity = new Affinity { Cores = alike.Key };
            foreach (var thread in alike)
                ById[thread.ProcessId].AffinityByThread[thread.Id] = affinity;
        }
    }

    public Dictionary<int, ExistingProcess> ById { get; } = [];

    /// <summary>The cores that any of the threads may use.</summary>
    public IReadOnlySet<int> Cores { get; }

    /// <summary>The last of the numbers in an entry of a thread's status, or null if the thread has gone.</summary>
    private static int? LastNumberOf(ListedThread thread, string key) =>
        KernelFile.Entry($"{thread.Folder}/status", key) is { } numbers
            ? int.Parse(numbers.Split('\t')[^1], CultureInfo.InvariantCulture)
            : null;

    // The fifth byte of an ELF file is 1 for a 32-bit program.
    private static bool Is32Bit(ListedThread thread)
    {
        Span<byte> head = stackalloc byte[5];
        var program = Libc.Open($"{thread.Folder}/exe", SystemCall.CloseOnExec);
        _ = Libc.Read(program, head, head.Length);
        _ = Libc.Close(program);
        return head[^1] == 1;
    }

    private ExistingProcess Read(List<ListedThread> threads, ExistingFiles files, List<int> onlineCores)
    {
        // A first thread that has ended stays listed, but has no program and no descriptors.
        var living = threads.FirstOrDefault(
            thread => KernelFile.LinkTarget($"{thread.Folder}/exe") is not null,
            threads[0]
        );
        var process = new ExistingProcess(LastNumberOf(living, "PPid") ?? 0, Is32Bit(living));
        process.Descriptors.AddRange(files.Read(living));
        foreach (var thread in threads)
        {
            process.OwnIdByThread[thread.Id] = LastNumberOf(thread, "NSpid") ?? thread.Id;
            if (ProcessInfo.AllowedCores($"{thread.ProcessId}/task/{thread.Id}", onlineCores) is { } cores)
                _coresByThread[thread] = cores;
        }

        return process;
    }
}
