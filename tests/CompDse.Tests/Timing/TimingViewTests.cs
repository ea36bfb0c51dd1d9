using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using static CompDse.Tests.TimingModels;

namespace CompDse.Tests;

/// <summary>
/// What explains a design with tasks, capacities or chains in an experiment, and how the report draws it.
/// </summary>
public sealed class TimingViewTests : IDisposable
{
    private static readonly Chain Pipe = Chain.Named("pipe").Through(A, B);
    private static readonly Channel AToB = Channel.Between(A, B);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_design_with_tasks_or_a_capacity_has_no_critical_path()
    {
        var point = Experiment.From(DesignOf(Brake, 20.Milliseconds)).Run().Points[0];

        Fails("CDSE3003", point.Explain, "no critical path", "tasks");
        Fails("CDSE3003", () => Explanation.Of(Replay().With(AToB.Capacity, 1)), "capacity");
    }

    [Fact]
    public void Measures_that_a_run_tracks_leave_the_critical_path_as_it_is()
    {
        var experiment = Experiment
            .From(Replay())
            .Measure("age", Pipe.DataAge.Max)
            .Measure("backlog", AToB.Backlog.Max);

        var path = experiment.Run().Points[0].Explain().CriticalPath;

        Assert.Equal(
            ["a Computing 1 ms", "b Computing 6 ms"],
            path.Select(part => $"{part.Process} {part.Cause} {part.Length}")
        );
    }

    [Fact]
    public void A_replay_with_a_chain_is_explained_by_its_critical_path_and_the_chain()
    {
        var point = Experiment.From(Replay()).Measure("age", Pipe.DataAge.Max).Run().Points[0];

        var text = PointViews.Of(point).Text();

        // The second message is made from 1 ms on, and 'b' is done with it at 7 ms.
        Assert.Contains("Of 7.0000 ms on the critical path", text);
        Assert.Matches(@"pipe +data age +\S+ ms +\S+ ms +6\.0000 ms", text);
    }

    [Fact]
    public void The_timeline_has_slices_on_cores_and_the_releases_and_deadlines_of_tasks()
    {
        var design = DesignOf(Brake, 10.Milliseconds).With(RealTimeTask.Named("actuator").Deadline, 2.Milliseconds);

        ScheduleTimeline.Write(_scratch["timeline.json"], DesignTiming.Of(design), warning =>
            Assert.Fail(warning.Message)
        );

        var events = TimelineEvents();
        Assert.Equal(
            ["sensor 0", "control 1000", "actuator 4000", "sensor 5000", "actuator 6000"],
            Describe(events, "X")
        );
        Assert.Contains("actuator 7000", Describe(events, "e"));
        Assert.Equal(
            [
                "deadline 10000",
                "deadline 5000",
                "deadline 8000",
                "missed deadline 6000",
                "release 0",
                "release 0",
                "release 4000",
                "release 5000",
            ],
            Describe(events, "i").Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void The_timeline_of_a_long_run_has_the_part_with_the_worst_job_and_says_so()
    {
        // The late task's only job is released at 5 s, and waits for 7 ms.
        var design = DesignOf(
            Brake + "\ntask late once offset=5s deadline=1ms host=ecu priority=9\ncompute 1000",
            10.Seconds
        );
        var warnings = new List<Problem>();

        ScheduleTimeline.Write(_scratch["timeline.json"], DesignTiming.Of(design), warnings.Add, mostSlices: 100);

        var slices = Describe(TimelineEvents(), "X");
        Assert.Contains("late 5007000", slices);
        Assert.InRange(slices.Count, 90, 110);
        Assert.Contains("only the part of the run from 4.98", Assert.Single(warnings).Message);
    }

    [Fact]
    public void The_summary_of_a_sweep_tells_of_missed_deadlines_in_place_of_the_makespan()
    {
        var experiment = Experiment
            .From(DesignOf(Brake, 20.Milliseconds))
            .Vary(RealTimeTask.Named("control").Deadline, [3.Milliseconds, 4.Milliseconds]);

        var summary = experiment.Run().Check().ToString();

        Assert.Contains("| what-ifs | 2 | missed deadlines 0 | none |", summary);
        Assert.Contains("A task misses its deadline at 1 of 2 points.", summary);
    }

    [Needs("chromium")]
    public void The_report_draws_tasks_chains_and_replays_side_by_side_and_names_stay_text()
    {
        var topics = AwkwardNames.All.Select(Topic.LastValue).ToList();
        var tasks = AwkwardNames.All.Select(AwkwardTask).ToList();
        var awkward = Workload
            .Of(tasks)
            .On(Platform.Empty.Add(Left))
            .MapAll(Left)
            .With(Design.RunDuration, 100.Milliseconds);
        var chain = Chain.Named("</script>").Through(tasks);
        var ofTasks = Experiment.From(awkward).Measure("age", chain.DataAge.Max);
        var ofReplays = Experiment
            .From(Replay())
            .Vary("bounded", [false, true], (design, isBounded) => isBounded ? design.With(AToB.Capacity, 1) : design)
            .Measure("age", Pipe.DataAge.Max);
        IOutcome[] outcomes =
        [
            new ExperimentOutcome("tasks", ofTasks.Run()),
            new ExperimentOutcome("replays", ofReplays.Run()),
        ];
        _scratch.Write(
            "report.html",
            HtmlReport.Of(Verdict.Of(outcomes, baseline: null, tolerance: default, isWhole: true))
        );

        var page = Browser.Show(_scratch, "report.html");

        var text = WebUtility.HtmlDecode(Regex.Replace(page, "<[^>]*>", "|"));
        Assert.All(
            ["|制御|", "|reaction time of </script>|", "|path of the data|", "|Critical path by process|"],
            label => Assert.Contains(label, text)
        );

        RealTimeTask AwkwardTask(string name, int index)
        {
            var task = RealTimeTask.Periodic(name, 10.Milliseconds);
            return (index == 0 ? task : task.Read(topics[index - 1])).Compute(1000).Write(topics[index]);
        }
    }

    [Needs("chromium")]
    public void The_report_of_the_command_draws_deadlines_bounds_and_the_schedule()
    {
        var model = _scratch.SaveModel(Brake);
        RunTool(
                "timing",
                model,
                "--duration",
                "100ms",
                "--deadline",
                "control=3ms",
                "--report",
                _scratch["report.html"]
            )
            .Succeeded();

        var page = Browser.Show(_scratch, "report.html");

        // The charts are those of the deadlines, the two distributions and the schedule. Control takes 4 of its 3 ms.
        Assert.Equal(4, Regex.Count(page, "<svg"));
        string[] labels = ["133.3%", "seen missed", "proven met", "bound", "deadline", "missed deadline", "release"];
        Assert.All(labels, label => Assert.Contains($">{label}</text>", page));
        Assert.Contains("The longest response time of control is 4.0000 ms", page);
    }

    private static List<string> Describe(List<JsonElement> events, string phase) =>
        [
            .. events
                .Where(entry => entry.GetProperty("ph").GetString() == phase)
                .Select(entry => $"{entry.GetProperty("name")} {(long)entry.GetProperty("ts").GetDecimal()}"),
        ];

    private List<JsonElement> TimelineEvents()
    {
        var timeline = JsonDocument.Parse(File.ReadAllText(_scratch["timeline.json"]));
        return [.. timeline.RootElement.GetProperty("traceEvents").EnumerateArray()];
    }
}
