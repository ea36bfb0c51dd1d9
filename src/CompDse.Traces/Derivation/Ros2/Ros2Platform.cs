namespace CompDse.Traces;

/// <summary>Adds the hosts and the processes of a ROS 2 trace to an outline.</summary>
internal sealed class Ros2Platform(Ros2Trace trace, MessageDelays delays, ThreadTimes threads, Findings findings)
{
    private const string SwitchName = "network";

    /// <summary>The kernel's priorities below this one are those of real-time threads.</summary>
    private const int FirstNormalPriority = 100;

    /// <summary>The kernel's priority of a thread with the nice value 0.</summary>
    private const int UsualPriority = 120;

    /// <summary>
    /// The jobs' delays include what Linux lost in finding a core, so here no job waits while a core is idle.
    /// </summary>
    private static readonly SchedulerSpec BalancedFair = SchedulerSpec.Fair with { Packing = 0, PullsWhenIdle = true };

    public void AddTo(ModelOutline outline, List<CallbackTask> tasks, Ros2Names names)
    {
        var executors = tasks.Select(task => task.Executor).Distinct().ToList();
        var transports = tasks
            .Where(task => task.Transport is not null)
            .ToLookup(task => task.Executor, task => task.Transport!);
        var groups = GroupsOf(executors, transports, names);
        foreach (var ofHost in executors.GroupBy(executor => executor.Program.Host))
        {
            var host = ofHost.Key;
            var isRealTime = HasOnlyRealTimeThreads(host, [.. ofHost]);
            outline.Hosts.Add(Describe(host, isRealTime));
            foreach (var executor in ofHost)
            {
                var process = new ProcessEntry(names[executor])
                {
                    Workers = executor.Workers,
                    Group = groups.GetValueOrDefault(executor),
                };
                process = WithPriority(process, PriorityOf(executor), isRealTime);
                outline.Processes.Add(process);
                outline.Mappings.Add(MappingOf(executor, process.Name));
                foreach (var transport in transports[executor])
                {
                    outline.Processes.Add(process with { Name = transport.Name, Workers = TransportTask.MostUnderWay });
                    outline.Mappings.Add(
                        new(ModelOutline.DefaultMode, transport.Name, host.Name, Events: 0, Cycles: 0)
                    );
                }
            }
        }

        if (outline.Hosts.Count > 1)
            AddNetwork(outline);
    }

    /// <summary>
    /// Executors that run callbacks of the same node cannot be on different hosts, nor can their transports.
    /// </summary>
    private static Dictionary<Executor, string> GroupsOf(
        List<Executor> executors,
        ILookup<Executor, TransportTask> transports,
        Ros2Names names
    )
    {
        var groups = Partition
            .ByCommonKeys(executors, executor => executor.Nodes)
            .Where(group => group.Count > 1 || transports.Contains(group[0]));
        return groups.SelectMany(group => group.Select(member => (member, names[group[0]]))).ToDictionary();
    }

    private static ProcessEntry WithPriority(ProcessEntry process, int kernelPriority, bool isRealTime)
    {
        if (isRealTime)
            return process with { Priority = Math.Max(0, kernelPriority) };

        return process with
        {
            Nice = Math.Max(kernelPriority, FirstNormalPriority) - UsualPriority,
        };
    }

    private int PriorityOf(Executor executor) => executor.Threads.Min(threads.PriorityOf) ?? UsualPriority;

    private bool HasOnlyRealTimeThreads(Ros2Host host, List<Executor> executors)
    {
        var realTime = executors.Count(executor => PriorityOf(executor) < FirstNormalPriority);
        if (realTime > 0 && realTime < executors.Count)
        {
            findings.Add(
                ErrorCode.NotModelled,
                trace.Location,
                $"host '{host.Name}' has both real-time and normal executor threads",
                "The model has the scheduler 'fair', and gives the real-time threads the nice value -20. "
                    + "For strict priorities, choose the scheduler 'priority' and set them."
            );
        }

        return realTime == executors.Count;
    }

    private HostEntry Describe(Ros2Host host, bool isRealTime)
    {
        var scheduler = isRealTime ? new SchedulerSpec(SchedulerKind.Priority) : BalancedFair;
        long? localDelay = delays.LocalOn(host) is { } delay ? TraceTimes.ToPicoseconds(delay) : null;
        long[] coreHertz = [.. Enumerable.Repeat(CallbackBody.Hertz, host.Cores)];
        return new(host.Name, coreHertz, scheduler, localDelay, Addresses: []) { IsFrequencyAssumed = true };
    }

    private MappingEntry MappingOf(Executor executor, string process)
    {
        var runs = executor.Callbacks.SelectMany(callback => callback.Runs);
        var running = runs.Sum(run => threads.Running(run, run.Start, run.End));
        return new(ModelOutline.DefaultMode, process, executor.Program.Host.Name, Events: 0, Cycles: 0)
        {
            Running = TraceTimes.ToPicoseconds(running, trace.Location),
        };
    }

    private void AddNetwork(ModelOutline outline)
    {
        long? delay = delays.Remote is { } remote ? TraceTimes.ToPicoseconds(remote, trace.Location) : null;
        outline.Switches.Add(new(SwitchName, delay));
        outline.Links.AddRange(outline.Hosts.Select(host => new LinkEntry(host.Name, SwitchName)));

        if (!delays.CrossesHosts)
            return;

        var cause =
            delays.ClockError > 0
                ? $"a message was taken {Period.Seconds(delays.ClockError)} s before another host published it, "
                    + "so the hosts' clocks differ"
                : "the hosts' clocks are taken to agree";
        findings.Add(
            ErrorCode.Clock,
            trace.Location,
            cause,
            "A latency between hosts is wrong by the difference of their clocks. Synchronise them with PTP before tracing."
        );
    }
}
