namespace CompDse;

/// <summary>Reads an outline's processes and their mappings, and checks at the end that they fit its tasks.</summary>
internal sealed class ProcessOutlineReader(ModelOutline outline, OutlineNames names)
{
    private const int CoresInAnAffinity = 64;

    private readonly Dictionary<string, Declaration> _declarations = [];
    private readonly List<(MappingEntry Entry, Statement Statement)> _mappings = [];

    public void ReadProcess(Statement statement)
    {
        statement.RequireVersion2For("host", "workers", "affinity", "group");
        Add(ReadSettings(statement, statement.Name()));
    }

    /// <summary>
    /// Reads the process of a <c>task</c> statement. That statement declares the process of the task's own name, unless
    /// an earlier statement has done so.
    /// </summary>
    public string ReadProcessOfTask(Statement statement, string task)
    {
        var name = statement.Optional("process") is { } shared ? names.Processes.Require(shared) : task;
        var given = ReadSettings(statement, name);
        if (!_declarations.TryGetValue(name, out var earlier))
        {
            Add(given);
            return name;
        }

        var hasOtherSettings = given.Entry != new ProcessEntry(name) && given.Entry != earlier.Entry;
        var hasOtherHost = given.Host is not null && given.Host != earlier.Host;
        if (hasOtherSettings || hasOtherHost)
        {
            throw statement.Error(
                $"this task runs on the process '{name}', "
                    + $"which line {earlier.Location.Line} gives another host or other settings. "
                    + "Give them only there, and use 'map' for a host in one mode."
            );
        }

        return name;
    }

    public void ReadMapping(Statement statement, string modeName, string processName)
    {
        var mode = names.Modes.Require(modeName);
        var process = names.Processes.Require(processName);
        var host = names.Hosts.Require(statement.Required("host"));

        // Whether the process runs tasks, and so needs no totals, is known only at the end.
        var hasTotals = statement.Version == 1 || statement.Has("events") || statement.Has("cycles");
        var events = hasTotals ? statement.RequiredCount("events") : 0;
        var cycles = hasTotals ? statement.RequiredCount("cycles") : 0;
        var entry = new MappingEntry(mode, process, host, events, cycles)
        {
            Running = statement.TimeOrZero("running"),
            Ready = statement.TimeOrZero("ready"),
            Unexplained = statement.TimeOrZero("unexplained"),
        };
        _mappings.Add((entry, statement));
        outline.Mappings.Add(entry);
    }

    /// <summary>Checks the processes against the tasks, and maps each to its own host where no mapping does.</summary>
    public void Finish()
    {
        var tasksByProcess = outline.Tasks.Where(task => task.HasBody).ToLookup(task => task.Process);
        foreach (var (mapping, statement) in _mappings)
            CheckTotals(mapping, statement, RunsTasks(mapping.Process, mapping.Mode));

        HashSet<(string Mode, string Process)> mapped =
        [
            .. outline.Mappings.Select(entry => (entry.Mode, entry.Process)),
        ];
        foreach (var declaration in _declarations.Values)
        {
            var process = declaration.Entry.Name;
            if (!tasksByProcess.Contains(process))
                CheckHasNoSettingsOfTasks(declaration);
            if (declaration.Host is not { } host)
                continue;

            foreach (var mode in names.Modes.All)
            {
                if (RunsTasks(process, mode) && !mapped.Contains((mode, process)))
                    outline.Mappings.Add(new(mode, process, host, Events: 0, Cycles: 0));
            }
        }

        bool RunsTasks(string process, string mode) => tasksByProcess[process].Any(task => task.IsIn(mode));
    }

    private static void CheckTotals(MappingEntry mapping, Statement statement, bool runsTasks)
    {
        if (runsTasks && (mapping.Events > 0 || mapping.Cycles > 0))
        {
            throw statement.Error(
                $"'{mapping.Process}' runs tasks in mode '{mapping.Mode}', so it cannot replay events too. "
                    + "Leave out 'events' and 'cycles', or run the tasks on another process."
            );
        }

        if (!runsTasks && !statement.Has("events"))
        {
            throw statement.Error(
                $"'{mapping.Process}' runs no task in mode '{mapping.Mode}'. "
                    + "Give it a task, or give the totals of the events that it replays with 'events' and 'cycles'."
            );
        }
    }

    private static void CheckHasNoSettingsOfTasks(Declaration declaration)
    {
        if (declaration.Host is null && declaration.Entry.Workers == 1)
            return;

        throw new CompDseException(
            ErrorCode.ModelSyntax,
            $"'{declaration.Entry.Name}' runs no task, but 'host' and 'workers' are for a process of tasks. "
                + "Name it in a task's 'process', or leave them out and use 'map'.",
            declaration.Location
        );
    }

    /// <summary>Reads a setting such as <c>affinity=0+2</c> into a mask with one bit for each core.</summary>
    private static ulong ReadAffinity(Statement statement)
    {
        var text = statement.Optional("affinity") ?? "any";
        if (text == "any")
            return 0;

        var mask = 0UL;
        foreach (var part in text.Split('+'))
        {
            if (!Numeral.TryCount(part, out var core) || core is < 0 or >= CoresInAnAffinity)
            {
                throw statement.Error(
                    $"'{text}' is not a set of cores. Join numbers from 0 to 63 with '+', as in 0+1."
                );
            }

            mask |= 1UL << (int)core;
        }

        return mask;
    }

    private Declaration ReadSettings(Statement statement, string name)
    {
        var entry = new ProcessEntry(name)
        {
            Priority = Limits.CheckedPriority(statement.OptionalInteger("priority") ?? Limits.DefaultPriority, name),
            Nice = Limits.CheckedNice(statement.OptionalInteger("nice") ?? 0, name),
            TakesAsTheyCome = statement.HasValue("takes", "as-they-come", defaultValue: "in-order"),
            IsRelaxed = statement.HasValue("order", "relaxed", defaultValue: "traced"),
            MayShareUnseen = statement.HasValue("sharing", "unseen", defaultValue: "seen"),
            Workers = statement.OptionalPositive("workers", Limits.WorkersInAPool) ?? 1,
            Affinity = ReadAffinity(statement),
            Group = statement.Optional("group"),
        };
        var host = statement.Optional("host") is { } given ? names.Hosts.Require(given) : null;
        return new(entry, host, statement.Location);
    }

    private void Add(Declaration declaration)
    {
        var name = names.Peers.Declare(declaration.Entry.Name);
        names.Processes.Include(name);
        names.ChainMembers.Include(name);
        _declarations.Add(name, declaration);
        outline.Processes.Add(declaration.Entry);
    }

    /// <summary>A process, with the host that runs its tasks in every mode for which it has no mapping.</summary>
    private sealed record Declaration(ProcessEntry Entry, string? Host, Location Location);
}
