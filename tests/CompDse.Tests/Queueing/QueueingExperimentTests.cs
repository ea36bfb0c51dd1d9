using System.Net;
using CompDse.Omnet;
using FederationSample;
using static CompDse.Tests.QueueingFixtures;

namespace CompDse.Tests;

/// <summary>
/// <c>omnet-replications.txt</c> has the means and margins that real OMNeT++ gave, so the engine is held to them where
/// that is not installed. Run with COMPDSE_RECORD=1 to write the file again.
/// </summary>
public sealed class QueueingExperimentTests : IDisposable
{
    private static readonly RecordedResults Recorded = RecordedResults.OmnetReplications;
    private static readonly Variable<int> Servers = new("servers", 1);
    private static readonly Variable<double> Demand = new("demand");

    private static readonly Design Shop = Design
        .Of(design =>
            Open(10, Route.Empty.Visit(Centre.Named("cpu", Servers.In(design)), Exponential(Demand.In(design))))
        )
        .With(Design.MeasuredJobs, 2000);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Variables_are_axes_and_each_measure_comes_with_its_margin()
    {
        var sweep = Experiment.From(Shop).Vary(Servers, [1, 2]).Vary(Demand, [4, 8]).Measure("busy", Cpu.Utilisation);
        var results = sweep.Run(jobs: 1);

        Assert.Equal(
            [0.4, 0.8, 0.2, 0.4],
            results.Points.Select(point => Math.Round(point.Read(Cpu.Utilisation).Value, 1))
        );
        Assert.All(results.Points, point => Assert.InRange(point.Read(Cpu.Utilisation.Margin).Value, 0.001, 0.05));
        Assert.StartsWith("mode,servers,demand,makespan_s,makespan margin_s,busy,busy margin,model", results.ToCsv());
        Assert.Equal(results.ToJson(), sweep.Run(jobs: 3).ToJson());
    }

    [Fact]
    public void A_search_passes_unstable_points_by_and_finds_the_fewest_servers()
    {
        // With a load of 3.5, Erlang's formula gives 86.6 ms on 4 servers, 43.8 on 5 and 37.5 on 6.
        var best = Experiment
            .From(Shop.With(Demand, 35))
            .Vary(Servers, Enumerable.Range(1, 12))
            .Minimise(Design.Computed("cost", design => 100 * Servers.In(design)))
            .SubjectTo(Jobs.ResponseTime, atMost: 40.Milliseconds)
            .Run()
            .Points.Single();
        Assert.Equal(6, Servers.In(best.Design));
    }

    [Fact]
    public void The_engine_agrees_with_what_OMNeT_gave() => AssertAgree(Recorded.Rows);

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_agrees_with_theory_and_with_the_engine()
    {
        var cases = Cases();
        var names = cases.Select(network => network.Name);
        var experiment = Experiment
            .From(Design.Of(Once(Route.Empty)))
            .Vary("network", names, (_, name) => DesignNamed(name));
        var files = OmnetProject.Files("all", experiment, new(OmnetProject.Kind));
        OutputFolder.Replace(_scratch["project"], OmnetProject.Kind, files);

        var make = Shell.Run(_scratch["project"], "make", "-j2", "run").Succeeded();
        Assert.DoesNotContain("warning", make.Errors);

        var scalars = new QueueingScalars(experiment, _scratch["project"]);
        var rows = new List<string>();
        foreach (var (point, network) in cases.Index())
        {
            var (mean, margin) = scalars.PredictionAt(point, network.Design).Estimate(network.Probe).Value;
            rows.Add(FormattableString.Invariant($"{network.Name} {mean:G8} {margin:G8}"));
        }

        AssertAgree(rows);
        Recorded.RecordIfAsked(rows);

        Design DesignNamed(string name) => cases.Single(network => network.Name == name).Design;
    }

    [Needs("chromium")]
    public void The_report_draws_the_network_and_names_stay_text()
    {
        string[] names =
        [
            "</script><script>console.log(1)</script>",
            "<img src=x onerror=console.log(2)>",
            "{a} {b|c}",
        ];
        var detour = Route.Empty.Visit(Centre.Named(names[2]), Exponential(1));
        var route = Route.Empty.Maybe(0.25, detour).Then(Visit(Disk, 1));
        var closed = Design.Of(design =>
            QueueingNetwork.Named(names[0]).Add(JobClass.Closed(names[1], Servers.In(design)), route)
        );
        var sweep = Experiment
            .From(closed.With(Design.MeasuredJobs, 100))
            .Vary(Servers, [1, 2])
            .Measure("busy", Disk.Utilisation);
        _scratch.Write("report.html", sweep.Run().ToHtml());

        var page = Browser.Show(_scratch, "report.html");

        Assert.Equal(3, page.Split("<svg").Length - 1);
        Assert.DoesNotContain("<img", page);
        Assert.All([.. names, ">25%<", ">disk<"], text => Assert.Contains(text, WebUtility.HtmlDecode(page)));
    }

    private static List<Case> Cases()
    {
        var solved = Solved().Select(known => new Case(known.Name, Design.Of(known.Network), Jobs.ResponseTime.Probe));
        var withoutLookahead = Manufacturing.Design.With(Manufacturing.Lookahead, 0.Percent);
        var withLookahead = Manufacturing.Design.With(Manufacturing.Lookahead, 0.2.Percent);
        var mixed = Design.Of(MixedNetwork()).With(Design.MeasuredJobs, 2000);
        return
        [
            .. solved,
            new("federation", withoutLookahead, Design.Makespan.Probe),
            new("lookahead", withLookahead, Centre.Named("host 2").Utilisation.Probe),
            new("mixed", mixed, Cpu.Population.Probe),
        ];
    }

    /// <summary>A network with awkward names, a pool, a repetition, a fork, and a job that starts another.</summary>
    private static QueueingNetwork MixedNetwork()
    {
        var pool = TokenPool.Named(AwkwardNames.All[1], 3);
        var route = Route.Empty.Allocate(pool);
        foreach (var name in AwkwardNames.All[2..12])
            route = route.Visit(Centre.Named(name), Exponential(1));

        var fork = Route.Empty.Fork(Visit(Cpu, 1), Route.Empty.Start(Jobs, Visit(Cpu, 0.5)));
        route = route.Repeat(2.5, fork).Release(pool);
        return QueueingNetwork.Named(AwkwardNames.All[0]).Add(JobClass.Closed(AwkwardNames.All[0], 5), route);
    }

    // Two intervals agree if they overlap.
    private static void AssertAgree(IEnumerable<string> rows)
    {
        // Of eight intervals of 95%, one misses every third time. By Bonferroni's rule, all hold together with 95% if
        // they are this much wider.
        const double ForEight = 3.547 / 2.262;
        var omnet = rows.Select(row => row.Split(' '))
            .ToDictionary(
                words => words[0],
                words => (Mean: double.Parse(words[1], null), Margin: double.Parse(words[2], null))
            );

        Assert.All(Solved(), known =>
        {
            var recorded = omnet[known.Name];
            Assert.Equal(known.Response / 1000, recorded.Mean, ForEight * recorded.Margin);
        });
        Assert.All(Cases(), network =>
        {
            var recorded = omnet[network.Name];
            var (mean, margin) = Prediction.Of(network.Design).Estimate(network.Probe).Value;
            Assert.Equal(recorded.Mean, mean, recorded.Margin + margin);
            Assert.InRange(recorded.Margin / mean, 1e-4, 0.06);
        });
    }

    /// <summary>A design, and the measure by which the two simulators are compared on it.</summary>
    private sealed record Case(string Name, Design Design, Probe Probe);
}
