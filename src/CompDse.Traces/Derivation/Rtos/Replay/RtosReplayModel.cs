namespace CompDse.Traces;

/// <summary>Derives replayed processes from a trace that shows switches and calls, but no jobs.</summary>
internal sealed class RtosReplayModel
{
    private readonly RtosTrace _trace;
    private readonly RtosHost _host;
    private readonly Findings _findings;
    private readonly SwitchLog _log;
    private readonly FreeCores _cores;

    /// <summary>The tasks that ran, in the order of a workload's processes.</summary>
    private readonly List<RtosTask> _tasks;

    private readonly List<TaskWaits> _waits;

    /// <summary>The messages of each channel, in the order of a workload's channels.</summary>
    private readonly List<List<TaskDependency>> _channels;

    public RtosReplayModel(RtosTrace trace, RtosHost host, Findings findings)
    {
        _trace = trace;
        _host = host;
        _findings = findings;
        _log = new(trace, findings);

        var running = trace.Tasks.Where(task => !task.IsIdle && _log.TurnsByTask[task].Count > 0);
        _tasks = [.. running.OrderBy(task => task.Name, StringComparer.Ordinal)];
        _cores = new(_log, _tasks, host);

        var takesByTask = _log.Queues.Dependencies().ToLookup(take => take.Target);
        _waits = _tasks.ConvertAll(task => new TaskWaits(task, takesByTask[task], _log, _cores));
        _channels =
        [
            .. _waits
                .SelectMany(waits => waits.Dependencies)
                .GroupBy(dependency => (dependency.Source, dependency.Target))
                .OrderBy(channel => channel.Key.Source.Name, StringComparer.Ordinal)
                .ThenBy(channel => channel.Key.Target.Name, StringComparer.Ordinal)
                .Select(WithoutImplied),
        ];
    }

    public Model Build(string mode)
    {
        var sequences = MakeSequences();
        var events = _tasks.Select(task => sequences[task].ToEvents()).ToArray();
        var times = _channels.Select(messages => messages.Select(message => message.SentAt).ToArray()).ToArray();

        var outline = new ModelOutline();
        outline.Hosts.Add(_host.ToEntry());
        outline.Modes.Add(new(mode, _tasks.Max(task => _log.TurnsByTask[task][^1].End)));
        outline.Processes.AddRange(_tasks.Select(DescribeProcess));
        outline.Channels.AddRange(_channels.Select(messages => DescribeChannel(messages[0])));
        outline.Mappings.AddRange(_waits.Zip(events, (waits, sequence) => DescribeMapping(mode, waits, sequence)));
        ReportAssumptions();
        return new(outline, events: (_, _) => new(events), times: (_, _) => times, DescribeTimers(sequences));
    }

    /// <summary>
    /// A channel delivers in order, so a wait for a point that its source reached before an earlier one is left out.
    /// </summary>
    private static List<TaskDependency> WithoutImplied(IEnumerable<TaskDependency> ofChannel)
    {
        var kept = new List<TaskDependency>();
        foreach (var dependency in ofChannel.OrderBy(next => next.TakenAt).ThenByDescending(next => next.SentAt))
        {
            if (kept.Count == 0 || dependency.SentAt > kept[^1].SentAt)
                kept.Add(dependency);
        }

        return kept;
    }

    private static ChannelEntry DescribeChannel(TaskDependency message) =>
        new(message.Source.Name, message.Target.Name, Via: null);

    private Dictionary<RtosTask, ReplaySequence> MakeSequences()
    {
        var sequences = _waits.ToDictionary(
            waits => waits.Task,
            waits => new ReplaySequence(_log.TurnsByTask[waits.Task], waits.Sleeps, _host)
        );
        foreach (var (channel, messages) in _channels.Index())
        {
            foreach (var message in messages)
            {
                sequences[message.Source].AddWrite(message.SentAt, channel);
                sequences[message.Target].AddRead(message.TakenAt, channel);
            }
        }

        return sequences;
    }

    private ProcessEntry DescribeProcess(RtosTask task) =>
        new(task.Name) { Priority = _cores.PriorityOf(task), Affinity = _host.AffinityOf(_cores.CoresOf(task)) };

    private MappingEntry DescribeMapping(string mode, TaskWaits waits, WorkloadEvent[] events) =>
        new(mode, waits.Task.Name, RtosHost.Name, events.Length, events.Sum(next => next.Cycles))
        {
            Running = _log.TurnsByTask[waits.Task].Sum(turn => turn.Length),
            Ready = waits.Ready,
        };

    private TaskSet DescribeTimers(Dictionary<RtosTask, ReplaySequence> sequences)
    {
        var usedNames = _tasks.Select(task => task.Name).ToHashSet();
        var timers = _tasks.Select(task => sequences[task].TimerTask(NameOfTimer(task), task.Name));
        return new(timers.OfType<TaskSpec>(), otherTopics: [], chains: []);

        string NameOfTimer(RtosTask task)
        {
            var name = $"{task.Name}-timer";
            while (!usedNames.Add(name))
                name += "+";
            return name;
        }
    }

    private void ReportAssumptions()
    {
        var delays = _waits.Sum(waits => waits.Sleeps.Count(sleep => !sleep.IsYield));
        var guesses = _waits.Sum(waits => waits.GuessedCount);
        if (delays + guesses > 0)
        {
            Report(
                $"the trace shows no cause for {Wording.Count(delays + guesses, "wait")}",
                $"The model takes {Wording.Number(delays)} to last for their traced time, as delays do, "
                    + $"and {Wording.Number(guesses)} to be ended by the task that ran just then. "
                    + "Check a design that is far from the traced one with a trace of it."
            );
        }

        foreach (var task in _tasks.Where(task => task is { StatedUrgency: null, IsInterrupt: false }))
        {
            Report(
                $"the trace gives no priority for '{task.Name}'",
                "Such tasks share the lowest priority. Trace from before the tasks are created, or set their priorities."
            );
        }

        void Report(string cause, string remedy) =>
            _findings.Add(ErrorCode.RtosAssumption, new(_trace.Path), cause, remedy);
    }
}
