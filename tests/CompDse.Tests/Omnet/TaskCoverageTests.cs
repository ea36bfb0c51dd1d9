namespace CompDse.Tests;

/// <summary>
/// The designs on which <see cref="TaskAgreementTests"/> compares the back ends put every rule to use.
/// </summary>
public class TaskCoverageTests
{
    /// <summary>Each feature must occur in so many designs.</summary>
    private const int Enough = 5;

    private static readonly List<RecordedRun> Runs =
    [
        .. RandomTaskExperiment.All.SelectMany(experiment =>
            Enumerable
                .Range(0, experiment.PointCount)
                .Select(point => Simulator.RecordJobs(experiment.DesignAt(point), 0, from: 0, to: Picoseconds.Never))
        ),
    ];

    [Fact]
    public void There_are_two_hundred_designs() => Assert.True(Runs.Count >= 200);

    [Fact]
    public void Jobs_of_every_kind_of_release_communication_and_work_end()
    {
        foreach (var kind in Enum.GetValues<ReleaseKind>().Except([ReleaseKind.None]))
            AssertTasks($"{kind}", (_, task) => task.Node.Spec.Release == kind);
        foreach (var rule in Enum.GetValues<Communication>())
            AssertTasks($"{rule}", (_, task) => task.Settings.Communication == rule && task.Node.Polls.Length > 0);
        foreach (var rule in Enum.GetValues<Communication>())
            AssertTasks($"counts under {rule}", (_, task) => task.Settings.Communication == rule && HasCounts(task));
        foreach (var kind in Enum.GetValues<SamplerKind>())
            AssertTasks($"{kind}", (_, task) => SamplersOf(task).Any(sampler => sampler.Kind == kind));

        AssertTasks("a join", (_, task) => task.Node.Triggers.Length > 1);
        AssertTasks("jitter", (_, task) => task.Settings.Jitter > 0);
        AssertSteps("a random count", step => step.Writes.Any(write => write.Count is { IsRandom: true }));
        AssertTasks("a skip while waiting", (_, task) =>
            task.Settings is { SkipsWhileWaiting: true, ActivationLimit: TaskSettings.Unlimited } && task.Skipped > 0
        );
        AssertTasks("a rank", (_, task) => task.Settings.Rank > 0);
        AssertSteps("a traced sleep", step => step.Sleep is { Kind: SamplerKind.Sequence });
        AssertSteps("a random sleep", step => step.Sleep is { IsRandom: true });
        AssertSteps("a blocking read", step => step.AwaitedInbox != JobStep.NoInbox);
        AssertSteps("work by kind", step => step.Work is { OnAnyCore: not null, ByKind.IsEmpty: false });
        AssertSteps("work for one kind", step => step.Work is { OnAnyCore: null });
    }

    [Fact]
    public void Every_scheduler_runs_offloads_pools_executors_and_jobs_that_cannot_be_preempted()
    {
        foreach (var kind in Enum.GetValues<SchedulerKind>())
        {
            AssertUnder(kind, "a non-preemptive job", (_, task) => !task.Settings.IsPreemptive);
            AssertUnder(kind, "a critical section", (_, task) =>
                task.Settings.IsPreemptive && task.Node.Steps.SkipLast(1).Any(step => step.IsCritical)
            );
            AssertUnder(kind, "an offload", (_, task) => task.Node.Steps.Any(step => step.Accelerator is not null));
            AssertUnder(kind, "an executor", (run, task) =>
                JobsOf(run).Graph.TasksByProcess[task.Node.Process].Length > 1
            );
            AssertUnder(kind, "a pool", RanOnSeveralWorkers);
        }
    }

    [Fact]
    public void Every_preemptive_scheduler_preempts()
    {
        foreach (var kind in Enum.GetValues<SchedulerKind>().Except([SchedulerKind.Fifo]))
            AssertUnder(kind, "a preemption", WasPreempted);
    }

