namespace CompDse;

/// <summary>Reads the statements of an outline that describe hosts and switches.</summary>
internal sealed class PlatformOutlineReader(OutlineNames names)
{
    public SwitchEntry ReadSwitch(Statement statement)
    {
        long? bitsPerSecond = null;
        if (statement.Optional("bandwidth") is { } bandwidth)
            bitsPerSecond = Statement.RequirePositive(UnitScale.Rate.Parse(bandwidth), "the bandwidth");

        var name = names.Switches.Declare(statement.Name());
        return new SwitchEntry(name, statement.OptionalTime("delay"), bitsPerSecond);
    }

    public HostEntry ReadHost(Statement statement)
    {
        statement.RequireVersion2For("accelerators", "context-switch");
        var name = names.Hosts.Declare(statement.Name());
        var cores = ProcessorList.Parse(statement.Required("cores"), name);
        var accelerators = statement.Optional("accelerators") is { } list ? ProcessorList.Parse(list, name) : [];
        var hasKinds = cores.Exists(core => core.Kind != "");
        if (hasKinds || accelerators.Count > 0)
            DeclareKinds(statement, cores, accelerators);

        var scheduler = SchedulerSpec.Parse(statement.Optional("scheduler") ?? "fifo");
        if (scheduler.Kind == SchedulerKind.EarliestDeadline)
            statement.RequireVersion2("the scheduler 'edf'");

        var localDelay = statement.OptionalTime("local-delay");
        var addresses = statement.Optional("addresses")?.Split(',') ?? [];
        return new HostEntry(name, [.. cores.Select(core => core.Hertz)], scheduler, localDelay, addresses)
        {
            IsFrequencyAssumed = statement.HasValue("frequency", "assumed", defaultValue: "known"),
            CoreKinds = hasKinds ? [.. cores.Select(core => core.Kind)] : [],
            Accelerators = [.. accelerators],
            ContextSwitch = statement.TimeOrZero("context-switch"),
        };
    }

    private void DeclareKinds(Statement statement, List<ProcessorEntry> cores, List<ProcessorEntry> accelerators)
    {
        statement.RequireVersion2("a kind of core");
        if (accelerators.Exists(accelerator => accelerator.Kind == ""))
            throw statement.Error("an accelerator has no kind. Write it as in accelerators=1x1GHz:gpu.");
        if (cores.Count + accelerators.Count > Limits.ProcessorsWithKinds)
        {
            throw statement.Error(
                $"a host with kinds of core or accelerators can have {Limits.ProcessorsWithKinds} of them in all. Give it fewer."
            );
        }

        foreach (var kind in cores.Where(core => core.Kind != "").Distinct().GroupBy(core => core.Kind))
        {
            if (kind.Count() > 1)
            {
                throw statement.Error(
                    $"the cores of the kind '{kind.Key}' have several frequencies. Give them one, or name two kinds."
                );
            }

            names.Kinds.Include(kind.Key);
        }

        foreach (var accelerator in accelerators)
            names.Kinds.Include(accelerator.Kind);
    }
}
