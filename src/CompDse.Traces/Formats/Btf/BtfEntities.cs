using System.Text.RegularExpressions;

namespace CompDse.Traces;

/// <summary>The tasks and cores that a BTF file has named so far.</summary>
internal sealed partial class BtfEntities
{
    /// <summary>The tasks by their names, or by their numbers in brackets if the labels have numbers.</summary>
    private readonly OrderedDictionary<string, RtosTask> _tasks = [];

    private readonly OrderedDictionary<string, RtosCore> _cores = [];

    public List<RtosCore> Cores => [.. _cores.Values];

    /// <summary>The tasks, of which those that share a name end in -2, -3 and so on, in order of appearance.</summary>
    public List<RtosTask> NamedTasks()
    {
        var usedNames = _tasks.Values.Select(task => task.Name).ToHashSet();
        foreach (var namesakes in _tasks.Values.GroupBy(task => task.Name).ToList())
        {
            var ordinal = 2;
            foreach (var task in namesakes.Skip(1))
            {
                while (!usedNames.Add($"{namesakes.Key}-{ordinal}"))
                    ordinal++;
                task.Name = $"{namesakes.Key}-{ordinal}";
            }
        }

        return [.. _tasks.Values];
    }

    /// <summary>The task that is the target of an event of a task or an interrupt.</summary>
    public RtosTask TargetOf(BtfLine line)
    {
        var label = FreeRtosLabel.Of(line.Target);
        var key = label?.Key ?? line.Target;
        if (_tasks.TryGetValue(key, out var known))
            return known;

        RequireRoom(_tasks.Count, Limits.TasksInAnRtosTrace, "tasks and interrupts", line.Location);
        var name = UnicodeForm.Composed(label?.Name ?? line.Target);
        var task = new RtosTask(name, isInterrupt: line.Type != "T") { IsIdle = IdleName().IsMatch(name) };
        _tasks.Add(key, task);
        return task;
    }

    /// <summary>The task of a name or a label, if an earlier event has had it as its target.</summary>
    public RtosTask? FindTask(string name) => _tasks.GetValueOrDefault(FreeRtosLabel.Of(name)?.Key ?? name);

    public RtosCore CoreNamed(string name, Location location)
    {
        if (_cores.TryGetValue(name, out var known))
            return known;

        RequireRoom(_cores.Count, Limits.CoresInAnRtosTrace, "cores", location);
        var core = new RtosCore(name);
        _cores.Add(name, core);
        return core;
    }

    private static void RequireRoom(int count, int limit, string noun, Location location)
    {
        if (count >= limit)
        {
            throw new CompDseException(
                ErrorCode.InputLimit,
                $"the trace has more than {Wording.Number(limit)} {noun}. Export a part of it.",
                location
            );
        }
    }

    /// <summary>Matches IDLE, IDLE3, Idle_Task and IdleTask_OsCore0, but not IdleSpeedControl.</summary>
    [GeneratedRegex(
        @"^(os_?)?(task_?)?idle_?(task)?_?((os_?)?core|c)?_?[0-9]*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IdleName();
}
