using System.Globalization;

namespace CompDse.Recorder;

/// <summary>Reads what /proc shows of this process and of other processes.</summary>
internal static class ProcessInfo
{
    /// <summary>Whether the terminal sends its Ctrl-C to this process, and so to the command too.</summary>
    public static bool IsInForeground()
    {
        // The fields are counted from the end of the program's name, which is in parentheses and may hold blanks.
        const int ProcessGroup = 3;
        const int ForegroundGroupOfTerminal = 6;
        var afterName = File.ReadAllText("/proc/self/stat").Split(')')[^1];
        var fields = afterName.Split(' ');
        return fields[ProcessGroup] == fields[ForegroundGroupOfTerminal];
    }

    /// <summary>The online cores that a process may use, or null if the process has gone.</summary>
    public static HashSet<int>? AllowedCores(string process, List<int> onlineCores)
    {
        if (KernelFile.Entry($"/proc/{process}/status", "Cpus_allowed_list") is not { } list)
            return null;
        return [.. ParseCoreList(list).Intersect(onlineCores)];
    }

    /// <summary>Parses the kernel's notation for a set of cores, such as <c>0-3,8</c>.</summary>
    public static List<int> ParseCoreList(string list)
    {
        var cores = new List<int>();
        foreach (var range in list.Split(','))
        {
            var bounds = range.Split('-');
            var first = ParseNumber(bounds[0]);
            var last = ParseNumber(bounds[^1]);
            cores.AddRange(Enumerable.Range(first, last - first + 1));
        }

        return cores;
    }

    /// <summary>Some processes and all their living descendants, each parent before its children.</summary>
    public static IEnumerable<int> WithDescendants(IEnumerable<int> processes)
    {
        var childrenByParent = KernelFile
            .NumberedEntries("/proc")
            .ToLookup(id => KernelFile.Entry($"/proc/{id}/status", "PPid"));
        return processes.SelectMany(Subtree);

        IEnumerable<int> Subtree(int parent) => childrenByParent[$"{parent}"].SelectMany(Subtree).Prepend(parent);
    }

    /// <summary>The descriptors of this process that stay open on exec.</summary>
    public static IEnumerable<InheritedDescriptor> InheritableDescriptors()
    {
        foreach (var link in Directory.GetFileSystemEntries("/proc/self/fd"))
        {
            var number = Path.GetFileName(link);
            var octalFlags = KernelFile.Entry($"/proc/self/fdinfo/{number}", "flags");
            if (octalFlags is null || (Convert.ToInt32(octalFlags, fromBase: 8) & SystemCall.CloseOnExec) != 0)
                continue;

            var target = new FileInfo(link).LinkTarget ?? "";
            yield return new(ParseNumber(number), IsPipe: target.StartsWith("pipe:", StringComparison.Ordinal));
        }
    }

    private static int ParseNumber(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
