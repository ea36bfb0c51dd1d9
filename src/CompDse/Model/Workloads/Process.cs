namespace CompDse;

/// <summary>A software process of a workload.</summary>
public sealed class Process : Peer
{
    private Process(string name)
        : base(name) { }

    /// <summary>The host that the process runs on, in every mode. See <see cref="Design.Map"/> for threads.</summary>
    public Parameter<Host> Host => new($"{Name}.host", (design, host) => design.Map(this, host)) { Places = this };

    /// <summary>The process's cycles as a share of those in the workload: at 50% it does half the work.</summary>
    public Parameter<Ratio> Work =>
        Setting<Ratio>("work", (settings, work) => settings with { Work = work.AsFactor($"the work of '{Name}'") });

    /// <summary>
    /// The priority under <see cref="Scheduler.Priority"/>. As on VxWorks, 0 is the most urgent and 255 the least; the
    /// default is 100.
    /// </summary>
    public Parameter<int> Priority =>
        Setting<int>("priority", (settings, priority) =>
            settings with
            {
                Priority = Limits.CheckedPriority(priority, Name),
            }
        );

    /// <summary>
    /// The nice value under <see cref="Scheduler.Fair"/>, from -20 (the largest share of a core) to 19.
    /// </summary>
    public Parameter<int> Nice =>
        Setting<int>("nice", (settings, nice) => settings with { Nice = Limits.CheckedNice(nice, Name) });

    /// <summary>The cores of its host on which the process may run.</summary>
    public Parameter<CoreSet> Affinity =>
        Setting<CoreSet>("affinity", (settings, cores) => settings with { Affinity = cores });

    /// <summary>Whether the process must take messages from several sources in the order of its events.</summary>
    public Parameter<ReadOrder> Order => new($"{Name}.order", (design, order) => design.Order(this, order));

    /// <summary>
    /// For a process that runs tasks, the number of jobs that it runs at once; by default 1. The workers of such a pool
    /// share one queue of jobs, and have the process's host and settings.
    /// </summary>
    public Parameter<int> Workers => new($"{Name}.workers", (design, count) => design.WithWorkers(this, count));

    /// <summary>The process of this name.</summary>
    public static Process Named(string name) => new(Names.Checked(name, "process"));

    /// <summary>Makes the parameter that changes one of this process's settings in a design.</summary>
    private Parameter<T> Setting<T>(string property, Func<ProcessSettings, T, ProcessSettings> change) =>
        new($"{Name}.{property}", (design, value) => design.Change(this, settings => change(settings, value)));
}
