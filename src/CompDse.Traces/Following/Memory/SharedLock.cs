namespace CompDse.Traces.Following;

/// <summary>A mutex that several threads have used, with its sections in the order in which they held it.</summary>
internal sealed class SharedLock
{
    /// <summary>A signal belongs to the section before it if the thread ran no longer than this in between.</summary>
    private const long LongestGapToSignal = 50_000;

    /// <summary>A lock limits its threads if they hold it for more than this share of their busy time.</summary>
    private const double LimitingShare = 0.1;

    private SharedLock(long address, List<Section> sections)
    {
        Address = address;
        Sections = sections.InOrderOf(section => section.End);
        ByThread = Sections.ToLookup(section => section.Thread);
        Threads = [.. ByThread.Select(own => own.Key)];
        Kinds = SortIntoKinds();

        var held = Sections.Sum(section => FutexWaits.BusyTime(section.Thread, section.Entered, section.End));
        var busy = Threads.Sum(thread => FutexWaits.BusyTime(thread, 0, long.MaxValue));
        IsHeldLong = held > LimitingShare * busy;
    }

    public long Address { get; }

    public List<Section> Sections { get; }

    public ILookup<RecordedThread, Section> ByThread { get; }

    public List<RecordedThread> Threads { get; }

    /// <summary>The threads, in sets that use the mutex from the same code.</summary>
    public List<List<RecordedThread>> Kinds { get; }

    public bool IsHeldLong { get; }

    /// <summary>Finds the mutexes that the threads of one process share.</summary>
    public static List<SharedLock> Of(List<RecordedThread> threads, SyncLog log)
    {
        var sections = threads.SelectMany(thread => SectionsOf(thread, log.CallsOf(thread)));
        var locks = new List<SharedLock>();
        foreach (var atMutex in sections.GroupBy(entry => entry.Mutex, entry => entry.Section))
        {
            var byThread = atMutex.GroupBy(section => section.Thread).ToList();
            if (byThread.Count < 2)
                continue;

            byThread.ForEach(own => NoteWhatFollows([.. own]));
            locks.Add(new(atMutex.Key, [.. atMutex]));
        }

        return locks;
    }

    /// <summary>The condition that a thread signals in most of its sections, if there is one.</summary>
    public long? UsualSignalOf(RecordedThread thread)
    {
        var own = ByThread[thread].ToList();
        var counts = own.Select(section => section.Signalled).OfType<long>().CountBy(condition => condition);
        return counts.Where(count => 2 * count.Value > own.Count).Select(count => (long?)count.Key).FirstOrDefault();
    }

    private static List<(long Mutex, Section Section)> SectionsOf(RecordedThread thread, List<SyncCall> calls)
    {
        var open = new List<(long Mutex, Section Section)>();
        var closed = new List<(long Mutex, Section Section)>();
        foreach (var call in calls)
        {
            var innermost = open is [.., var newest] ? newest.Section : null;
            switch (call.Operation)
            {
                case SyncOperation.Lock:
                    open.Add((call.Target, new(thread, call.Site, call.Time)));
                    break;
                case SyncOperation.Unlock:
                    closed.Add((call.Target, Close(call)));
                    break;
                case SyncOperation.AwaitSignal when innermost is not null:
                    innermost.Waits ??= [];
                    innermost.Waits.Add(call.Time);
                    break;
                case SyncOperation.Signal when (innermost ?? JustClosedAt(call.Time)) is { } signaller:
                    signaller.Signalled ??= call.Target;
                    break;
            }
        }

        // A thread that still waits for work when its process ends has found its queue empty.
        foreach (var unfinished in open.Where(entry => entry.Section.Waits is not null))
        {
            unfinished.Section.End = unfinished.Section.Waits![^1];
            unfinished.Section.HasTimedOut = true;
            closed.Add(unfinished);
        }

        return closed;

        // An unlock without a lock ends a section that a trylock has begun.
        Section Close(SyncCall unlock)
        {
            var index = open.FindLastIndex(entry => entry.Mutex == unlock.Target);
            if (index < 0)
                return new(thread, unlock.Site, unlock.Time);

            var section = open[index].Section;
            open.RemoveAt(index);
            section.End = unlock.Time;
            NoteWaits(section, unlock.Target);
            return section;
        }

        Section? JustClosedAt(long time) =>
            closed is [.., var (_, last)] && thread.RunningTime(last.End, time) <= LongestGapToSignal ? last : null;
    }

    private static void NoteWaits(Section section, long mutex)
    {
        foreach (var wait in FutexWaits.Between(section.Thread, section.Start, section.End))
        {
            if (FutexWaits.AddressOf(wait) is not { } address)
                continue;

            section.Entered = Math.Min(wait.Resumed, section.End);
            if (address != mutex)
                section.HasTimedOut = FutexWaits.HasTimedOut(wait);
        }
    }

    private static void NoteWhatFollows(List<Section> ofOneThread)
    {
        foreach (var (index, section) in ofOneThread.Index())
        {
            section.IsLast = index == ofOneThread.Count - 1;
            var next = section.IsLast ? long.MaxValue : ofOneThread[index + 1].Start;
            section.BusyAfter = FutexWaits.BusyTime(section.Thread, section.End, next);
        }
    }

    // Threads are of one kind if they have a call site in common. A thread that got no job has passed only a few of
    // its kind's sites.
    private List<List<RecordedThread>> SortIntoKinds()
    {
        var kinds = new List<(HashSet<CallSite> Sites, List<RecordedThread> Threads)>();
        foreach (var own in ByThread.OrderByDescending(own => own.Count()))
        {
            var sites = own.Select(section => section.Site).ToHashSet();
            var index = kinds.FindIndex(kind => kind.Sites.Overlaps(sites));
            if (index < 0)
            {
                kinds.Add((sites, [own.Key]));
                continue;
            }

            kinds[index].Sites.UnionWith(sites);
            kinds[index].Threads.Add(own.Key);
        }

        return kinds.ConvertAll(kind => kind.Threads);
    }
}