    [Fact]
    public void Deadlines_are_missed_and_releases_skipped()
    {
        AssertTasks("a miss", (_, task) => task.Misses > task.Skipped);
        AssertTasks("a skip", (_, task) => task.Skipped > 0 && task.Node.Spec.IsClocked);
        AssertTasks("a skipped expiry", (_, task) => task.Skipped > 0 && task.Node.Spec.Release == ReleaseKind.Timer);
        AssertTasks("a job that the end cuts short", (_, task) => task.CutShort > 0);
        AssertTasks("an overrun logical execution time", (_, task) =>
            task.Settings.Communication == Communication.LogicalExecutionTime && task.Responses.Max > task.Deadline
        );
    }

    [Fact]
    public void Queues_drop_messages_and_block_writers()
    {
        AssertTopics("an overwritten value", (run, topic) => topic.IsLastValue && HasDropped(run, topic));
        foreach (var rule in new[] { WhenFull.DropOldest, WhenFull.DropNewest })
        {
            AssertTopics($"{rule}", (run, topic) =>
                !topic.IsLastValue && run.Design.QueueOf(topic).WhenFull == rule && HasDropped(run, topic)
            );
        }

        AssertTopics("a blocked task", (run, topic) => IsWrittenByTask(run, topic) && HasBlocked(run, topic));
        AssertTopics("a blocked replay", (run, topic) => topic.Name == "samples" && HasBlocked(run, topic));
        AssertTopics("a full channel", (run, topic) => topic.Spec is null && HasBlocked(run, topic));
        AssertTopics("several readers", (_, topic) => topic.Inboxes.Count > 1 && topic.Outlets.Count > 0);
        AssertTopics("several writers", (_, topic) => topic.Outlets.Count > 1 && topic.Inboxes.Count > 0);
        AssertTopics("faster input", (run, topic) => topic.HasInput && run.Design.Timing.InputRate > 1);
    }

    [Fact]
    public void Topics_cross_every_delay_model()
    {
        foreach (var kind in Enum.GetValues<DelayKind>())
            AssertTopics($"{kind}", (run, topic) => topic.Spec is not null && Crosses(run, topic, kind));
    }

    [Fact]
    public void Runs_end_in_every_way_and_in_both_modes()
    {
        AssertRuns("an end by itself", run => JobsOf(run).Graph.EndlessCause is null);
        AssertRuns("an end at the duration", run => run.Makespan.TotalPicoseconds == JobsOf(run).LeastDuration);
        AssertRuns("an end with the last replay", run =>
            JobsOf(run).Graph.EndlessCause is not null && run.Makespan.TotalPicoseconds > JobsOf(run).LeastDuration
        );
        AssertRuns("the first mode", run => run.Design.ModeIndex == 0);
        AssertRuns("the second mode", run => run.Design.ModeIndex == 1);
        AssertRuns("one replication", run => run.Design.ReplicationCount == 1);
        AssertRuns("several replications", run => run.Design.ReplicationCount > 1);
    }

    [Fact]
    public void Every_measure_of_a_run_is_recorded_above_zero()
    {
        var shown = new HashSet<(MeasureKind, StatisticKind)>();
        foreach (var row in RecordedResults.OmnetTaskResults.Rows.Take(Runs.Count).Select(row => row.Split(' ')))
        {
            var columns = RandomTaskExperiment.All[int.Parse(row[0], provider: null)].Columns;
            var withValues = columns.Where(
                (_, column) => row[column + 2] != "0" && row[column + 2] != NoValue.None.Label
            );
            shown.UnionWith(withValues.Select(column => (column.Probe.Kind, column.Probe.Statistic.Kind)));
        }

        foreach (
            var kind in Enum.GetValues<MeasureKind>()
                .Where(kind => new Probe(kind) is { IsOfJobs: true, IsBound: false })
        )
        {
            var isSeries = kind <= MeasureKind.BacklogBytes;
            var statistics = Enum.GetValues<StatisticKind>()
                .Where(statistic => isSeries == (statistic != StatisticKind.None));
            Assert.All(statistics, statistic => Assert.Contains((kind, statistic), shown));
        }

        Assert.Contains((MeasureKind.MissedDeadlines, StatisticKind.None), shown);
        Assert.Contains((MeasureKind.Utilisation, StatisticKind.None), shown);
    }

    private static JobState JobsOf(RecordedRun run) => run.State.Jobs;

    private static void AssertRuns(string feature, Func<RecordedRun, bool> hasIt) =>
        Assert.True(Runs.Where(hasIt).Take(Enough).Count() == Enough, $"Too few designs have {feature}.");

