using static CompDse.AmaltheaItem;

namespace CompDse;

/// <summary>
/// Chooses the length of a run. The items behind a counter recur like a slower task, and a run must show them too.
/// </summary>
internal sealed class AmaltheaRunLength
{
    /// <summary>The picoseconds of a day, which is the longest usual run.</summary>
    private const double LongestPeriod = 86_400e12;

    private readonly HashSet<AmaltheaProcess> _reached = [];
    private readonly Queue<(AmaltheaProcess Process, double Period)> _pending = [];
    private readonly HashSet<long> _periodsOfCounters = [];

    public static long Of(List<AmaltheaTask> tasks)
    {
        var counters = new AmaltheaRunLength()
            .PeriodsOfCounters(tasks)
            .Select(period => new TaskSpec("counter", "counter", ReleaseKind.Periodic)
            {
                Settings = new() { Period = period },
            });
        return UsualRunLength.Of([.. tasks.SelectMany(task => task.Specs), .. counters]);
    }

    private HashSet<long> PeriodsOfCounters(List<AmaltheaTask> tasks)
    {
        foreach (var task in tasks)
        {
            if (task.Specs.Find(spec => spec.IsClocked && spec.Settings.Period > 0) is { } clocked)
                Reach(task.Process, clocked.Settings.Period);
        }

        while (_pending.TryDequeue(out var next))
            Visit(next.Process.Items, next.Period);
        return _periodsOfCounters;
    }

    private void Reach(AmaltheaProcess process, double period)
    {
        if (_reached.Add(process))
            _pending.Enqueue((process, period));
    }

    private void Visit(IEnumerable<AmaltheaItem> items, double period)
    {
        foreach (var item in items)
        {
            switch (item)
            {
                case Trigger trigger:
                    Reach(trigger.Target, period);
                    break;
                case Counting counter:
                    var counted = Math.Min(period * counter.Prescaler, LongestPeriod);
                    _periodsOfCounters.Add((long)counted);
                    Visit(counter.Paths[0], counted);
                    break;
                case Branching branching:
                    Visit(branching.Paths.SelectMany(path => path), period);
                    break;
            }
        }
    }
}
