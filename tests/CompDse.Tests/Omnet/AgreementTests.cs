using System.Globalization;
using CompDse.Omnet;

namespace CompDse.Tests;

/// <summary>
/// The two back ends give the same answer. <c>omnet-results.txt</c> is what real OMNeT++ gave, so the engine is held to
/// it where OMNeT++ is not installed. Each row has a point's makespan, its measures, and every process's end, busy and
/// ready time, in picoseconds (utilisation in 10^-12). Run with COMPDSE_RECORD=1 to write the file again.
/// </summary>
public class AgreementTests
{
    private const int SeedCount = 40;

    private static readonly RecordedResults Recorded = RecordedResults.OmnetResults;

    private static readonly List<Case> RandomCases =
    [
        .. Enumerable.Range(0, SeedCount).Select(seed => new Case($"seed{seed}", RandomExperiment.Create(seed))),
    ];

    private static readonly List<Case> Cases = [.. SampleCases(), .. RandomCases];

    [Fact]
    public void The_engine_gives_what_OMNeT_gave() => Assert.Equal(Recorded.Rows, EngineRows());

    [Fact]
    public void The_random_designs_cover_every_scheduler_delay_model_servers_and_long_routes()
    {
        var designs = RandomCases.SelectMany(random => random.Points.Select(random.Experiment.DesignAt)).ToList();

        Assert.True(designs.Count >= 200);

        // The designs of TaskAgreementTests have the scheduler edf.
        foreach (var kind in Enum.GetValues<SchedulerKind>().Except([SchedulerKind.EarliestDeadline]))
            Assert.True(designs.Count(design => HasScheduler(design, kind)) > 50, $"Too few designs have {kind}.");
        foreach (var kind in Enum.GetValues<DelayKind>())
            Assert.True(designs.Count(design => Crosses(design, kind, times: 1)) > 5, $"Too few routes cross {kind}.");
        Assert.True(designs.Count(design => Crosses(design, DelayKind.Ethernet, times: 2)) > 2);
        Assert.True(designs.Count(HasServerWithSeveralClients) > 50);
        Assert.True(designs.Count(HasRouteOverSeveralSwitches) > 50);
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_compiles_without_warnings_and_agrees_to_the_picosecond()
    {
        using var scratch = new Scratch();
        var built = SharedOmnetBuild.RenderCompiled(Cases[0].Experiment, scratch[Cases[0].Name]);
        Assert.DoesNotContain("warning", OmnetProgram.Make(built, "run").All, StringComparison.OrdinalIgnoreCase);

        // The C++ is the same in every project, so one program runs them all.
        var program = Path.Combine(built, "simulation");
        var rows = new List<string>();
        foreach (var testCase in Cases)
        {
            var folder = OmnetProgram.Render(testCase.Experiment, scratch[testCase.Name]);
            Assert.Equal(Sources(built), Sources(folder));
            Assert.DoesNotContain("undisposed", RunProject(folder, program).All);
            rows.AddRange(testCase.Points.Select(point => OmnetRow(testCase, point, folder)));
        }

        Assert.Equal(rows, EngineRows());
        AssertScavetoolReadsResults(built);
        AssertAwkwardNamesRun(scratch["awkward"], program);
        AssertOneFileAddsAScheduler(built, scratch["added"]);
        Recorded.RecordIfAsked(rows);
    }

    /// <summary>The sample's experiments that list their points, which a search does not.</summary>
    private static IEnumerable<Case> SampleCases() =>
        DeclaredExperiment
            .In(typeof(Line).Assembly)
            .Select(declared => new Case(declared.Name, declared.Create()))
            .Where(sample => sample.Experiment.Plan is null);

    private static bool HasScheduler(Design design, SchedulerKind kind) =>
        design.Platform.HostSpecs.Any(host => host.Scheduler.Kind == kind);

    private static bool HasServerWithSeveralClients(Design design) =>
        Script.Of(design).Clients.Any(clients => clients.Length > 1);

    private static bool HasRouteOverSeveralSwitches(Design design) =>
        design.Platform.HostSpecs.Length > 1 && design.Platform.Topology.Route(0, 1, null).Length > 1;

    /// <summary>Whether a route from the first host passes at least so many switches of one delay model.</summary>
    private static bool Crosses(Design design, DelayKind kind, int times)
    {
        var platform = design.Platform;
        var otherHosts = Enumerable.Range(1, platform.HostSpecs.Length - 1);
        var routes = otherHosts.Select(host => platform.Topology.Route(0, host, null));
        return routes.Any(route => route.Count(hop => platform.SwitchSpecs[hop.Switch].Model == kind) >= times);
    }

    private static Outcome RunProject(string folder, string program, params string[] options) =>
        Shell.Run(folder, program, ["-u", "Cmdenv", "-c", "General", .. options]).Succeeded();

    private static Duration OmnetMakespan(string folder, int point) =>
        OmnetProgram.Scalars(folder, point)["monitor makespan"].Seconds;

    private static void AssertScavetoolReadsResults(string folder)
    {
        string[] export = ["export", "-f", "name =~ makespan", "-F", "CSV-S", "-o", "-"];
        var table = Shell.Run(folder, "opp_scavetool", [.. export, "results/point-0.sca", "results/point-1.sca"]);

        Assert.Equal(2, table.Succeeded().Output.Split('\n').Count(line => line.Contains("makespan")));
        Assert.Contains("MainCores", table.Output);
    }

    private static void AssertAwkwardNamesRun(string folder, string program)
    {
        var experiment = RingOfAwkwardNames();

        RunProject(OmnetProgram.Render(experiment, folder), program);

        Assert.Equal(
            experiment.Run().Points.Select(point => point.Makespan),
            Enumerable.Range(0, AwkwardNames.All.Length).Select(point => OmnetMakespan(folder, point))
        );
    }

    /// <summary>A ring of processes, each on a host of its own name, with one point for each host.</summary>
    private static Experiment RingOfAwkwardNames()
    {
        var names = AwkwardNames.All;
        var behaviours = new List<Behaviour>();
        foreach (var (index, name) in names.Index())
        {
            var next = Process.Named(names[(index + 1) % names.Length]);
            var previous = Process.Named(names[(index + names.Length - 1) % names.Length]);
            var behaviour = Behaviour.Of(Process.Named(name), Mode.Named(names[14]));
            behaviours.Add(behaviour.Write(next, cycles: index * Ms).Read(previous));
        }

        var hub = Switch.Named(names[12]).WithDelay(1.Milliseconds);
        var design = Workload.Of(behaviours).On(Platform.Empty.Add(hub));
        foreach (var name in names)
            design = design.Add(Host.Named(name).WithCores(1, 1.GHz), hub).Map(Process.Named(name), Host.Named(name));

        var experiment = Experiment.From(design).Vary(Process.Named(names[8]).Host, design.Platform.Hosts);
        foreach (var name in names)
            experiment = experiment.Measure(name, Host.Named(name).Utilisation);
        return experiment;
    }

    /// <summary>Adds a scheduler to a built project as a user would, by one source file and no other change.</summary>
    private static void AssertOneFileAddsAScheduler(string built, string folder)
    {
        const string Source = """
            #include "FifoScheduler.h"
            #include "SchedulerRegistry.h"

            const compdse::SchedulerRegistration<compdse::FifoScheduler> registration("mine");
            """;
        File.WriteAllText(Path.Combine(built, "src", "Mine.cc"), Source);
        OmnetProgram.Make(built);
        OmnetProgram.Render(Experiment.From(On(Left, Busy(A, 3), Busy(B, 2))), folder);

        RunProject(folder, Path.Combine(built, "simulation"), "--*.hostLeft.scheduler=\"mine\"");

        Assert.Equal(5.Milliseconds, OmnetMakespan(folder, 0));
    }

    private static IEnumerable<KeyValuePair<string, string>> Sources(string folder) =>
        Scratch.Snapshot(Path.Combine(folder, "src")).Where(file => file.Key != "System.ned");

    private static string Row(string name, int point, IEnumerable<decimal> values) =>
        $"{name} {point} {string.Join(' ', values.Select(value => (long)Math.Round(value * 1e12m)))}";

    // A cast keeps only 15 digits, and so may round otherwise than the 17 that OMNeT++ prints.
    private static decimal WithAllDigits(double value) =>
        decimal.Parse(
            value.ToString("G17", CultureInfo.InvariantCulture),
            NumberStyles.Float,
            CultureInfo.InvariantCulture
        );

    private static IEnumerable<int> ProcessesInMode(Design design) =>
        Enumerable.Range(0, design.Workload.Processes.Count).Where(index => design.Events.ByProcess[index] is not null);

    private static string OmnetRow(Case testCase, int point, string folder)
    {
        List<string> keys = ["monitor makespan"];
        keys.AddRange(testCase.Experiment.Measures.Select(measure => $"monitor {measure.Name}"));

        var design = testCase.Experiment.DesignAt(point);
        foreach (var index in ProcessesInMode(design))
        {
            var module = Ned.Module(design.Workload.Processes[index]);
            keys.AddRange($"{module} endTime", $"{module} busyTime", $"{module} readyTime");
        }

        var scalars = OmnetProgram.Scalars(folder, point);
        return Row(testCase.Name, point, keys.Select(key => scalars[key]));
    }

    private static IEnumerable<string> EngineRows() =>
        Cases.SelectMany(testCase => testCase.Points.Select(point => EngineRow(testCase, point)));

    private static string EngineRow(Case testCase, int point)
    {
        var design = testCase.Experiment.DesignAt(point);
        var simulator = Simulator.For(design.Workload);
        List<decimal> values = [simulator.Run(design).ExactSeconds];
        foreach (var measure in testCase.Experiment.Measures)
        {
            var value = simulator.Read(measure.Probe);
            values.Add(value is Ratio ratio ? WithAllDigits(ratio.Value) : ((Duration)value).ExactSeconds);
        }

        foreach (var index in ProcessesInMode(design))
        {
            var process = simulator.Entities[index];
            values.AddRange(
                process.EndTime.ExactSeconds,
                process.BusyTime.ExactSeconds,
                process.ReadyTime.ExactSeconds
            );
        }

        return Row(testCase.Name, point, values);
    }

    /// <summary>An experiment, with the name that its rows have in the recorded results.</summary>
    private sealed record Case(string Name, Experiment Experiment)
    {
        public IEnumerable<int> Points => Enumerable.Range(0, Experiment.PointCount);
    }
}
