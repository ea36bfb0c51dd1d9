using System.Text.Json;

namespace CompDse.Tests;

public class ExplanationTests
{
    private static readonly Switch Net = Switch.Named("net").WithDelay(2.Milliseconds);

    // In milliseconds: a computes for 1, its message takes 2, and b waits 4 for c to leave the core. Then b computes
    // for 1, sleeps for 3, and waits 5 for the stage.
    private static readonly Design AllCauses = Workload
        .Of(
            Behaviour.Of(A).Write(B, cycles: Ms),
            Behaviour.Of(B).Read(A, Ms).Sleep(3.Milliseconds).Write(Stage).Read(Stage, 5.Milliseconds),
            Busy(C, 7)
        )
        .On(Platform.Empty.Add(Net).Add(Left, on: Net).Add(Right, on: Net))
        .MapAll(to: Right)
        .Map(A, to: Left);

    [Fact]
    public void The_critical_path_follows_what_each_burst_waited_for_longest()
    {
        string[] expected =
        [
            "Computing a left 1",
            "Network b right 2",
            "WaitingForCore b right 4",
            "Computing b right 1",
            "Timers b right 3",
            "Environment b right 5",
        ];
        var path = Explanation.Of(AllCauses).CriticalPath;
        var actual = path.Select(part => $"{part.Cause} {part.Process} {part.Host} {part.Length / 1.Milliseconds}");
        Assert.Equal(expected, actual);
    }

    [Fact]
    public void A_message_that_is_there_in_time_is_not_on_the_path()
    {
        var design = On(
            Left.WithCores(2, 1.GHz),
            Behaviour.Of(A).Write(B, cycles: Ms),
            Behaviour.Of(B).Compute(5 * Ms).Read(A, Ms)
        );
        Assert.Equal(B, Assert.Single(Explanation.Of(design).CriticalPath).Process);
    }

    [Fact]
    public void The_text_says_what_a_faster_clock_cannot_shorten() =>
        Assert.StartsWith(
            "Of 16.000 ms on the critical path, 37.5% is computing or waiting for a core. "
                + "No faster clock shortens the rest: environment 31.2%, timers 18.8%, network 12.5%.",
            Explanation.Of(AllCauses).ToString()
        );

    [Fact]
    public void The_parts_follow_each_other_and_add_up_to_the_makespan_exactly()
    {
        var seen = new HashSet<Cause>();
        foreach (var design in RandomDesigns(80))
        {
            var path = Explanation.Of(design).CriticalPath;
            var simulator = new Simulator();
            var time = Duration.Zero;
            foreach (var part in path)
            {
                Assert.Equal(time, part.Start);
                Assert.True(part.Length > Duration.Zero);
                time += part.Length;
                seen.Add(part.Cause);
            }

            Assert.Equal(simulator.Run(design), time);
            foreach (var (index, process) in design.Workload.Processes.Index())
            {
                var computing = path.Where(part => part.Process == process && part.Cause == Cause.Computing)
                    .Sum(part => part.Length.TotalPicoseconds);
                Assert.InRange(computing, 0, simulator.Entities[index].BusyTime.TotalPicoseconds);
            }
        }

        Assert.Equal(5, seen.Count);
    }

    [Fact]
    public void A_timeline_has_each_processs_busy_time_and_no_overlap_on_a_track()
    {
        using var scratch = new Scratch();
        foreach (var design in RandomDesigns(6))
        {
            var explanation = Explanation.Of(design);
            explanation.SaveTimeline(scratch["timeline.json"]);
            var spans = ReadSpans(scratch["timeline.json"]);
            foreach (var track in spans.GroupBy(span => span.Track))
            {
                foreach (var (earlier, later) in track.Zip(track.Skip(1)))
                    Assert.True(earlier.Start + earlier.Length <= later.Start);
            }

            foreach (var (process, entity) in design.Workload.Processes.Zip(explanation.Processes))
            {
                var microseconds = spans.Where(span => span.Name == process.Name).Sum(span => span.Length);
                Assert.Equal(entity.BusyTime / 1.Microseconds, (double)microseconds, tolerance: 0.1);
            }
        }
    }

    [Fact]
    public void A_timeline_replaces_no_other_file()
    {
        using var scratch = new Scratch();
        var mine = scratch.Write("mine.json", "{}");
        var error = Assert.Throws<CompDseException>(() => Explanation.Of(AllCauses).SaveTimeline(mine));
        Assert.Equal("CDSE4001", error.Code);
        Assert.Equal("{}", File.ReadAllText(mine));
    }

    private static IEnumerable<Design> RandomDesigns(int seeds) =>
        Enumerable
            .Range(0, seeds)
            .Select(RandomExperiment.Create)
            .SelectMany(experiment => Enumerable.Range(0, experiment.PointCount).Select(experiment.DesignAt));

    /// <summary>Reads a timeline's complete events, whose phase is X, in order of their start.</summary>
    private static List<TimelineSpan> ReadSpans(string path)
    {
        using var timeline = JsonDocument.Parse(File.ReadAllText(path));
        var events = timeline.RootElement.GetProperty("traceEvents").EnumerateArray();
        var spans = events
            .Where(traceEvent => traceEvent.GetProperty("ph").GetString() == "X")
            .Select(traceEvent => new TimelineSpan(
                Name: traceEvent.GetProperty("name").GetString(),
                Track: traceEvent.GetProperty("tid").GetInt32(),
                Start: traceEvent.GetProperty("ts").GetDecimal(),
                Length: traceEvent.GetProperty("dur").GetDecimal()
            ));
        return [.. spans.OrderBy(span => span.Start)];
    }

    private sealed record TimelineSpan(string Name, int Track, decimal Start, decimal Length);
}
