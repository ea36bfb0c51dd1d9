namespace CompDse;

/// <summary>How names and values are written in the C# that is printed for people.</summary>
/// <param name="trace">The derived model whose generated names are used, if there is one.</param>
internal sealed class CodeSpelling(ITraceFacts? trace = null) : IdentitySpelling
{
    /// <summary>An expression followed by method calls, each on a line of its own.</summary>
    public static string Chain(string start, IEnumerable<string> calls) =>
        start + string.Concat(calls.Select(call => $"\n    .{call}"));

    public override string HostName(string name)
    {
        var wasTraced = trace is not null && trace.Outline.Hosts.Exists(host => host.Name == name);
        return wasTraced ? Generated("Hosts", name) : base.HostName(name);
    }

    public override string SwitchName(string name)
    {
        var wasTraced = trace is not null && trace.Outline.Switches.Exists(entry => entry.Name == name);
        return wasTraced ? Generated("Switches", name) : base.SwitchName(name);
    }

    public override string ProcessName(Process process)
    {
        var wasTraced = trace is not null && trace.Outline.Processes.Exists(entry => entry.Name == process.Name);
        return wasTraced ? Generated("Processes", process.Name) : base.ProcessName(process);
    }

    public override string TaskName(string name)
    {
        var wasTraced = trace is not null && trace.AsTraced.Workload.TaskSet.Tasks.Any(task => task.Name == name);
        return wasTraced ? Generated("Tasks", name) : base.TaskName(name);
    }

    public override string TopicName(string name)
    {
        var wasTraced = trace is not null && trace.AsTraced.Workload.TaskSet.Topics.Any(topic => topic.Name == name);
        return wasTraced ? Generated("Topics", name) : base.TopicName(name);
    }

    public override string EndpointName(Endpoint endpoint) =>
        trace is null ? base.EndpointName(endpoint) : Generated("Endpoints", endpoint.Name);

    public override string ModeName(Mode mode) => trace is null ? base.ModeName(mode) : Generated("Modes", mode.Name);

    private string Generated(string group, string name) =>
        $"{trace!.ClassName}.{group}.{Identifier.OfMember(group, name)}";
}
