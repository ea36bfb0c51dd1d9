namespace CompDse.Tests;

/// <summary>The distributions of ROS 2, which differ in their trace points.</summary>
public enum RosDistribution
{
    /// <summary>It traces no publishing and no taking.</summary>
    Foxy,

    /// <summary>It traces publishing, without time stamps.</summary>
    Galactic,

    /// <summary>It traces taking too, with the source time stamp.</summary>
    Humble,

    /// <summary>It has the time stamp at both ends, and traces the buffers within a program.</summary>
    Jazzy,
}

/// <summary>Writes the CTF trace that <c>ros2_tracing</c> gives for a story. Times are milliseconds.</summary>
internal sealed class Ros2Recording(RosDistribution distribution = RosDistribution.Jazzy)
{
    /// <summary>The nanoseconds from 1970 to the time 0.</summary>
    public const long Origin = 1_700_000_000_000_000_000;

    private readonly List<Entry> _entries = [];
    private long _lastHandle = 0x1000;

    public RosDistribution Distribution => distribution;

    /// <summary>The milliseconds from a publication to its stamp, as the wall clock shows them.</summary>
    public double StampDelay { get; init; } = 0.01;

    public static long Nanoseconds(double milliseconds) => (long)Math.Round(milliseconds * 1e6);

    public long NewHandle() => _lastHandle += 0x10;

    /// <summary>
    /// Creates a node at the time 0. Its callbacks run on its program's first thread, unless a run names another.
    /// </summary>
    public RecordedNode Node(string name, int program, string space = "/")
    {
        var node = new RecordedNode(this, program);
        Add(
            0,
            program,
            program,
            "rcl_node_init",
            ("node_handle", node.Handle),
            ("node_name", name),
            ("namespace", space)
        );
        return node;
    }

    public void Add(double time, int program, int thread, string name, params (string Name, object Value)[] fields) =>
        _entries.Add(new(Nanoseconds(time), thread, name, [("vpid", program), .. fields]));

    /// <summary>
    /// Drops a program's events before a time, as if tracing had begun or a stream had been lost then.
    /// </summary>
    public void Drop(int program, Func<double, bool> isDropped) =>
        _entries.RemoveAll(entry => entry.Fields[0].Value.Equals(program) && isDropped(entry.Time / 1e6));

    /// <summary>Writes the trace, whose last event is at <paramref name="end"/>, for a host with two cores.</summary>
    public string Save(string folder, double end, string host = "robot", string session = "session")
    {
        Add(0, program: 1, thread: 1, "rcl_init");
        Add(end, program: 1, thread: 1, "rcl_init");

        var kinds = _entries.DistinctBy(entry => entry.Name).ToList();
        var metadata = kinds.Select(
            (kind, id) =>
                $$"""event { name = "ros2:{{kind.Name}}"; id = {{id}}; fields := struct { {{FieldsOf(kind)}} }; };"""
        );
        var writer = new CtfWriter(
            folder,
            $$"""env { hostname = "{{host}}"; trace_name = "{{session}}"; }; {{string.Join('\n', metadata)}}"""
        )
        {
            Origin = Origin,
        };
        foreach (var entry in _entries.OrderBy(entry => entry.Time))
        {
            var values = entry.Fields.SelectMany(field =>
                field.Value is long[] list ? list.Cast<object>() : [field.Value]
            );
            var id = kinds.FindIndex(kind => kind.Name == entry.Name);
            writer.Event(cpu: entry.Thread % 2, entry.Time, id, "program", entry.Thread, [.. values]);
        }

        return writer.Save();
    }

    private static string FieldsOf(Entry entry) =>
        string.Concat(
            entry.Fields.Select(field =>
                field.Value switch
                {
                    string => $"string _{field.Name}; ",
                    int => $"u32 _{field.Name}; ",
                    long[] list => $"u64 _{field.Name}[{list.Length}]; ",
                    _ => $"i64 _{field.Name}; ",
                }
            )
        );

    private sealed record Entry(long Time, int Thread, string Name, (string Name, object Value)[] Fields);
}
