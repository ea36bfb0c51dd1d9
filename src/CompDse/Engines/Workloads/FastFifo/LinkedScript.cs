namespace CompDse;

/// <summary>
/// A script in which every read is linked to its write, for <see cref="FifoKernel"/>. Without servers, those pairs are
/// the same under every design. Each message and timer gets an entry in the table of arrivals, in the order in which
/// the processes wait for them, which keeps the entries that are in use on few pages of memory. Three fixed entries let
/// every burst write one entry and wait for one entry, with no special cases.
/// </summary>
internal sealed class LinkedScript
{
    /// <summary>The entry for a burst that waits for nothing. It has arrived before the start.</summary>
    public const int AlwaysArrived = 0;

    /// <summary>The entry that a process waits for when it has ended.</summary>
    private const int NeverArrives = 1;

    /// <summary>The entry that a burst fills if it neither writes nor sets a timer.</summary>
    private const int NeverRead = 2;

    private const int FixedEntries = 3;

    /// <summary>The value in <see cref="Entries"/> of a message or timer that has no entry yet.</summary>
    private const int Unassigned = 0;

    private readonly Script _script;

    public LinkedScript(Script script)
    {
        _script = script;
        Entries = new int[script.MessageBytes.Length + script.TimerDurations.Length];
        var waits = AssignAwaitedEntries();

        // The messages and timers that no burst waits for come last.
        foreach (ref var entry in Entries.AsSpan())
            AssignOnce(ref entry);

        BytesByEntry = new long[EntryCount];
        for (var message = 0; message < script.MessageBytes.Length; message++)
            BytesByEntry[Entries[message]] = script.MessageBytes[message];

        Bursts = LinkBursts(waits);
    }

    /// <summary>The bursts of the script, and an empty one after them, as a process always loads its next.</summary>
    public LinkedBurst[] Bursts { get; }

    /// <summary>The entry of each message, followed by the entry of each setting of a timer.</summary>
    public int[] Entries { get; }

    /// <summary>The size of each entry's message.</summary>
    public long[] BytesByEntry { get; }

    public int EntryCount { get; private set; } = FixedEntries;

    private ref int TimerEntry(int timer) => ref Entries[_script.MessageBytes.Length + timer];

    /// <summary>Gives a message or timer the next free entry unless it has one, and returns its entry.</summary>
    private int AssignOnce(ref int entry)
    {
        if (entry == Unassigned)
        {
            entry = EntryCount;
            EntryCount++;
        }

        return entry;
    }

    /// <summary>Assigns the entries that bursts wait for.</summary>
    /// <returns>What each burst waits for, in the form of <see cref="LinkedBurst.NextWait"/>.</returns>
    private int[] AssignAwaitedEntries()
    {
        int[] nextRead = [.. _script.FirstMessage];
        var waits = new int[_script.Bursts.Length + 1];
        for (var burst = 0; burst < _script.Bursts.Length; burst++)
        {
            var wait = _script.Bursts[burst].Wait;
            waits[burst] = wait.Kind switch
            {
                SyncKind.Channel => AssignOnce(ref Entries[nextRead[wait.Index]]),
                SyncKind.Timer => AssignOnce(ref TimerEntry(wait.Index)),
                SyncKind.Environment => ~wait.Index,
                _ => AlwaysArrived,
            };
            if (wait.Kind == SyncKind.Channel)
                nextRead[wait.Index]++;
        }

        // A process's first burst never waits. Its wait is read only by the process before it, which has then ended.
        foreach (var firstBurst in _script.FirstBurst)
            waits[firstBurst] = NeverArrives;
        return waits;
    }

    private LinkedBurst[] LinkBursts(int[] waits)
    {
        int[] nextWritten = [.. _script.FirstMessage];
        var channelCount = _script.FirstMessage.Length - 1;
        var linked = new LinkedBurst[_script.Bursts.Length + 1];
        for (var burst = 0; burst < _script.Bursts.Length; burst++)
        {
            var cycles = _script.Bursts[burst].Cycles;
            var then = _script.Bursts[burst].Then;
            var nextWait = waits[burst + 1];
            linked[burst] = then.Kind switch
            {
                SyncKind.Channel => new(cycles, Entries[nextWritten[then.Index]], Route: then.Index, nextWait),
                SyncKind.Timer => new(cycles, TimerEntry(then.Index), Route: ~then.Index, nextWait),
                _ => new(cycles, NeverRead, Route: channelCount, nextWait),
            };
            if (then.Kind == SyncKind.Channel)
                nextWritten[then.Index]++;
        }

        return linked;
    }
}
