using static CompDse.Tests.TimingModels;

namespace CompDse.Tests;

/// <summary>The results for one design with tasks, and the schedules around its worst cases.</summary>
public class DesignTimingTests
{
    private static readonly Design BrakeDesign = DesignOf(Brake, 100.Milliseconds);
    private static readonly RealTimeTask Control = RealTimeTask.Named("control");

    [Fact]
    public void Replications_give_the_values_of_an_experiment()
    {
        var design = BrakeDesign
            .With(RealTimeTask.Named("sensor").Jitter, 4.Milliseconds)
            .With(Control.Deadline, 4.5.Milliseconds);
        var timing = DesignTiming.Of(design);
        var control = timing.Tasks.Single(task => task.Name == "control");
        var queue = timing.Queues.Single(queue => queue.Topic.Name == "speed");
        BoundedSeries[] series = [control.Responses, .. timing.Chains[0].BothSeries];
        ReplicatedMeasure[] measures =
        [
            .. series.SelectMany(times => new[] { times.Mean, times.P99, times.Max }),
            queue.MeanBacklog,
            queue.Drops,
            queue.Throughput,
            timing.Hosts[0].Load,
        ];

        var experiment = measures.Aggregate(Experiment.From(design), (taking, measure) => taking.Taking(measure.Probe));
        var point = experiment.Measure("misses", Control.DeadlineMisses).Run().Points[0];

        Assert.All(measures, measure => Assert.Equal(point.Values[experiment.ColumnOf(measure.Probe)], measure.Value));
        Assert.Equal(point.Read(Control.ResponseTime.Mean.Margin), control.Responses.Mean.Margin);
        Assert.NotEqual(Duration.Zero, control.Responses.Mean.Margin);
        Assert.Equal(point.Read(Control.DeadlineMisses), control.Misses);
    }

    [Fact]
    public void An_observation_above_the_bound_withdraws_the_bound_and_the_proof()
    {
        var simulator = new Simulator();
        simulator.Run(BrakeDesign);
        var node = BrakeDesign.TaskGraph.TaskNamed("control");
        var task = new TaskTiming(BrakeDesign, node, new TimingBound(3.Milliseconds), isProven: true);

        task.Add(simulator.Jobs.Tasks[node.Index], replication: 0);

        Assert.True(task.ContradictsAnalysis);
        Assert.Equal(DeadlineVerdict.Undecided, task.Verdict);
        Assert.Equal(
            TimingBound.None("a run showed 4 ms, which is above the computed bound of 3 ms"),
            task.Responses.Bound
        );
    }

    [Fact]
    public void The_worst_job_has_the_largest_share_of_its_deadline_and_its_schedule_shows_the_preemption()
    {
        var worst = WorstInstance.OfTasks(DesignTiming.Of(BrakeDesign)).First();

        var (schedule, _) = worst.Record();

        // Actuator takes 3 of 5 ms, and control 4 of 8 ms.
        Assert.Equal("actuator", worst.Task.Name);
        Assert.Equal(
            ["control 1-4", "actuator 4-5 preempted", "sensor 5-6", "actuator 6-7"],
            schedule.Slices.Select(Describe)
        );
        var job = schedule.Jobs.Single(job => job.Task.Name == "actuator");
        Assert.Equal([4, 7, 9], new[] { job.Release, job.End.Value, job.Deadline.Value }.Select(Milliseconds));

        string Describe(ScheduledSlice slice) =>
            $"{BrakeDesign.TaskGraph.NameOf(slice.Party)} {Milliseconds(slice.Start)}-{Milliseconds(slice.End)}"
            + (slice.IsPreempted ? " preempted" : "");
    }

    [Fact]
    public void The_path_of_the_slowest_reaction_passes_over_the_value_that_was_overwritten()
    {
        var reaction = WorstInstance.OfChains(DesignTiming.Of(BrakeDesign)).First();

        Assert.Equal(["sensor 0", "sensor 10", "sensor 11", "control 14", "actuator 17"], StepsOf(reaction));
    }

    [Fact]
    public void The_path_of_the_oldest_data_ends_at_its_last_output()
    {
        // Sensor reads at 0 and 30 ms, so three jobs of control pass on its first value. The last runs from 20 to 23.
        var design = BrakeDesign.With(RealTimeTask.Named("sensor").Period, 30.Milliseconds);

        var age = WorstInstance.OfChains(DesignTiming.Of(design)).Last();

        Assert.Equal(["sensor 0", "sensor 1", "control 4", "actuator 6", "actuator 25"], StepsOf(age));
    }

    [Fact]
    public void A_schedule_has_the_jobs_that_never_ran_and_ends_at_its_limit()
    {
        var timing = DesignTiming.Of(DesignOf(Overloaded, 1.Seconds));
        var starved = WorstInstance.OfTasks(timing).Single(instance => instance.Task.Name == "starved");

        var (schedule, _) = starved.Record(mostSlices: 50);

        Assert.True(schedule.IsTruncated);
        Assert.InRange(schedule.Slices.Count, 50, 51);
        var first = schedule.Jobs.First(job => job.Task.Name == "starved");
        Assert.Equal(0, first.Release);
        Assert.Null(first.End);
        Assert.True(schedule.IsLate(first));
    }

    [Fact]
    public void The_log_of_a_long_run_stops_growing_at_its_limit()
    {
        var design = BrakeDesign.With(Design.RunDuration, 100.Seconds);

        var run = Simulator.RecordJobs(design, replication: 0, from: 0, Picoseconds.Never, mostSlices: 100);

        // Every 10 ms has five slices and four jobs.
        Assert.InRange(run.Slices.Sum(slices => slices.Count), 95, 105);
        Assert.InRange(run.State.Jobs.Log.Count, 75, 85);
    }

    [Fact]
    public void The_bars_of_a_distribution_hold_every_value_where_it_lies()
    {
        // The ten reads at 0, 10, ... take 17 ms to the output and those at 5, 15, ... 12 ms, but the last of each is
        // still under way.
        var reactions = DesignTiming.Of(BrakeDesign).Chains[0].Reactions;

        var bars = Histogram.Of(reactions);

        Assert.Equal([9, 9], bars.Select(bar => bar.Weight));
        Assert.InRange(12.Milliseconds.TotalPicoseconds, bars[0].Least, bars[0].Most);
        Assert.Equal(17.Milliseconds.TotalPicoseconds, bars[1].Most);
    }

    private static long Milliseconds(long picoseconds) => picoseconds / 1.Milliseconds.TotalPicoseconds;

    private static IEnumerable<string> StepsOf(WorstInstance instance) =>
        instance
            .Record()
            .DataSteps.Select(step => $"{instance.Design.TaskGraph.NameOf(step.Party)} {Milliseconds(step.Time)}");
}
