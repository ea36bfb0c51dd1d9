namespace CompDse;

/// <summary>An Amalthea process with all that it has become.</summary>
/// <param name="Process">The process.</param>
/// <param name="Allocation">What the mapping model says of it.</param>
/// <param name="Body">The body that all its tasks have.</param>
/// <param name="Specs">A task for each way in which it is released. The first has the name of the process.</param>
/// <param name="Cores">The cores that it may use. If they are on several hosts, a design has yet to choose one.</param>
internal sealed record AmaltheaTask(
    AmaltheaProcess Process,
    AmaltheaAllocation Allocation,
    AmaltheaBody Body,
    List<TaskSpec> Specs,
    List<AmaltheaCore> Cores
)
{
    public string Name => Process.Name;

    public string? Host => Cores.TrueForAll(core => core.Host == Cores[0].Host) ? Cores[0].Host : null;
}
