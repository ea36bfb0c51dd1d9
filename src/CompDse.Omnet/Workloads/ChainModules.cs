namespace CompDse.Omnet;

/// <summary>
/// The chains that a project follows, each with a module: the workload's, and those that measures name.
/// </summary>
internal sealed class ChainModules
{
    private readonly OrderedDictionary<ChainSpec, string> _modules = [];

    public ChainModules(Workload workload, IEnumerable<Probe> probes)
    {
        var chains = workload.TaskSet.Chains.Union(probes.Select(probe => probe.Chain).OfType<ChainSpec>());
        foreach (var chain in chains)
        {
            // Two measures may give one name to different paths.
            var module = "chain" + Identifier.Of(chain.Name);
            while (_modules.ContainsValue(module))
                module += "_";
            _modules.Add(chain, module);
        }
    }

    public IEnumerable<ChainSpec> Chains => _modules.Keys;

    public string ModuleOf(ChainSpec chain) => _modules[chain];
}
