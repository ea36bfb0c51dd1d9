namespace CompDse.Traces;

/// <summary>A process's records, with the intervals of the tasks that it turned out to be.</summary>
internal sealed record MatchedProcess(
    string Name,
    List<ExecutionRecord> Records,
    List<StatusInterval> Intervals,
    long LastRecord,
    int? KernelPriority
);

/// <summary>
/// Finds each recording thread in the status trace. Ids are best, but differ inside a container. Names are cut, change,
/// and are shared with helper threads. So both are checked against what cannot mislead: a thread is on a core whenever
/// it writes a record.
/// </summary>
internal sealed class ThreadMatching(HostRecording host, Findings findings)
{
    /// <summary>Linux keeps 15 bytes of a name.</summary>
    private const int LongestKernelName = 15;

    private const int MostSamples = 400;

    /// <summary>Text traces may be rounded to microseconds.</summary>
    private const long Tolerance = 1000;

    private readonly Dictionary<int, StatusTask> _byId = host
        .Status.Tasks.Where(task => task.Id != 0)
        .ToDictionary(task => task.Id);
    private readonly ILookup<string, StatusTask> _byName = host
        .Status.Tasks.SelectMany(task => task.Names, (task, name) => (task, name))
        .ToLookup(entry => Key(entry.name), entry => entry.task, StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<StatusTask, (List<long> Starts, List<long> Ends)> _running = [];
    private readonly HashSet<StatusTask> _taken = [];

    /// <summary>The tasks that turned out to be processes.</summary>
    public IReadOnlySet<StatusTask> Taken => _taken;

    public List<MatchedProcess> Match()
    {
        var threads = Separate();
        var found = threads.ToDictionary(thread => thread, _ => new List<StatusTask>());
        Func<ExecutionThread, List<StatusTask>>[] ways =
        [
            ById,
            thread => ByName(thread, exactly: true),
            thread => ByName(thread, exactly: false),
            ByEvidence,
        ];
        foreach (var way in ways)
        {
            foreach (var thread in threads.Where(thread => found[thread].Count == 0))
                _taken.UnionWith(found[thread] = way(thread));
        }

        var names = threads.Select(thread => thread.Name).ToHashSet();
        return
        [
            .. threads
                .GroupBy(thread => thread.Name)
                .SelectMany(group =>
                    group.Select(
                        (thread, index) =>
                            new MatchedProcess(
                                index == 0
                                    ? thread.Name
                                    : Enumerable
                                        .Range(2, int.MaxValue - 2)
                                        .Select(number => $"{thread.Name}-{number}")
                                        .First(names.Add),
                                thread.Records,
                                IntervalsOf(thread, found[thread]),
                                thread.Span.End,
                                found[thread].FirstOrDefault()?.KernelPriority
                            )
                    )
                )
                .OrderBy(process => process.Name, StringComparer.Ordinal),
        ];
    }

    // The characters that fit wholly in the kernel's name. One that was cut in two has become a replacement character.
    private static string Key(string name)
    {
        var bytes = 0;
        return string.Concat(
            name.EnumerateRunes()
                .TakeWhile(rune => (bytes += rune.Utf8SequenceLength) <= LongestKernelName && rune.Value != 0xfffd)
        );
    }

    private static List<long> Samples(ExecutionThread thread) =>
        [
            thread.Span.Start,
            .. thread
                .Records.Where((_, at) => at % ((thread.Records.Count / MostSamples) + 1) == 0)
                .Select(record => record.Time),
            thread.Span.End,
        ];

    // Each thread is a sequence of its own. But if the status trace cannot tell threads apart, those of one name are
    // one process.
    private List<ExecutionThread> Separate()
    {
        var threads = host
            .Execution.Threads.OrderBy(thread => thread.Span.Start)
            .ThenBy(thread => thread.Name, StringComparer.Ordinal)
            .ToList();
        return _byId.Count > 0
            ? threads
            :
            [
                .. threads
                    .GroupBy(thread => thread.Name)
                    .Select(group =>
                        group.Aggregate(
                            (first, other) =>
                            {
                                first.Records.AddRange(other.Records);
                                first.Span = first.Span.Including(other.Span);
                                return first;
                            }
                        )
                    ),
            ];
    }

    private List<StatusTask> ById(ExecutionThread thread) =>
        _byId.TryGetValue(thread.Id, out var task)
        && Samples(thread) is var times
        && 2 * times.Count(time => Runs(task, time)) >= times.Count
            ? [task]
            : [];

    private List<StatusTask> ByName(ExecutionThread thread, bool exactly)
    {
        // The kernel cuts a name at another letter if the program spelt its accents as characters of their own.
        var decomposedKey = UnicodeForm.Composed(Key(UnicodeForm.Decomposed(thread.Name)));
        var candidates = _byName[Key(thread.Name)]
            .Concat(_byName[decomposedKey])
            .Where(task =>
                !_taken.Contains(task)
                && (
                    exactly
                        ? task.Id == 0 && task.Names.Contains(thread.Name)
                        : task.Id != 0 || task.Names.Exists(IsCutOrSame)
                )
            )
            .Distinct()
            .ToList();
        if (candidates is [{ Id: 0 }])
            return candidates;

        // The fewest threads that explain the records. A helper that happens to run on another core at the time adds
        // nothing.
        var chosen = new List<StatusTask>();
        var times = Samples(thread);
        var least = Math.Max(1, times.Count / 50);
        while (
            candidates.MaxBy(task => times.Count(time => Runs(task, time))) is { } best
            && times.RemoveAll(time => Runs(best, time)) >= least
        )
        {
            chosen.Add(best);
        }
        return chosen;

        bool IsCutOrSame(string name) =>
            name.Equals(thread.Name, StringComparison.OrdinalIgnoreCase)
            || name == Key(name)
            || thread.Name == Key(thread.Name);
    }

    private List<StatusTask> ByEvidence(ExecutionThread thread)
    {
        const int FewestSamples = 10;
        var times = Samples(thread);
        var fitting = _byId.Values.Where(task =>
            times.Count >= FewestSamples
            && !_taken.Contains(task)
            && times.Count(time => Runs(task, time)) >= 0.98 * times.Count
        );
        if (fitting.Take(2).ToList() is not [var only])
            return [];

        findings.Add(
            ErrorCode.StatusCoverage,
            new(host.Status.Path),
            $"process '{thread.Name}' was taken to be thread {only.Id} ('{only.Names.LastOrDefault()}'), the only one that ran at its records",
            "Record thread ids to be sure."
        );
        return [only];
    }

    // Where the trace lacks the edge of an interval, the thread's own records are the best evidence.
    private void Complete(StatusTask task, ExecutionThread thread)
    {
        task.ReportLostSwitches(host.Status.Path, findings);
        List<long> times =
        [
            .. thread.Records.Select(record => record.Time).Append(thread.Span.Start).Append(thread.Span.End).Order(),
        ];
        var hint = 0;
        foreach (var (index, bounds, _) in task.Halves)
        {
            var first = times.Seek(bounds.Start - 1, ref hint) + 1;
            var last = times.Seek(bounds.End, ref hint);
            if (first <= last && task.Intervals[index] is var half)
            {
                task.Intervals[index] = half with
                {
                    Start = Math.Min(half.Start, times[first]),
                    End = Math.Max(half.End, times[last]),
                };
            }
        }
    }

    private bool Runs(StatusTask task, long time)
    {
        if (!_running.TryGetValue(task, out var running))
        {
            var intervals = task
                .Intervals.FindAll(interval => interval.IsRunning)
                .InOrderOf(interval => interval.Start);
            _running[task] = running = (
                intervals.ConvertAll(interval => interval.Start),
                intervals.ConvertAll(interval => interval.End)
            );
        }

        var hint = 0;
        var at = running.Starts.Seek(time + Tolerance, ref hint);
        return (at >= 0 && time <= running.Ends[at] + Tolerance)
            || task.Halves.Exists(half => half.Bounds.Overlaps(new(time, time)));
    }

    private List<StatusInterval> IntervalsOf(ExecutionThread thread, List<StatusTask> tasks)
    {
        if (tasks.Count == 0)
        {
            var nearest = host.Status.NearestName(thread.Name);
            var cause =
                $"process '{thread.Name}' never runs at its records in the status trace, whose nearest name is '{nearest}'";
            findings.Add(
                ErrorCode.StatusCoverage,
                new(host.Status.Path),
                cause,
                "Its events have no cycles. Use the same names and one clock in both traces."
            );
        }

        foreach (var task in tasks.Where(task => task.Halves.Count > 0))
            Complete(task, thread);
        return tasks is [var one] ? one.Intervals : [.. tasks.SelectMany(task => task.Intervals)];
    }
}
