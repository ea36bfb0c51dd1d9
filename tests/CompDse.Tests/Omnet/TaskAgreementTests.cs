using CompDse.Omnet;

namespace CompDse.Tests;

/// <summary>
/// The two back ends give the same answer for designs with tasks. <c>omnet-task-results.txt</c> is what real OMNeT++
/// gave, so the engine is held to it where OMNeT++ is not installed. Each row has a point's columns, as the option
/// <c>--omnet</c> reads them, and then every process's end, busy and ready time in the first replication. Times are in
/// picoseconds, and all other numbers have every digit. Run with COMPDSE_RECORD=1 to write the file again.
/// </summary>
public class TaskAgreementTests
{
    private const int ReplaySeedCount = 4;

    private static readonly RecordedResults Recorded = RecordedResults.OmnetTaskResults;

    /// <summary>The experiments with tasks come first, so each has the number of its seed.</summary>
    private static readonly List<Experiment> Experiments =
    [
        .. RandomTaskExperiment.All,
        .. Enumerable.Range(0, ReplaySeedCount).Select(RandomReplayExperiment.Create),
    ];

    [Fact]
    public void The_engine_gives_what_OMNeT_gave() => AssertEngineGives(Recorded.Rows);

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_agrees_to_the_picosecond()
    {
        using var scratch = new Scratch();
        var rows = new List<string>();
        foreach (var (number, experiment) in Experiments.Index())
        {
            var folder = OmnetProgram.Render(experiment, scratch[$"project{number}"]);
            Assert.DoesNotContain("undisposed", SharedOmnetBuild.Run(folder).Succeeded().All);
            rows.AddRange(PointsOf(experiment).Select(point => OmnetRow(number, point, folder)));
        }

        AssertEngineGives(rows);
        Recorded.RecordIfAsked(rows);
    }

    private static IEnumerable<int> PointsOf(Experiment experiment) => Enumerable.Range(0, experiment.PointCount);

    /// <summary>Compares value by value, so that a failure names the measure.</summary>
    private static void AssertEngineGives(IReadOnlyList<string> rows)
    {
        var differences = new List<string>();
        var unread = new Queue<string>(rows);
        foreach (var (number, experiment) in Experiments.Index())
        {
            foreach (var point in PointsOf(experiment))
            {
                var expected = unread.Dequeue().Split(' ');
                var actual = EngineRow(number, point).Split(' ');
                Assert.Equal(expected.Length, actual.Length);

                List<string> names = ["experiment", "point", .. experiment.Columns.Select(column => column.Probe.Name)];
                var differing = Enumerable.Range(0, actual.Length).Where(place => expected[place] != actual[place]);
                differences.AddRange(
                    differing
                        .Take(1)
                        .Select(place =>
                            $"experiment {number}, point {point}, {names.ElementAtOrDefault(place) ?? "a time of a process"}: "
                            + $"OMNeT++ gave {expected[place]}, and the engine {actual[place]}"
                        )
                );
            }
        }

        Assert.Empty(unread);
        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    private static string OmnetRow(int number, int point, string folder)
    {
        var experiment = Experiments[number];
        var design = experiment.DesignAt(point);
        var results = new WorkloadScalars(experiment, folder);
        List<object> values = [.. results.ValuesAt(point, design)];

        var file = new ScalarFile(folder, results.RunName(point, replication: 0));
        foreach (var process in design.Workload.Processes)
        {
            var times = file.Of($"System.{Ned.Module(process)}");
            values.AddRange(times.Select(time => Figure.Parse(Dimension.Time, time.Value)));
        }

        return Row(number, point, values);
    }

    private static string EngineRow(int number, int point)
    {
        var experiment = Experiments[number];
        var design = experiment.DesignAt(point);
        List<object> values = [.. new WorkloadEvaluator(experiment).Evaluate(design)];

        var simulator = new Simulator();
        simulator.Run(design);
        foreach (var (index, process) in simulator.Entities.ToArray().Index())
        {
            if (design.Events.ByProcess[index] is not null)
                values.AddRange(process.EndTime, process.BusyTime, process.ReadyTime);
        }

        return Row(number, point, values);
    }

    private static string Row(int number, int point, List<object> values)
    {
        var texts = values.Select(value => value is Duration time ? $"{time.TotalPicoseconds}" : Figure.Exact(value));
        return $"{number} {point} {string.Join(' ', texts)}";
    }
}
