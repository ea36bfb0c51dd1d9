namespace CompDse.Traces;

/// <summary>
/// Finds each thread of the execution trace among the tasks of the status trace. Ids are the best evidence, but differ
/// inside a container. Names are cut, change, and are shared with helper threads. So both are checked against a fact
/// that cannot mislead: a thread is on a core whenever it writes a record.
/// </summary>
internal sealed class ThreadMatching(HostRecording host, Findings findings)
{
    /// <summary>About this many of a thread's records, at most, are checked against a task.</summary>
    private const int MostSamples = 400;

    /// <summary>
    /// A task that has a thread's name must have run at one of this many samples to be a part of the thread.
    /// </summary>
    private const int SamplesPerRequiredHit = 50;

    /// <summary>A task with neither the thread's id nor its name must have run at this share of the samples.</summary>
    private const double ShareForMatchByTimes = 0.98;

    private const int FewestSamplesForMatchByTimes = 10;

    /// <summary>
    /// The nanoseconds by which a record may lie outside an interval, as text traces may be rounded to microseconds.
    /// </summary>
    private const long Tolerance = 1000;

    private readonly Dictionary<int, StatusTask> _tasksById = host
        .Status.Tasks.Where(HasId)
        .ToDictionary(task => task.Id);
    private readonly ILookup<string, StatusTask> _tasksByCutName = IndexByCutName(host.Status.Tasks);
    private readonly Dictionary<StatusTask, IntervalIndex> _runningIntervals = [];
    private readonly HashSet<StatusTask> _matchedTasks = [];

    /// <summary>The tasks that <see cref="Match"/> has found to be processes of the model.</summary>
    public IReadOnlySet<StatusTask> MatchedTasks => _matchedTasks;

    /// <returns>The host's processes, in order of their names.</returns>
    public List<MatchedProcess> Match()
    {
        var threads = ListThreads();
        var tasksByThread = FindTasks(threads);

        var usedNames = threads.Select(thread => thread.Name).ToHashSet();
        var processes = new List<MatchedProcess>();
        foreach (var namesakes in threads.GroupBy(thread => thread.Name))
        {
            foreach (var (index, thread) in namesakes.Index())
            {
                var name = index == 0 ? thread.Name : TakeNumberedName(thread.Name, usedNames);
                var tasks = tasksByThread[thread];
                var priority = tasks.FirstOrDefault()?.KernelPriority;
                var intervals = CollectIntervals(thread, tasks);
                processes.Add(
                    new(name, thread.Records, intervals, thread.Span.End, priority) { ThreadOf = thread.ThreadOf }
                );
            }
        }

        return [.. processes.OrderBy(process => process.Name, StringComparer.Ordinal)];
    }

    private static bool HasId(StatusTask task) => task.Id != 0;

    private static ILookup<string, StatusTask> IndexByCutName(List<StatusTask> tasks)
    {
        var entries = tasks.SelectMany(task => task.Names, (task, name) => (Task: task, Name: name));
        return entries.ToLookup(
            entry => KernelThreadName.Cut(entry.Name),
            entry => entry.Task,
            StringComparer.OrdinalIgnoreCase
        );
    }

    private static string TakeNumberedName(string name, HashSet<string> usedNames)
    {
        var number = 2;
        while (!usedNames.Add($"{name}-{number}"))
            number++;
        return $"{name}-{number}";
    }

    /// <summary>The times of a thread's first and last records, and of evenly spread records between them.</summary>
    private static List<long> SampleTimes(ExecutionThread thread)
    {
        var stride = (thread.Records.Count / MostSamples) + 1;
        List<long> times = [thread.Span.Start];
        for (var index = 0; index < thread.Records.Count; index += stride)
            times.Add(thread.Records[index].Time);
        times.Add(thread.Span.End);
        return times;
    }

    // Each thread becomes a process of its own. But if the status trace has no ids to tell threads apart, the threads
    // of one name become one process.
    private List<ExecutionThread> ListThreads()
    {
        var threads = host
            .Execution.Threads.OrderBy(thread => thread.Span.Start)
            .ThenBy(thread => thread.Name, StringComparer.Ordinal);
        if (_tasksById.Count > 0)
            return [.. threads];
        return [.. threads.GroupBy(thread => thread.Name).Select(MergeIntoFirst)];
    }

    private static ExecutionThread MergeIntoFirst(IEnumerable<ExecutionThread> threads)
    {
        var first = threads.First();
        foreach (var other in threads.Skip(1))
        {
            first.Records.AddRange(other.Records);
            first.Span = first.Span.Including(other.Span);
        }

        return first;
    }

    // Each rule is tried for all threads before the next, weaker rule, so that weak evidence never takes another
    // thread's task.
    private Dictionary<ExecutionThread, List<StatusTask>> FindTasks(List<ExecutionThread> threads)
    {
        Func<ExecutionThread, List<StatusTask>>[] rules = [FindById, FindByExactName, FindByCutName, FindByTimes];
        var tasksByThread = threads.ToDictionary(thread => thread, _ => new List<StatusTask>());
        foreach (var rule in rules)
        {
            foreach (var thread in threads.Where(thread => tasksByThread[thread].Count == 0))
            {
                tasksByThread[thread] = rule(thread);
                _matchedTasks.UnionWith(tasksByThread[thread]);
            }
        }

        return tasksByThread;
    }

