namespace CompDse.Traces;

/// <summary>Derives a model of tasks from a trace that shows their jobs.</summary>
internal sealed class RtosTaskModel
{
    private readonly RtosTrace _trace;
    private readonly RtosHost _host;
    private readonly Findings _findings;
    private readonly List<TaskHistory> _histories;
    private readonly TaskReleases _releases;
    private readonly SchedulerCosts _costs;
    private readonly ShownPriorities _priorities;
    private readonly TaskBlocking _blocking;
    private readonly Dictionary<TaskHistory, TaskBody> _bodies;

    public RtosTaskModel(RtosTrace trace, RtosHost host, Findings findings)
    {
        var assembly = new JobAssembly(trace, host, findings);
        _trace = trace;
        _host = host;
        _findings = findings;
        _histories = assembly.Histories;
        _releases = new(_histories, trace.Duration);
        _costs = SchedulerCosts.Of(host, assembly.Cores);

        var contests = CoreContest.AllOf(_histories, assembly.Cores);
        _priorities = new(_histories, contests);
        _blocking = new(contests, _priorities, _costs);
        _bodies = MakeBodies();
    }

    /// <summary>
    /// Whether the trace shows where the jobs of most tasks end. Without activations, a task that ends only once has
    /// just been deleted or suspended. Interrupts count only in a trace that has nothing else.
    /// </summary>
    public static bool ShowsJobs(RtosTrace trace)
    {
        var tasks = trace.Tasks.Where(task => !task.IsIdle).ToHashSet();
        if (tasks.Any(task => !task.IsInterrupt))
            tasks.RemoveWhere(task => task.IsInterrupt);

        var events = trace.Events.Where(next => next.Task is not null && tasks.Contains(next.Task));
        var endCounts = events
            .Where(next => next.Kind is RtosEventKind.Terminate or RtosEventKind.Wait)
            .CountBy(next => next.Task!)
            .ToDictionary();
        var hasActivations = events.Any(next => next.Kind == RtosEventKind.Activate);
        var withJobs = endCounts.Values.Count(ends => ends > 1 || hasActivations);
        return 2 * withJobs >= tasks.Count;
    }

    public Model Build(string mode)
    {
        var outline = new ModelOutline();
        outline.Hosts.Add(DescribeHost());
        outline.Modes.Add(new(mode, _trace.Duration));
        foreach (var history in _histories)
        {
            outline.Processes.Add(DescribeProcess(history));
            outline.Mappings.Add(DescribeMapping(history, mode));
            outline.ObservedTasks.Add(Observe(history, mode));
        }

        ReportAssumptions();
        outline.Unmodelled.AddRange(ListOmissions().Select(text => new UnmodelledEntry(text, new(_trace.Path))));
        foreach (var omission in outline.Unmodelled)
            _findings.AddVerbatim(omission.Warning);

        var tasks = new TaskSet(_histories.Select(DescribeTask), otherTopics: [], chains: []);
        return Model.OfTasks(outline, tasks);
    }

    /// <summary>The jobs of a pool run side by side, so their times may add up to more than a clock holds.</summary>
    private static long TotalOf(IEnumerable<long> times) => times.Aggregate(0L, Picoseconds.AddOrNever);

    private static MappingEntry DescribeMapping(TaskHistory history, string mode) =>
        new(mode, history.Task.Name, RtosHost.Name, Events: 0, Cycles: 0)
        {
            Running = TotalOf(history.Turns.Select(turn => turn.Length)),
            Ready = TotalOf(history.Turns.Select(turn => turn.Start - turn.ReadySince)),
        };

    private HostEntry DescribeHost()
    {
        var entry = _host.ToEntry();
        return entry with
        {
            Scheduler = entry.Scheduler with { WakeLatency = _costs.WakeLatency },
            ContextSwitch = _costs.ContextSwitch,
        };
    }

    private ProcessEntry DescribeProcess(TaskHistory history) =>
        new(history.Task.Name)
        {
            Priority = _priorities.PriorityOf(history.Task),
            Affinity = _host.AffinityOf(history.Cores),
            Workers = history.MostAtOnce,
        };

    private ObservedTask Observe(TaskHistory history, string mode)
    {
        var ended = _releases.JobsOf(history).FindAll(job => job.End is not null);
        var responses = ended.Where(job => job.HasActivation).Select(job => job.End!.Value - job.Release);
        var lastEnd = ended.Max(job => job.End) ?? 0;
        return new(mode, history.Task.Name, ended.Count, lastEnd, TimeSummary.Of(responses));
    }

    private Dictionary<TaskHistory, TaskBody> MakeBodies()
    {
        var triggeredJobs = _histories.Where(_releases.IsTriggered).SelectMany(_releases.JobsOf);
        var jobsByActivator = triggeredJobs.ToLookup(job => job.Activator!.Job.Task);
        return _histories.ToDictionary(history => history, MakeBody);

        TaskBody MakeBody(TaskHistory history)
        {
            var jobs = _releases.JobsOf(history);
            var hasCriticalSections = _blocking.Of(history) == Blocking.InSections;
            return new(jobs, new JobSteps(jobs, jobsByActivator[history.Task], hasCriticalSections));
        }
    }

    private TaskSpec DescribeTask(TaskHistory history)
    {
        var task = _releases.Declare(history);
        var isPreemptive = _blocking.Of(history) is not (Blocking.Always or Blocking.ExceptForInterrupts);
        return task with
        {
            Settings = task.Settings with { IsPreemptive = isPreemptive },
            Body = _bodies[history].Events,
        };
    }

    private IEnumerable<string> ListOmissions()
    {
        var omissions = TaskOmissions.Of(_trace, _histories, _releases, _blocking, _bodies);
        return _host.HasAffinities ? omissions : omissions.Append(TaskOmissions.Affinities);
    }

    private void ReportAssumptions()
    {
        foreach (var history in _histories)
        {
            var name = history.Task.Name;
            if (!history.WholeJobs[0].HasActivation)
            {
                Report(
                    $"the trace has no activation of '{name}'",
                    "Its starts stand for its releases, so its response times may be too short. Trace activations too."
                );
            }

            if (!history.Jobs.Exists(job => job.End is not null))
            {
                Report(
                    $"no job of '{name}' ends in the trace",
                    "Its work is only what the trace shows. Trace for longer, unless it is a background task."
                );
            }
        }

        void Report(string cause, string remedy) =>
            _findings.Add(ErrorCode.RtosAssumption, new(_trace.Path), cause, remedy);
    }
}
