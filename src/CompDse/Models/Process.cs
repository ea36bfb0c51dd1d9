namespace CompDse;

/// <summary>A software process of a workload.</summary>
public sealed class Process : Peer
{
    private Process(string name)
        : base(name)
    {
    }

    /// <summary>The host that the process runs on, in every mode.</summary>
    public Parameter<Host> Host => new($"{Name}.host", (design, host) => design.Map(this, host));

    /// <summary>The process's cycles as a share of those in the workload: at 50% it does half the work.</summary>
    public Parameter<Ratio> Work =>
        new($"{Name}.work", (design, work) => design.Change(this, settings => settings with { Work = work.AsFactor($"the work of '{Name}'") }));

    /// <summary>The priority under <see cref="Scheduler.Priority"/>. As on VxWorks, 0 is the most urgent and 255 the least; the default is 100.</summary>
    public Parameter<int> Priority =>
        new($"{Name}.priority", (design, priority) => design.Change(this, settings => settings with { Priority = InRange(priority) }));

    /// <summary>The process of this name.</summary>
    public static Process Named(string name) => new(Names.Checked(name, "process"));

    private int InRange(int priority) => priority is >= 0 and <= 255
        ? priority
        : throw new CompDseException(ErrorCode.InvalidValue, $"'{Name}' cannot have priority {priority}. Give 0 (most urgent) to 255.");
}
