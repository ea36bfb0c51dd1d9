using System.Text.RegularExpressions;

namespace CompDse.Traces.Following;

/// <summary>One thread of a kernel trace, whether or not it is chosen for the model.</summary>
/// <param name="id">The kernel's id, which a later thread may get again.</param>
/// <param name="key">A number that no other thread of the host has.</param>
internal sealed partial class TracedThread(int id, int key)
{
    public int Id { get; } = id;

    public int Key => key;

    /// <summary>Every name that the thread had, with the latest name last.</summary>
    public List<string> Names { get; } = [];

    public string Name => Names.LastOrDefault("");

    /// <summary>The thread that made it, or else the first thread of its process or of its parent process.</summary>
    public TracedThread? Parent { get; set; }

    /// <summary>The id of its process, which is its own id unless the trace shows another.</summary>
    public int ProcessId { get; set; } = id;

    /// <summary>Whether the trace shows the thread being made.</summary>
    public bool WasForked { get; init; }

    public bool HasEnded { get; set; }

    /// <summary>Whether the tracer says that the thread belongs to the kernel.</summary>
    public bool IsStatedAsKernelThread { get; set; }

    public bool IsKernelThread => IsStatedAsKernelThread || KernelThreadNames().IsMatch(Name);

    /// <summary>The nanoseconds that it was on a core.</summary>
    public long RunningTime { get; set; }

    /// <summary>The core that it is on at the present event, if any.</summary>
    public int? Core { get; set; }

    /// <summary>When it last left a core or was woken.</summary>
    public long LastChange { get; set; }

    public void Rename(string name)
    {
        if (name == "" || name == Name)
            return;

        Names.Remove(name);
        Names.Add(name);
    }

    // The kernel's threads for one core or device are named as in ksoftirqd/0. The others that often run are listed.
    [GeneratedRegex(
        @"\A(?:(?:kworker|ksoftirqd|migration|watchdog|cpuhp|idle_inject|ktimers|irq|irq_work|napi|jbd2|rcu[a-z]*)/"
            + @"|rcu_|kthreadd\z|kswapd|kcompactd|khugepaged|kauditd|ksmd\z|xfsaild|btrfs-|mmcqd|f2fs_|sugov:)"
    )]
    private static partial Regex KernelThreadNames();
}
