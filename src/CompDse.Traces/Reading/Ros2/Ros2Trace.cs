namespace CompDse.Traces;

/// <summary>What a ROS 2 trace shows, whichever distribution wrote it. Times are nanoseconds on one clock.</summary>
/// <param name="path">The folder of the trace.</param>
internal sealed class Ros2Trace(string path)
{
    public Location Location { get; } = new(path);

    public TimeBase Time { get; } = new();

    /// <summary>The time from the first event of any ROS 2 program to the last.</summary>
    public Period Span { get; set; } = Period.Empty;

    public List<Ros2Host> Hosts { get; } = [];

    /// <summary>The callbacks in the order of their creation, whether or not they ran.</summary>
    public List<Ros2Callback> Callbacks { get; } = [];

    public List<Ros2Publisher> Publishers { get; } = [];

    /// <summary>Whether publishing has a trace point. Foxy has none.</summary>
    public bool ShowsPublishing { get; set; }
}

/// <summary>A machine that was traced.</summary>
internal sealed class Ros2Host(string name)
{
    public string Name => name;

    public int Cores { get; set; } = 1;

    /// <summary>When each thread ran, if the kernel's scheduler was traced too.</summary>
    public StatusTrace? Status { get; set; }
}

/// <summary>A process of the operating system. A handle has a meaning only within its program.</summary>
/// <param name="host">The machine that ran the program.</param>
/// <param name="name">The name of the first thread that was seen.</param>
internal sealed class Ros2Program(Ros2Host host, string name)
{
    public Ros2Host Host => host;

    public string Name => name;

    /// <summary>The nodes whose creation the trace shows, the eldest first.</summary>
    public List<Ros2Node> Nodes { get; } = [];
}

/// <summary>A thread of a program.</summary>
internal sealed class Ros2Thread(Ros2Program program, long id)
{
    public Ros2Program Program => program;

    public long Id => id;
}

/// <summary>A node.</summary>
internal sealed class Ros2Node(string name, string space)
{
    public string Name => name;

    public string FullName => $"{space.TrimEnd('/')}/{name}";

    /// <summary>
    /// The pairs of which the node itself has stated that the publisher's messages rest on the subscription's.
    /// </summary>
    public HashSet<(Ros2Subscription Input, Ros2Publisher Output)> StatedLinks { get; } = [];
}
