namespace CompDse;

/// <summary>
/// A scheduler and its settings, with times in picoseconds, and their spelling on the command line and in model files.
/// docs/execution.md explains the settings.
/// </summary>
/// <param name="Kind">Which scheduler it is.</param>
/// <param name="Slice">The quantum of <c>rr</c>, or the slice of <c>fair</c>.</param>
internal sealed record SchedulerSpec(SchedulerKind Kind, long Slice = 0)
{
    private const long Microsecond = 1_000_000;

    /// <summary>
    /// The shortest quantum, slice or tick. With less, a run is all context switches and does not end in useful time.
    /// </summary>
    private const long ShortestPeriod = Microsecond;

    private static readonly string[] SettingKeys =
    [
        "slice",
        "tick",
        "phase",
        "pack",
        "pull",
        "hot",
        "sync",
        "lag",
        "wake",
        "timer",
        "remote",
    ];

    /// <summary>The scheduler <c>fair</c> with the settings of Linux on two cores at 250 Hz.</summary>
    public static SchedulerSpec Fair { get; } =
        new(SchedulerKind.Fair, 1400 * Microsecond) { Tick = 4000 * Microsecond, Packing = 700 * Microsecond };

    /// <summary>The time between two ticks.</summary>
    public long Tick { get; init; }

    /// <summary>The time of one tick, from which the others follow.</summary>
    public long Phase { get; init; }

    /// <summary>The expected work on its last core below which a waking process stays there.</summary>
    public long Packing { get; init; }

    /// <summary>Whether a core that falls idle takes a waiting process from another core at once.</summary>
    public bool PullsWhenIdle { get; init; }

    /// <summary>The time after it has run in which a core that falls idle does not take a process.</summary>
    public long HotTime { get; init; }

    /// <summary>Whether a process stays on its last core if the message that wakes it was written there.</summary>
    public bool WakesInSync { get; init; }

    /// <summary>Whether a process keeps the positive lag that it gains while it sleeps in its queue.</summary>
    public bool KeepsLag { get; init; }

    /// <summary>The time that an idle core needs before it runs a process.</summary>
    public long WakeLatency { get; init; }

    /// <summary>The time by which every timer is late.</summary>
    public long TimerLatency { get; init; }

    /// <summary>
    /// The running time that the writer and the reader of a message each lose if it wakes the reader on another core.
    /// </summary>
    public long RemoteWakeCost { get; init; }

    /// <summary>Whether it has a setting that version 1 of a model's outline lacks.</summary>
    internal bool HasNewerSettings => RemoteWakeCost != 0 || HotTime != 0 || WakesInSync || KeepsLag;

    internal SchedulerDefinition Definition => SchedulerDefinition.Of(Kind);

    public string Name => Definition.Name;

    /// <summary>Reads <c>fifo</c>, <c>rr:2ms</c> or <c>fair:slice=3ms:wake=5us</c>.</summary>
    /// <param name="text">The scheduler's name, its quantum if it has one, and any settings, joined by colons.</param>
    /// <param name="present">
    /// The host's scheduler so far. If it and the text are both <c>fair</c>, the settings that the text leaves out
    /// stay.
    /// </param>
    public static SchedulerSpec Parse(string text, SchedulerSpec? present = null)
    {
        var parts = text.Split(':');
        var definition = FindDefinition(parts[0]);
        var spec = definition.Defaults;
        if (definition.HasFairSettings && present?.Kind == spec.Kind)
            spec = present;

        var firstSetting = 1;
        if (definition.HasQuantum)
        {
            if (parts.Length < 2)
                throw Invalid($"the scheduler '{parts[0]}' needs a quantum. Write it as in {parts[0]}:2ms.");

            spec = spec with { Slice = UnitScale.Time.Parse(parts[1]) };
            firstSetting = 2;
        }

        CheckNoneRepeats(parts.Skip(1), text);
        foreach (var setting in parts.Skip(firstSetting))
            spec = spec.With(setting);
        return spec.Checked();
    }

    /// <summary>Returns the spec itself, or throws if its settings do not suit its kind or are out of range.</summary>
    public SchedulerSpec Checked()
    {
        var definition = Definition;
        var setsBalancing = Tick != 0 || Phase != 0 || Packing != 0 || PullsWhenIdle || HotTime != 0;
        var setsFairSlice = Slice != 0 && !definition.HasQuantum;
        if (!definition.HasFairSettings && (setsBalancing || setsFairSlice || WakesInSync || KeepsLag))
        {
            throw Invalid(
                $"'{Name}' has only the settings 'wake', 'timer' and 'remote'. Choose 'fair' for the others."
            );
        }

        var isSliceTooShort = (definition.HasQuantum || definition.HasFairSettings) && Slice < ShortestPeriod;
        var isTickTooShort = definition.HasFairSettings && Tick < ShortestPeriod;
        if (isSliceTooShort || isTickTooShort)
            throw Invalid("a quantum, slice or tick is too short. Give at least 1 us.");

        if (Phase < 0 || Packing < 0 || HotTime < 0 || WakeLatency < 0 || TimerLatency < 0 || RemoteWakeCost < 0)
            throw Invalid("a time is negative. Give zero or more.");

        return this;
    }

