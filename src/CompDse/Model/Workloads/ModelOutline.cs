namespace CompDse;

/// <summary>
/// A model's structure, without its events: all that the source generator reads. Times are picoseconds. The generator
/// compiles the files of this folder too, so they keep to .NET Standard 2.0.
/// </summary>
internal sealed class ModelOutline
{
    public const string FileName = "outline.compdse";
    public const string Magic = "compdse-model";
    public const int Version = 1;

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
        return this;
    }

    /// <summary>
    /// A digest of the names that generated code stands for, by which it recognises its model at run time.
    /// </summary>
    public string Fingerprint()
    {
        IEnumerable<string>[] groups =
        [
            Switches.Select(entry => entry.Name),
            Hosts.Select(entry => entry.Name),
            Processes.Select(entry => entry.Name),
            Endpoints,
            Channels.SelectMany(entry => new[] { entry.Source, entry.Target }),
            Modes.Select(entry => entry.Name),
        ];
        return Identifier.Digest(
            string.Join("\n", groups.Select(names => string.Join(" ", names.Select(Token.Quote))))
        );
    }

    private static void Sort<T>(List<T> entries, Func<T, string> first, Func<T, string>? second = null) =>
        entries.Sort(
            (a, b) =>
                string.CompareOrdinal(first(a), first(b)) is var order && (order != 0 || second is null)
                    ? order
                    : string.CompareOrdinal(second(a), second(b))
        );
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
    public bool IsFrequencyAssumed { get; init; }
}

internal sealed record ProcessEntry(string Name)
{
    public int Priority { get; init; } = Limits.UsualPriority;

    public int Nice { get; init; }

    /// <summary>Whether the trace shows it taking messages from several sources as they came.</summary>
    public bool TakesAsTheyCome { get; init; }

    public bool IsRelaxed { get; init; }
}

internal sealed record LinkEntry(string Host, string Switch);

internal sealed record TrunkEntry(string A, string B, long Delay);

internal sealed record ChannelEntry(string Source, string Target, string? Via);

internal sealed record ModeEntry(string Name, long Duration);

/// <summary>A process's part in a mode. The totals also show whether the mode's event file is whole.</summary>
internal sealed record MappingEntry(string Mode, string Process, string Host, long Events, long Cycles)
{
    public long Running { get; init; }

    public long Ready { get; init; }

    /// <summary>The time that it was blocked although none of its events had to wait.</summary>
    public long Unexplained { get; init; }
}
