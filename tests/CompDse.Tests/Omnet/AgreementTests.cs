using CompDse.Omnet;

namespace CompDse.Tests;

/// <summary>
/// The two back ends give the same answer. <c>omnet-results.txt</c> is what real OMNeT++ gave, so the engine is held to
/// it where OMNeT++ is not installed. Each row has a point's makespan, its measures, and every process's end, busy and
/// ready time, in picoseconds (utilisation in 10^-12). Run with COMPDSE_RECORD=1 to write the file again.
/// </summary>
public class AgreementTests
{
    private static readonly RecordedResults Recorded = RecordedResults.OmnetResults;

    private static readonly List<(string Name, Experiment Experiment)> Cases =
    [
        .. DeclaredExperiment
            .In(typeof(Line).Assembly)
            .Select(declared => (declared.Name, declared.Create()))
            .Where(declared => declared.Item2.Plan is null),
        .. Enumerable.Range(0, 40).Select(seed => ($"seed{seed}", RandomExperiment.Create(seed))),
    ];

    [Fact]
    public void The_engine_gives_what_OMNeT_gave() => Assert.Equal(Recorded.Rows, EngineRows());

    [Fact]
    public void The_random_designs_cover_every_scheduler_delay_model_servers_and_long_routes()
    {
        var designs = Cases
            .Where(each => each.Name.StartsWith("seed", StringComparison.Ordinal))
            .SelectMany(each => Enumerable.Range(0, each.Experiment.PointCount).Select(each.Experiment.DesignAt))
            .ToList();
        Assert.True(designs.Count >= 200);
        Assert.All(Enum.GetValues<SchedulerKind>(), kind =>
            Assert.True(
                designs.Count(design => design.Platform.HostSpecs.Any(host => host.Scheduler.Kind == kind)) > 50
            )
        );
        Assert.All(Enum.GetValues<DelayKind>(), kind =>
            Assert.True(designs.Count(design => Crosses(design, kind, times: 1)) > 5)
        );
        Assert.True(designs.Count(design => Crosses(design, DelayKind.Ethernet, times: 2)) > 2);
        Assert.True(designs.Count(design => Script.Of(design).Clients.Any(clients => clients.Length > 1)) > 50);
        Assert.True(
            designs.Count(design =>
                design.Platform.HostSpecs.Length > 1 && design.Platform.Topology.Route(0, 1, null).Length > 1
            ) > 50
        );
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_compiles_without_warnings_and_agrees_to_the_picosecond()
    {
        using var scratch = new Scratch();
        var first = OmnetProgram.Render(Cases[0].Experiment, scratch[Cases[0].Name]);
        Assert.DoesNotContain("warning", OmnetProgram.Make(first, "run").All, StringComparison.OrdinalIgnoreCase);

        // The C++ is the same in every project, so one program runs them all.
        var rows = new List<string>();
        foreach (var (name, experiment) in Cases)
        {
            var folder = OmnetProgram.Render(experiment, scratch[name]);
            Assert.Equal(Sources(first), Sources(folder));
            var run = Shell.Run(folder, Path.Combine(first, "simulation"), "-u", "Cmdenv", "-c", "General").Succeeded();
            Assert.DoesNotContain("undisposed", run.All);
            rows.AddRange(
                Enumerable
                    .Range(0, experiment.PointCount)
                    .Select(point => OmnetRow(name, experiment, point, OmnetProgram.Scalars(folder, point)))
            );
        }

        Assert.Equal(rows, EngineRows());

        var table = Shell.Run(
            first,
            "opp_scavetool",
            "export",
            "-f",
            "name =~ makespan",
            "-F",
            "CSV-S",
            "-o",
            "-",
            "results/point-0.sca",
            "results/point-1.sca"
        );
        Assert.Equal(2, table.Succeeded().Output.Split('\n').Count(line => line.Contains("makespan")));
        Assert.Contains("MainCores", table.Output);

        RunsAwkwardNames(scratch["awkward"], Path.Combine(first, "simulation"));
        Recorded.RecordIfAsked(rows);
    }

    private static bool Crosses(Design design, DelayKind kind, int times) =>
        Enumerable
            .Range(1, design.Platform.HostSpecs.Length - 1)
            .Any(host =>
                design
                    .Platform.Topology.Route(0, host, null)
                    .Count(hop => design.Platform.SwitchSpecs[hop.Switch].Model == kind) >= times
            );

    private static void RunsAwkwardNames(string folder, string program)
    {
        var names = AwkwardNames.All;
        var hub = Switch.Named(names[12]).WithDelay(1.Milliseconds);
        var workload = Workload.Of(
            names
                .Index()
                .Select(each =>
                    Behaviour
                        .Of(Process.Named(each.Item), Mode.Named(names[14]))
                        .Write(Process.Named(names[(each.Index + 1) % names.Length]), cycles: each.Index * Ms)
                        .Read(Process.Named(names[(each.Index + names.Length - 1) % names.Length]))
                )
        );
        var design = names.Aggregate(workload.On(Platform.Empty.Add(hub)), (next, name) =>
            next.Add(Host.Named(name).WithCores(1, 1.GHz), hub).Map(Process.Named(name), Host.Named(name))
        );
        var experiment = names.Aggregate(
            Experiment.From(design).Vary(Process.Named(names[8]).Host, design.Platform.Hosts),
            (next, name) => next.Measure(name, Host.Named(name).Utilisation)
        );

        Shell.Run(OmnetProgram.Render(experiment, folder), program, "-u", "Cmdenv", "-c", "General").Succeeded();

        Assert.Equal(
            experiment.Run().Points.Select(point => point.Makespan),
            Enumerable
                .Range(0, names.Length)
                .Select(point => OmnetProgram.Scalars(folder, point)["monitor makespan"].Seconds)
        );
    }

    private static IEnumerable<KeyValuePair<string, string>> Sources(string folder) =>
        Scratch.Snapshot(Path.Combine(folder, "src")).Where(file => file.Key != "System.ned");

    private static string Row(string name, int point, IEnumerable<decimal> values) =>
        $"{name} {point} {string.Join(' ', values.Select(value => (long)Math.Round(value * 1e12m)))}";

    private static IEnumerable<int> Present(Design design) =>
        Enumerable.Range(0, design.Workload.Processes.Count).Where(at => design.Events.ByProcess[at] is not null);

    private static string OmnetRow(string name, Experiment experiment, int point, Dictionary<string, decimal> scalars)
    {
        var design = experiment.DesignAt(point);
        var modules = Present(design).Select(at => Ned.Module(design.Workload.Processes[at]));
        string[] keys =
        [
            "monitor makespan",
            .. experiment.Measures.Select(measure => $"monitor {measure.Name}"),
            .. modules.SelectMany(module => new[] { $"{module} endTime", $"{module} busyTime", $"{module} readyTime" }),
        ];
        return Row(name, point, keys.Select(key => scalars[key]));
    }

    private static IEnumerable<string> EngineRows() =>
        Cases.SelectMany(each =>
            Enumerable
                .Range(0, each.Experiment.PointCount)
                .Select(point =>
                {
                    var design = each.Experiment.DesignAt(point);
                    var simulator = Simulator.For(design.Workload);
                    var makespan = simulator.Run(design);
                    var measures = each
                        .Experiment.Measures.Select(measure => simulator.Read(measure.Probe))
                        .Select(value => value is Ratio ratio ? (decimal)ratio.Value : ((Duration)value).ExactSeconds);
                    var times = Present(design)
                        .Select(at => simulator.Entities[at])
                        .SelectMany(process =>
                            new[]
                            {
                                process.EndTime.ExactSeconds,
                                process.BusyTime.ExactSeconds,
                                process.ReadyTime.ExactSeconds,
                            }
                        );
                    return Row(each.Name, point, [makespan.ExactSeconds, .. measures, .. times]);
                })
        );
}