    /// <summary>Only tasks of which a job has ended count.</summary>
    private static void AssertTasks(string feature, Func<RecordedRun, TaskState, bool> hasIt) =>
        AssertRuns(feature, run =>
            JobsOf(run).Tasks.OfType<TaskState>().Any(task => task.Ended > 0 && hasIt(run, task))
        );

    private static void AssertSteps(string feature, Func<JobStep, bool> hasIt) =>
        AssertTasks(feature, (_, task) => task.Node.Steps.Any(hasIt));

    private static void AssertUnder(SchedulerKind kind, string feature, Func<RecordedRun, TaskState, bool> hasIt) =>
        AssertTasks($"{feature} under {kind}", (run, task) =>
            run.State.Hosts[run.Processes[task.Node.Process].Host].Scheduler == kind && hasIt(run, task)
        );

    private static void AssertTopics(string feature, Func<RecordedRun, TopicNode, bool> hasIt) =>
        AssertRuns(feature, run => JobsOf(run).Graph.Topics.Any(topic => hasIt(run, topic)));

    private static IEnumerable<Sampler> SamplersOf(TaskState task)
    {
        var ofWork = task.Node.Steps.SelectMany(step => step.Work?.Samplers ?? []);
        return task.Node.Spec.ExtraGap is { } gap ? ofWork.Append(gap) : ofWork;
    }

    private static bool HasCounts(TaskState task) =>
        task.Node.Writes.Any(write => write is { LeastCount: 0, MostCount: > 1 });

    private static bool RanOnSeveralWorkers(RecordedRun run, TaskState task) =>
        JobsOf(run).Log!.Where(job => job.Task == task.Node.Index).DistinctBy(job => job.Worker).Count() > 1;

    /// <summary>Without a preemption, each step of each job is one slice.</summary>
    private static bool WasPreempted(RecordedRun run, TaskState task)
    {
        var slices = run.Slices.Where((_, worker) => JobsOf(run).Workers[worker].Process == task.Node.Process);
        var ofFirstStep = slices.SelectMany(ofWorker => ofWorker).Count(slice => slice.Burst == task.Node.FirstStep);
        return task.Node.Steps.Length > 0 && ofFirstStep > task.Ended + task.CutShort;
    }

    private static bool HasDropped(RecordedRun run, TopicNode topic) =>
        topic.Inboxes.Exists(inbox => JobsOf(run).Queues.InboxAt(inbox).Drops > 0);

    private static bool IsWrittenByTask(RecordedRun run, TopicNode topic) =>
        topic.Outlets.Exists(outlet => JobsOf(run).Graph.IsTask(JobsOf(run).Graph.Outlets[outlet].Writer));

    /// <summary>A capacity that never made a writer wait could be lifted without changing any time.</summary>
    private static bool HasBlocked(RecordedRun run, TopicNode topic)
    {
        var design = run.Design;
        if (!design.QueueOf(topic).Blocks)
            return false;

        var capacity = topic.Spec is null
            ? design.Workload.Channels[topic.Index].Capacity
            : new Topic(topic.Spec).Capacity;
        var lifted = Simulator.RecordJobs(design.With(capacity, int.MaxValue), 0, from: 0, to: Picoseconds.Never);
        return !run.Slices.SelectMany(slices => slices).SequenceEqual(lifted.Slices.SelectMany(slices => slices));
    }

    private static bool Crosses(RecordedRun run, TopicNode topic, DelayKind kind)
    {
        var graph = JobsOf(run).Graph;
        var platform = run.Design.Platform;
        foreach (var link in graph.Links.Where(link => topic.Inboxes.Contains(link.Inbox)))
        {
            var source = run.Processes[link.SourceProcess].Host;
            var target = run.Processes[graph.Inboxes[link.Inbox].Process].Host;
            var isUsed = source != target && JobsOf(run).Queues.InboxAt(link.Inbox).Taken > 0;
            if (
                isUsed
                && platform
                    .Topology.Route(source, target, null)
                    .Any(hop => platform.SwitchSpecs[hop.Switch].Model == kind)
            )
                return true;
        }

        return false;
    }
}
