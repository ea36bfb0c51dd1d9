using System.Text.Json;

namespace CompDse.Tests;

public class ExplanationTests
{
    private static readonly Switch Net = Switch.Named("net").WithDelay(2.Milliseconds);

    // a computes 1, its message takes 2, and b waits 4 for c to leave the core. Then b computes 1, sleeps 3, and waits
    // 5 for the stage.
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
    public void The_critical_path_follows_what_each_burst_waited_for_longest() =>
        Assert.Equal(
            [
                "Computing a left 1",
                "Network b right 2",
                "WaitingForCore b right 4",
                "Computing b right 1",
                "Timers b right 3",
                "Environment b right 5",
            ],
            Explanation
                .Of(AllCauses)
                .CriticalPath.Select(part => $"{part.Cause} {part.Process} {part.Host} {part.Length / 1.Milliseconds}")
        );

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
                Assert.True(part.Start == time && part.Length > Duration.Zero);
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
            var spans = JsonDocument
                .Parse(File.ReadAllText(scratch["timeline.json"]))
                .RootElement.GetProperty("traceEvents")
                .EnumerateArray()
                .Where(e => e.GetProperty("ph").GetString() == "X")
                .Select(e =>
                    (
                        Name: e.GetProperty("name").GetString(),
                        Track: e.GetProperty("tid").GetInt32(),
                        At: e.GetProperty("ts").GetDecimal(),
                        Length: e.GetProperty("dur").GetDecimal()
                    )
                )
                .OrderBy(span => span.At)
                .ToList();
            foreach (var track in spans.GroupBy(span => span.Track))
            {
                Assert.All(track.Zip(track.Skip(1)), pair =>
                    Assert.True(pair.First.At + pair.First.Length <= pair.Second.At)
                );
            }
            foreach (var (process, entity) in design.Workload.Processes.Zip(explanation.Processes))
            {
                Assert.Equal(
                    entity.BusyTime / 1.Microseconds,
                    (double)spans.Where(span => span.Name == process.Name).Sum(span => span.Length),
                    tolerance: 0.1
                );
            }
        }
    }

    [Fact]
    public void A_timeline_replaces_no_other_file()
    {
        using var scratch = new Scratch();
        var mine = scratch.Write("mine.json", "{}");
        Assert.Equal(
            "CDSE4001",
            Assert.Throws<CompDseException>(() => Explanation.Of(AllCauses).SaveTimeline(mine)).Code
        );
        Assert.Equal("{}", File.ReadAllText(mine));
    }

    private static IEnumerable<Design> RandomDesigns(int seeds) =>
        Enumerable
            .Range(0, seeds)
            .Select(RandomExperiment.Create)
            .SelectMany(each => Enumerable.Range(0, each.PointCount).Select(each.DesignAt));
}