    /// <summary>Writes the spec in the form that <see cref="Parse"/> reads.</summary>
    /// <param name="whole">Whether to spell out the settings of <c>fair</c> that have their default values too.</param>
    public string Format(bool whole)
    {
        var definition = Definition;
        var defaults = definition.Defaults;
        var showsDefaults = whole && definition.HasFairSettings;

        List<string> parts = [definition.Name];
        if (definition.HasQuantum)
            parts.Add(UnitScale.Time.Format(Slice));
        else if (showsDefaults || Slice != defaults.Slice)
            AddTime("slice", Slice);

        if (showsDefaults || Tick != defaults.Tick)
            AddTime("tick", Tick);
        if (Phase != 0)
            AddTime("phase", Phase);
        if (showsDefaults || Packing != defaults.Packing)
            AddTime("pack", Packing);
        if (showsDefaults || PullsWhenIdle != defaults.PullsWhenIdle)
            parts.Add(PullsWhenIdle ? "pull=yes" : "pull=no");
        if (HotTime != 0)
            AddTime("hot", HotTime);
        if (WakesInSync)
            parts.Add("sync=yes");
        if (KeepsLag)
            parts.Add("lag=yes");
        if (WakeLatency != 0)
            AddTime("wake", WakeLatency);
        if (TimerLatency != 0)
            AddTime("timer", TimerLatency);
        if (RemoteWakeCost != 0)
            AddTime("remote", RemoteWakeCost);
        return string.Join(":", parts);

        void AddTime(string key, long time) => parts.Add($"{key}={UnitScale.Time.Format(time)}");
    }

    private static SchedulerDefinition FindDefinition(string name)
    {
        var definition = SchedulerDefinition.All.FirstOrDefault(row => row.Name == name);
        if (definition is not null)
            return definition;

        if (name.Contains('='))
        {
            throw Invalid(
                $"'{name}' is a setting, not a scheduler. Join settings with ':', as in fair:slice=3ms:tick=1ms."
            );
        }

        var knownNames = SchedulerDefinition.All.Select(row => row.Name);
        throw Spelling.Unknown("scheduler", name, knownNames, $"Choose {SchedulerDefinition.Choices("QUANTUM")}.");
    }

    private static void CheckNoneRepeats(IEnumerable<string> settings, string text)
    {
        var settingsByKey = settings.GroupBy(setting => setting.Split('=')[0]);
        var repeated = settingsByKey.FirstOrDefault(group => group.Count() > 1);
        if (repeated is not null)
            throw Invalid($"'{repeated.Key}' is set twice in '{text}'. Keep one.");
    }

    private static bool ParseFlag(string key, string text) =>
        text is "yes" or "no" ? text == "yes" : throw Invalid($"'{key}' is '{text}'. Write yes or no.");

    private static CompDseException Invalid(string message) => new(ErrorCode.InvalidValue, message);

    /// <summary>Applies one setting, which is written as <c>key=value</c>.</summary>
    private SchedulerSpec With(string setting) =>
        setting.Split('=') switch
        {
            ["slice", var time] => this with { Slice = UnitScale.Time.Parse(time) },
            ["tick", var time] => this with { Tick = UnitScale.Time.Parse(time) },
            ["phase", var time] => this with { Phase = UnitScale.Time.Parse(time) },
            ["pack", var time] => this with { Packing = UnitScale.Time.Parse(time) },
            ["pull", var flag] => this with { PullsWhenIdle = ParseFlag("pull", flag) },
            ["hot", var time] => this with { HotTime = UnitScale.Time.Parse(time) },
            ["sync", var flag] => this with { WakesInSync = ParseFlag("sync", flag) },
            ["lag", var flag] => this with { KeepsLag = ParseFlag("lag", flag) },
            ["wake", var time] => this with { WakeLatency = UnitScale.Time.Parse(time) },
            ["timer", var time] => this with { TimerLatency = UnitScale.Time.Parse(time) },
            ["remote", var time] => this with { RemoteWakeCost = UnitScale.Time.Parse(time) },
            _ => throw Spelling.Unknown(
                "scheduler setting",
                setting,
                SettingKeys,
                "Write it as in fair:slice=3ms:pull=yes."
            ),
        };
}
