namespace CompDse;

/// <summary>
/// A model's structure, without its events: all that the source generator reads. Times are picoseconds. The generator
/// compiles this file too, so it keeps to .NET Standard 2.0.
/// </summary>
internal sealed partial class ModelOutline
{
    public const string FileName = "outline.compdse";
    public const string Magic = "compdse-model";
    public const int NewestVersion = 2;

    /// <summary>The one mode of an outline that declares none.</summary>
    public const string DefaultMode = "default";

    /// <summary>The version of the file that the outline was read from, if it was read.</summary>
    public int? StoredVersion { get; init; }

    public List<SwitchEntry> Switches { get; } = [];

    public List<HostEntry> Hosts { get; } = [];

    public List<LinkEntry> Links { get; } = [];

    public List<TrunkEntry> Trunks { get; } = [];

    public List<ProcessEntry> Processes { get; } = [];

    public List<string> Endpoints { get; } = [];

    public List<ChannelEntry> Channels { get; } = [];

    public List<ModeEntry> Modes { get; } = [];

    public List<MappingEntry> Mappings { get; } = [];

    /// <summary>
    /// Puts everything in ordinal order of names. That is the order of a workload's indices, and of the stored text.
    /// </summary>
    public ModelOutline Sorted()
    {
        Sort(Switches, entry => entry.Name);
        Sort(Hosts, entry => entry.Name);
        Sort(Links, entry => entry.Host, entry => entry.Switch);
        Sort(Trunks, entry => entry.A, entry => entry.B);
        Sort(Processes, entry => entry.Name);
        Sort(Endpoints, name => name);
        Sort(Channels, entry => entry.Source, entry => entry.Target);
        Sort(Modes, entry => entry.Name);
        Sort(Mappings, entry => entry.Mode, entry => entry.Process);
        Sort(Tasks, entry => entry.Name, entry => entry.Mode ?? "");
        Sort(Topics, entry => entry.Name);
        Sort(Chains, entry => entry.Name);
        Sort(ObservedTasks, entry => entry.Mode, entry => entry.Name);
        Sort(ObservedChains, entry => entry.Mode, entry => entry.Name);
        Sort(ObservedTopics, entry => entry.Mode, entry => entry.Name);
        return this;
    }

    private static void Sort<T>(List<T> entries, Func<T, string> firstKey, Func<T, string>? secondKey = null)
    {
        entries.Sort(Compare);

        int Compare(T a, T b)
        {
            var order = string.CompareOrdinal(firstKey(a), firstKey(b));
            if (order != 0 || secondKey is null)
                return order;

            return string.CompareOrdinal(secondKey(a), secondKey(b));
        }
    }
}

/// <summary>A switch. Its delay is null if no message showed it, and then counts as zero.</summary>
internal sealed record SwitchEntry(string Name, long? Delay, long? BitsPerSecond = null);

/// <summary>A host. Its local delay is null if no message showed it, and then counts as zero.</summary>
internal sealed record HostEntry(
    string Name,
    long[] CoreHertz,
    SchedulerSpec Scheduler,
    long? LocalDelay,
    string[] Addresses
)
{
    /// <summary>Whether the frequency is an assumption, because the trace did not give it.</summary>
    public bool IsFrequencyAssumed { get; init; }

    /// <summary>The kind of each core, or "" for none. It is empty if no core has a kind.</summary>
    public string[] CoreKinds { get; init; } = [];

    public ProcessorEntry[] Accelerators { get; init; } = [];

    public long ContextSwitch { get; init; }

    public IEnumerable<ProcessorEntry> Cores =>
        CoreHertz.Select((hertz, core) => new ProcessorEntry(hertz, CoreKinds.Length == 0 ? "" : CoreKinds[core]));
}

/// <summary>A core or an accelerator. A core without a kind has the kind "".</summary>
internal sealed record ProcessorEntry(long Hertz, string Kind);

/// <summary>A process, with the settings that hold in every mode.</summary>
internal sealed record ProcessEntry(string Name)
{
    public int Priority { get; init; } = Limits.DefaultPriority;

    public int Nice { get; init; }

    /// <summary>One bit for each core on which the process may run, or 0 for any core.</summary>
    public ulong Affinity { get; init; }

    /// <summary>The number of jobs that a process of tasks runs at once.</summary>
    public int Workers { get; init; } = 1;

    /// <summary>A name that the process shares with the processes that a search keeps on one host with it.</summary>
    public string? Group { get; init; }

    /// <summary>Whether the trace shows that the process took messages from several sources as they came.</summary>
    public bool TakesAsTheyCome { get; init; }

    /// <summary>Whether the process may share work or queues in memory that the trace did not show.</summary>
    public bool MayShareUnseen { get; init; }

    /// <summary>Whether the traced design relaxes the order of the process's reads.</summary>
    public bool IsRelaxed { get; init; }
}

/// <summary>A link between a host and a switch.</summary>
internal sealed record LinkEntry(string Host, string Switch);

/// <summary>A link between the switches <paramref name="A"/> and <paramref name="B"/>.</summary>
internal sealed record TrunkEntry(string A, string B, long Delay);

/// <summary>A channel. <paramref name="Via"/> is the switch that carried it in the trace, if any did.</summary>
internal sealed record ChannelEntry(string Source, string Target, string? Via)
{
    /// <summary>The most messages that may be under way or unread, or null if there is no limit.</summary>
    public int? Capacity { get; init; }
}

/// <summary>An operation mode, with the length of its trace, or 0 if it has none.</summary>
internal sealed record ModeEntry(string Name, long Duration)
{
    /// <summary>
    /// The number of the run that the outline describes, which is the typical run if there are several.
    /// </summary>
    public int Run { get; init; } = 1;

    /// <summary>The numbers of the mode's other runs.</summary>
    public int[] OtherRuns { get; init; } = [];
}

/// <summary>
/// A process's part in a mode. The totals also show whether the mode's event file is whole. They are 0 for a process
/// that runs tasks.
/// </summary>
internal sealed record MappingEntry(string Mode, string Process, string Host, long Events, long Cycles)
{
    /// <summary>The time that the process ran in the trace.</summary>
    public long Running { get; init; }

    /// <summary>The time that the process waited for a core in the trace.</summary>
    public long Ready { get; init; }

    /// <summary>The time that the process was blocked although none of its events had to wait.</summary>
    public long Unexplained { get; init; }
}
