using CompDse.Tests;
using CompDse.Traces;

namespace CompDse.Benchmarks;

/// <summary>
/// Design spaces of about 60,000 points, small enough to run whole. The seed makes up other systems of the same kinds.
/// </summary>
internal static class SearchSpaces
{
    public static IEnumerable<(string Name, Experiment Experiment)> All(Bench bench, int seed)
    {
        var random = new Random(seed);
        var three = Made(bench, hosts: 3, processes: 10, seed);
        yield return (
            "10 processes on 3 equal hosts",
            Experiment.From(WithCores(three, 1, 1, 1)).VaryMapping().Search()
        );

        var unequal = WithCores(three, 1, 2, 1)
            .With(three.Platform.Hosts[2].Clock, 170.Percent)
            .With(three.Platform.Switches[0].Delay, 300.Microseconds);
        yield return ("10 processes on 3 unequal hosts, slow network", Experiment.From(unequal).VaryMapping().Search());

        yield return (
            "16 processes on 2 hosts",
            Experiment.From(WithCores(Made(bench, hosts: 2, processes: 16, seed), 2, 1)).VaryMapping().Search()
        );

        var synthetic = WithCores(ModelDerivation.Derive(Repository.SyntheticTraces, new()).AsTraced, 2, 2, 2);
        var chosen = synthetic.Workload.Processes.OrderBy(_ => random.Next()).Take(10);
        yield return (
            "10 of 24 processes on 3 hosts",
            chosen
                .Aggregate(Experiment.From(synthetic), (next, each) => next.Vary(each.Host, synthetic.Platform.Hosts))
                .Search()
        );

        var line = ModelDerivation.Derive(Repository.SampleTraces, new()).AsTraced;
        var main = line.Platform.Host("main");
        var rt = line.Platform.Host("rt");
        var third = Host.Named("third").WithCores(1, (2 + random.NextDouble()).GHz);
        var prices = Prices.Empty.PerHost(300).PerCore(100, at: 1.GHz).PerCore(500, at: 4.GHz);
        yield return (
            "the sample's mapping, cores and clock, within a cost",
            Experiment
                .From(line.Add(third, on: main.Switch))
                .VaryMapping()
                .Vary(main.Cores, [1, 2, 3])
                .Vary(rt.Cores, [1, 2, 3])
                .Vary(rt.Clock, [75.Percent, 100.Percent, 150.Percent])
                .SubjectTo(prices.Total, atMost: 1500 + random.Next(400))
        );
    }

    private static Design Made(Bench bench, int hosts, int processes, int seed) =>
        ModelDerivation
            .Derive(
                bench.Synthesize(
                    $"space-{processes}-{seed}",
                    new(hosts, processes, channels: 3 * processes, messages: 2000, seed)
                ),
                new()
            )
            .AsTraced;

    private static Design WithCores(Design design, params int[] cores) =>
        design.Platform.Hosts.Zip(cores).Aggregate(design, (next, host) => next.With(host.First.Cores, host.Second));
}
