using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>A copy of the fields of an event that creates an object or links two objects.</summary>
internal sealed class Ros2Declaration
{
    private readonly string _path;
    private readonly Dictionary<string, long> _numbers = [];
    private readonly Dictionary<string, string> _texts = [];
    private readonly Dictionary<string, List<long>> _lists = [];

    public Ros2Declaration(string name, CtfStream stream)
    {
        Name = name;
        _path = stream.Path;

        var payload = stream.Fields.Root(Scope.Payload);
        foreach (var index in stream.Fields.MembersOf(payload))
            Copy(index, stream);
    }

    /// <summary>The event's name without its provider, such as <c>rcl_node_init</c>.</summary>
    public string Name { get; }

    /// <summary>The error for an event that has the name of one of ROS 2's, but not its fields.</summary>
    public static CompDseException MissingField(string eventName, string field, string path) =>
        new(
            ErrorCode.Ros2Trace,
            $"the event '{eventName}' lacks the field '{field}', which it has in every distribution of ROS 2 from Foxy on. "
                + "Record with the 'tracetools' of such a distribution.",
            new(path)
        );

    public long Number(string field) => _numbers.TryGetValue(field, out var number) ? number : throw Missing(field);

    public string Text(string field) => _texts.GetValueOrDefault(field) ?? throw Missing(field);

    public List<long> Numbers(string field) => _lists.GetValueOrDefault(field) ?? throw Missing(field);

    private void Copy(int index, CtfStream stream)
    {
        var field = stream.Fields[index];
        var name = field.Member.Name;
        if (field.Class is NumberClass)
            _numbers[name] = field.Value;
        else if (field.Class is ArrayClass)
            _lists[name] = stream.NumbersAt(index);
        else
            _texts[name] = stream.Text(field).ToString();
    }

    private CompDseException Missing(string field) => MissingField(Name, field, _path);
}
