namespace CompDse.Traces;

/// <summary>
/// Names the processes and tasks of a ROS 2 model. The parts of a name are joined by hyphens, which give readable names
/// in C#: <c>filter_node-points</c> becomes <c>FilterNode_Points</c>.
/// </summary>
internal sealed class Ros2Names
{
    private readonly HashSet<string> _used = [];
    private readonly HashSet<string> _ambiguousNodes;
    private readonly Dictionary<Executor, string> _processes = [];
    private readonly Dictionary<Ros2Callback, string> _tasks = [];

    public Ros2Names(List<Executor> executors)
    {
        var nodesByName = executors
            .SelectMany(executor => executor.Nodes)
            .GroupBy(node => node.Name, node => node.FullName);
        _ambiguousNodes =
        [
            .. nodesByName.Where(fullNames => fullNames.Distinct().Count() > 1).Select(fullNames => fullNames.Key),
        ];

        foreach (var executor in executors)
            _processes.Add(executor, UniqueName.Take(_used, ProcessNameOf(executor)));

        var callbacks = executors
            .SelectMany(executor => executor.Callbacks)
            .OrderBy(callback => callback.CreatedAt)
            .ToList();
        var timersByNode = callbacks
            .Where(callback => callback.Kind == Ros2CallbackKind.Timer)
            .ToLookup(timer => timer.Node);
        foreach (var callback in callbacks)
        {
            var label = LabelOf(callback, hasOtherTimers: timersByNode[callback.Node].Count() > 1);
            _tasks.Add(callback, UniqueName.Take(_used, $"{OwnerOf(callback)}-{label}"));
        }
    }

    public string this[Executor executor] => _processes[executor];

    public string this[Ros2Callback callback] => _tasks[callback];

    /// <summary>Gives a name for a further task or process.</summary>
    public string Add(string name) => UniqueName.Take(_used, name);

    /// <summary>The name of a callback's node, or of its program if the node is unknown.</summary>
    public string OwnerOf(Ros2Callback callback) => callback.Node is { } node ? NameOf(node) : callback.Program.Name;

    private static string WithHyphens(string path) => path.Trim('/').Replace('/', '-');

    private static string LabelOf(Ros2Callback callback, bool hasOtherTimers) =>
        callback.Kind switch
        {
            Ros2CallbackKind.Timer when hasOtherTimers => $"timer-{PeriodOf(callback)}",
            Ros2CallbackKind.Timer => "timer",
            Ros2CallbackKind.Subscription => WithHyphens(WithinNode(callback.Subscription!.Topic, callback.Node)),
            Ros2CallbackKind.Service => WithHyphens(WithinNode(callback.Service!, callback.Node)),
            _ => "callback",
        };

    private static string PeriodOf(Ros2Callback timer)
    {
        const long Microsecond = 1000;
        const long Millisecond = 1000 * Microsecond;
        return timer.Period % Millisecond == 0 ? $"{timer.Period / Millisecond}ms" : $"{timer.Period / Microsecond}us";
    }

    /// <summary>
    /// A node's private topics and services begin with its own name, which a task's name has already.
    /// </summary>
    private static string WithinNode(string name, Ros2Node? node)
    {
        var prefix = node?.FullName + "/";
        return name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : name;
    }

    private string NameOf(Ros2Node node)
    {
        var name = _ambiguousNodes.Contains(node.Name) ? WithHyphens(node.FullName) : node.Name;
        return name == "" ? "node" : name;
    }

    /// <summary>
    /// An executor with several nodes is named after its program's first node, which in a container is the container's
    /// own.
    /// </summary>
    private string ProcessNameOf(Executor executor) =>
        executor.Nodes.ToList() switch
        {
            [] => executor.Program.Name,
            [var only] => NameOf(only),
            _ => NameOf(executor.Program.Nodes[0]),
        };
}