    private List<StatusTask> FindById(ExecutionThread thread)
    {
        if (!_tasksById.TryGetValue(thread.Id, out var task))
            return [];
        if (host.Execution.IsFromKernelTrace)
            return [task];

        var times = SampleTimes(thread);
        var runsAtHalfOfThem = 2 * CountTimesRunning(task, times) >= times.Count;
        return runsAtHalfOfThem ? [task] : [];
    }

    private List<StatusTask> FindByExactName(ExecutionThread thread) =>
        FindByName(thread, task => !HasId(task) && task.Names.Contains(thread.Name));

    private List<StatusTask> FindByCutName(ExecutionThread thread) =>
        FindByName(thread, task =>
            HasId(task) || task.Names.Exists(name => KernelThreadName.MayBeSame(name, thread.Name))
        );

    private List<StatusTask> FindByName(ExecutionThread thread, Func<StatusTask, bool> isCandidate)
    {
        var namesakes = _tasksByCutName[KernelThreadName.Cut(thread.Name)]
            .Union(_tasksByCutName[KernelThreadName.CutDecomposed(thread.Name)]);
        var candidates = namesakes.Where(task => !_matchedTasks.Contains(task) && isCandidate(task)).ToList();
        if (candidates is [var only] && !HasId(only))
            return candidates;
        return ChooseFewestThatExplain(thread, candidates);
    }

    // The choice is greedy. A helper thread that happens to run on another core at the time explains no further record,
    // and is left out.
    private List<StatusTask> ChooseFewestThatExplain(ExecutionThread thread, List<StatusTask> candidates)
    {
        var unexplained = SampleTimes(thread);
        var fewestHits = Math.Max(1, unexplained.Count / SamplesPerRequiredHit);
        var chosen = new List<StatusTask>();
        while (candidates.MaxBy(task => CountTimesRunning(task, unexplained)) is { } best)
        {
            var hits = unexplained.RemoveAll(time => RunsAt(best, time));
            if (hits < fewestHits)
                break;
            chosen.Add(best);
        }

        return chosen;
    }

    private List<StatusTask> FindByTimes(ExecutionThread thread)
    {
        var times = SampleTimes(thread);
        if (times.Count < FewestSamplesForMatchByTimes)
            return [];

        var unmatched = _tasksById.Values.Where(task => !_matchedTasks.Contains(task));
        var fitting = unmatched.Where(task => CountTimesRunning(task, times) >= ShareForMatchByTimes * times.Count);
        if (fitting.Take(2).ToList() is not [var only])
            return [];

        findings.Add(
            ErrorCode.StatusCoverage,
            new(host.Status.Path),
            $"process '{thread.Name}' was taken to be thread {only.Id} ('{only.Names.LastOrDefault()}'), "
                + "the only one that ran at its records",
            "Record thread ids to be sure."
        );
        return [only];
    }

    private int CountTimesRunning(StatusTask task, List<long> times) => times.Count(time => RunsAt(task, time));

    private bool RunsAt(StatusTask task, long time)
    {
        if (!_runningIntervals.TryGetValue(task, out var intervals))
        {
            intervals = new(task.Intervals.FindAll(interval => interval.IsRunning));
            _runningIntervals[task] = intervals;
        }

        if (intervals.EndOfLastStartedBy(time + Tolerance) is { } end && time <= end + Tolerance)
            return true;
        return task.Halves.Exists(half => half.Bounds.Overlaps(new(time, time)));
    }

    private List<StatusInterval> CollectIntervals(ExecutionThread thread, List<StatusTask> tasks)
    {
        if (tasks.Count == 0)
        {
            var nearest = host.Status.NearestName(thread.Name);
            findings.Add(
                ErrorCode.StatusCoverage,
                new(host.Status.Path),
                $"process '{thread.Name}' never runs at its records in the status trace, "
                    + $"whose nearest name is '{nearest}'",
                "Its events have no cycles. Use the same names and one clock in both traces."
            );
        }

        foreach (var task in tasks.Where(task => task.Halves.Count > 0))
            CompleteHalfIntervals(task, thread);
        return tasks is [var only] ? only.Intervals : [.. tasks.SelectMany(task => task.Intervals)];
    }

    // Where the trace lacks the edge of an interval, the thread's own records are the best evidence. The interval is
    // widened to the first and the last record that it could reach.
    private void CompleteHalfIntervals(StatusTask task, ExecutionThread thread)
    {
        task.ReportLostSwitches(host.Status.Path, findings);

        List<long> times = [thread.Span.Start, .. thread.Records.Select(record => record.Time), thread.Span.End];
        times.Sort();

        var hint = 0;
        foreach (var half in task.Halves)
        {
            var first = times.Seek(half.Bounds.Start - 1, ref hint) + 1;
            var last = times.Seek(half.Bounds.End, ref hint);
            if (first > last)
                continue;

            var interval = task.Intervals[half.Index];
            task.Intervals[half.Index] = interval with
            {
                Start = Math.Min(interval.Start, times[first]),
                End = Math.Max(interval.End, times[last]),
            };
        }
    }
}
