namespace CompDse.Traces;

/// <summary>
/// Tells what the threads of callbacks did between two times. Without the kernel's events, a thread is taken to run for
/// all of a callback's duration, and never to wait for a core.
/// </summary>
internal sealed class ThreadTimes
{
    private readonly Dictionary<Ros2Thread, StatusTask> _tasks = [];
    private readonly Dictionary<Ros2Thread, Timeline> _timelines = [];

    public ThreadTimes(IEnumerable<Ros2Thread> threads)
    {
        foreach (var ofHost in threads.GroupBy(thread => thread.Program.Host))
        {
            var tasksById = (ofHost.Key.Status?.Tasks ?? []).ToDictionary(task => (long)task.Id);
            foreach (var thread in ofHost.Where(thread => tasksById.ContainsKey(thread.Id)))
                _tasks[thread] = tasksById[thread.Id];
        }

        foreach (var (thread, task) in _tasks)
            _timelines[thread] = new(task.Intervals.InOrderOf(interval => interval.Start), assumedHertz: 0);
    }

    /// <summary>
    /// Whether the kernel's events cover a run. A thread is on a core whenever it writes an event, so they do not if
    /// they show it off its core at the run's start, as when a container has given the thread another id.
    /// </summary>
    public bool Covers(CallbackRun run) =>
        _timelines.GetValueOrDefault(run.Thread)?.Running(run.Start, run.Start + 1) > 0;

    /// <summary>The kernel's priority of a thread, as <see cref="StatusTask.KernelPriority"/> has it.</summary>
    public int? PriorityOf(Ros2Thread thread) => _tasks.GetValueOrDefault(thread)?.KernelPriority;

    /// <summary>The nanoseconds of a part of a run that were its own work, which nested runs are not.</summary>
    public long Running(CallbackRun run, long from, long to) =>
        WithoutNested(
            run,
            from,
            to,
            Covers(run) ? _timelines[run.Thread].Running : (start, end) => Math.Max(0, end - start)
        );

    /// <summary>The nanoseconds of a part of a run in which it waited for something other than a core.</summary>
    public long Blocked(CallbackRun run, long from, long to) =>
        Covers(run) ? WithoutNested(run, from, to, _timelines[run.Thread].Blocked) : 0;

    /// <summary>
    /// The nanoseconds for which a run's thread waited for a core, from a time until the run's start.
    /// </summary>
    public long ReadyBefore(CallbackRun run, long from) =>
        Covers(run) ? _timelines[run.Thread].Ready(from, run.Start) : 0;

    private static long WithoutNested(CallbackRun run, long from, long to, Func<long, long, long> measure) =>
        measure(from, to) - run.Nested.Sum(nested => measure(Math.Max(from, nested.Start), Math.Min(to, nested.End)));
}
