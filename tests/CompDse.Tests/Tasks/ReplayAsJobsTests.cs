namespace CompDse.Tests;

public class ReplayAsJobsTests
{
    [Fact]
    public void Tracking_a_backlog_changes_no_time_of_a_replayed_workload()
    {
        var plain = new Simulator();
        var tracking = new Simulator();
        var firstToSecond = Channel.Between(Process.Named("p0"), Process.Named("p1"));
        foreach (var experiment in Enumerable.Range(0, 60).Select(RandomExperiment.Create))
        {
            for (var point = 0; point < experiment.PointCount; point++)
            {
                var design = experiment.DesignAt(point);
                var tracked = design.Tracking(firstToSecond.Backlog.Max.Probe);

                Assert.True(tracked.RunsAsJobs);
                Assert.Equal(plain.Run(design), tracking.Run(tracked));
                Assert.Equal(TimesOf(plain), TimesOf(tracking));
                Assert.All(experiment.Columns, column =>
                    Assert.Equal(plain.Read(column.Probe), tracking.Read(column.Probe))
                );
            }
        }
    }

    private static List<(Duration End, Duration Busy, Duration Ready)> TimesOf(Simulator simulator) =>
        [.. simulator.Entities.ToArray().Select(process => (process.EndTime, process.BusyTime, process.ReadyTime))];
}
