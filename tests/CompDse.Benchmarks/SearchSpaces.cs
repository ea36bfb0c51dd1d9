using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Design spaces of about 60,000 points, which is few enough to evaluate every point.</summary>
internal static class SearchSpaces
{
    /// <summary>Makes the spaces one after another. Another seed gives other systems of the same kinds.</summary>
    public static IEnumerable<(string Name, Experiment Experiment)> All(Bench bench, int seed)
    {
        var random = new Random(seed);
        var threeHosts = SynthesizeDesign(bench, hosts: 3, processes: 10, seed);
        yield return ("10 processes on 3 equal hosts", AllMappingsOf(WithCores(threeHosts, 1, 1, 1)));

        var unequalHosts = WithCores(threeHosts, 1, 2, 1)
            .With(threeHosts.Platform.Hosts[2].Clock, 170.Percent)
            .With(threeHosts.Platform.Switches[0].Delay, 300.Microseconds);
        yield return ("10 processes on 3 unequal hosts, slow network", AllMappingsOf(unequalHosts));

        var twoHosts = SynthesizeDesign(bench, hosts: 2, processes: 16, seed);
        yield return ("16 processes on 2 hosts", AllMappingsOf(WithCores(twoHosts, 2, 1)));

        yield return ("10 of 24 processes on 3 hosts", MappingsOfTenProcesses(random));
        yield return ("the sample's mapping, cores and clock, within a cost", SampleWithinACost(random));
    }

    private static Experiment AllMappingsOf(Design design) => Experiment.From(design).VaryMapping().Search();

    private static Experiment MappingsOfTenProcesses(Random random)
    {
        var design = WithCores(Bench.Derive(Repository.SyntheticTraces).AsTraced, 2, 2, 2);
        var shuffledProcesses = design.Workload.Processes.OrderBy(_ => random.Next());

        var experiment = Experiment.From(design);
        foreach (var process in shuffledProcesses.Take(10))
            experiment = experiment.Vary(process.Host, design.Platform.Hosts);
        return experiment.Search();
    }

    private static Experiment SampleWithinACost(Random random)
    {
        var sample = Bench.Derive(Repository.SampleTraces).AsTraced;
        var main = sample.Platform.Host("main");
        var rt = sample.Platform.Host("rt");
        var third = Host.Named("third").WithCores(1, (2 + random.NextDouble()).GHz);

        var prices = Prices.Empty.PerHost(300).PerCore(100, at: 1.GHz).PerCore(500, at: 4.GHz);
        var budget = 1500 + random.Next(400);
        return Experiment
            .From(sample.Add(third, on: main.Switch))
            .VaryMapping()
            .Vary(main.Cores, [1, 2, 3])
            .Vary(rt.Cores, [1, 2, 3])
            .Vary(rt.Clock, [75.Percent, 100.Percent, 150.Percent])
            .SubjectTo(prices.Total, atMost: budget);
    }

    private static Design SynthesizeDesign(Bench bench, int hosts, int processes, int seed)
    {
        var system = new SyntheticSystem(hosts, processes, channels: 3 * processes, messages: 2000, seed);
        var traceFolder = bench.Synthesize($"space-{processes}-{seed}", system);
        return Bench.Derive(traceFolder).AsTraced;
    }

    /// <summary>Gives the hosts these numbers of cores, in the order of the platform.</summary>
    private static Design WithCores(Design design, params int[] coresByHost)
    {
        foreach (var (host, cores) in design.Platform.Hosts.Zip(coresByHost))
            design = design.With(host.Cores, cores);
        return design;
    }
}
