namespace CompDse;

/// <summary>Makes a model of tasks from an Amalthea model.</summary>
internal sealed class AmaltheaConversion(AmaltheaDocument document)
{
    private const string Network = "network";

    private readonly ModelOutline _outline = new();

    public Model ToModel()
    {
        var processes = AmaltheaSoftware.Read(document);
        var hardware = new AmaltheaHardware(document);
        var requirements = new AmaltheaRequirements(document);
        var builder = new AmaltheaTaskBuilder(document, hardware, requirements, processes);
        var tasks = processes.ConvertAll(process =>
            process.Element.Location.LocateErrors(() => builder.Build(process))
        );
        var scheduling = new AmaltheaScheduling(document, tasks);
        var chains = new AmaltheaChains(document, requirements, tasks).Read();

        AddHosts(hardware, scheduling);
        List<TaskSpec> specs = [];
        foreach (var task in tasks)
        {
            var priority = scheduling.PriorityOf(task);
            AddProcess(task, priority, hardware);
            specs.AddRange(
                task.Specs.Select(spec => priority == Limits.DefaultPriority ? spec : spec with { Priority = priority })
            );
        }

        var taskSet = new TaskSet(specs, otherTopics: [], chains);
        if (hardware.Hosts.Count > 1 && !taskSet.Topics.IsEmpty)
            AddNetwork(hardware);
        RemarkOnMemory(hardware, processes);
        document.WarnOfDanglingReferences();

        _outline.Modes.Add(new(ModelOutline.DefaultMode, AmaltheaRunLength.Of(tasks)));
        _outline.Unmodelled.AddRange(document.Remarks.UnmodelledEntries);
        return Model.OfTasks(_outline, taskSet, document.Path);
    }

    private void AddHosts(AmaltheaHardware hardware, AmaltheaScheduling scheduling)
    {
        foreach (var host in hardware.Hosts)
        {
            var cores = hardware.CoresOf(host);
            long[] hertz = [.. cores.Select(core => core.Hertz)];
            string[] kinds = cores[0].Kind == "" ? [] : [.. cores.Select(core => core.Kind)];
            _outline.Hosts.Add(
                new(host, hertz, scheduling.SchedulerOf(host), LocalDelay: null, Addresses: []) { CoreKinds = kinds }
            );
        }
    }

    private void AddProcess(AmaltheaTask task, int priority, AmaltheaHardware hardware)
    {
        var process = new ProcessEntry(task.Name) { Priority = priority };
        if (task.Host is { } host)
        {
            _outline.Mappings.Add(new(ModelOutline.DefaultMode, task.Name, host, Events: 0, Cycles: 0));
            if (task.Cores.Count < hardware.CoresOf(host).Count)
                process = process with { Affinity = CoreSet.Of(task.Cores.Select(core => core.Number)).Mask };
        }

        _outline.Processes.Add(process);
    }

    private void AddNetwork(AmaltheaHardware hardware)
    {
        _outline.Switches.Add(new(Network, Delay: null));
        _outline.Links.AddRange(hardware.Hosts.Select(host => new LinkEntry(host, Network)));
        document.Remarks.Assumed(
            "data between ECUs passes the switch {0}, and takes no time there. Give it some with --delay or --bandwidth.",
            Network,
            new(document.Path)
        );
    }

    private void RemarkOnMemory(AmaltheaHardware hardware, List<AmaltheaProcess> processes)
    {
        var accessesMemory = processes.Exists(process => process.All<AmaltheaItem.Access>().Any());
        if (accessesMemory && hardware.FirstMemoryCost() is { } cost)
        {
            document.Remarks.Unmodelled(
                "the latencies and data rates of memory, such as that of {0}. "
                    + "An access to a label or a channel takes no time.",
                cost
            );
        }
    }
}
