namespace CompDse.Traces.Following;

/// <summary>A queue that a mutex guards.</summary>
/// <param name="Pairing">Its puts and takes.</param>
/// <param name="Takers">The threads that take from it, including any that got nothing.</param>
internal sealed record GuardedQueue(QueuePairing Pairing, List<RecordedThread> Takers)
{
    /// <summary>Whether any taker waited at the mutex for a condition.</summary>
    public required bool HadWaitingTaker { get; init; }

    /// <summary>Whether the takes signal, as if they made room, although no put ever waited for it.</summary>
    public bool HasUnseenLimit => TakesSignal && !Pairing.WasFull;

    /// <summary>Whether nothing shows that the takers need the items.</summary>
    public bool MayOnlyGiveRoom => TakesSignal && !HadWaitingTaker;

    private bool TakesSignal => Pairing.Items.TrueForAll(item => item.Take.Signalled is not null);
}

/// <summary>Finds the queue that a mutex guards, if its sections behave as the puts and takes of one.</summary>
internal static class QueueSearch
{
    /// <summary>Only the kinds of thread with the most sections are tried as the takers.</summary>
    private const int MostKinds = 6;

    /// <summary>In the choice among pairings, a contradiction weighs as much as this many items.</summary>
    private const int WeightOfAContradiction = 3;

    public static GuardedQueue? In(SharedLock mutex)
    {
        if (!mutex.Sections.Exists(section => section.Signalled is not null))
            return null;

        var queues = TakerChoices(mutex).SelectMany(takers => QueuesOf(mutex, takers));
        return queues.MaxBy(queue =>
            queue.Pairing.Items.Count - (WeightOfAContradiction * queue.Pairing.Contradictions)
        );
    }

    // The takers run the same code, or are all those that do not signal what the putters signal.
    private static IEnumerable<List<RecordedThread>> TakerChoices(SharedLock mutex)
    {
        foreach (var kind in mutex.Kinds.Take(MostKinds))
            yield return kind;

        var signals = mutex.Threads.ToDictionary(thread => thread, mutex.UsualSignalOf);
        foreach (var condition in signals.Values.OfType<long>().Distinct().Take(MostKinds))
            yield return mutex.Threads.FindAll(thread => signals[thread] != condition);
    }

    private static IEnumerable<GuardedQueue> QueuesOf(SharedLock mutex, List<RecordedThread> takers)
    {
        var takerSet = takers.ToHashSet();
        var ofTakers = mutex.Sections.FindAll(section => takerSet.Contains(section.Thread));
        var ofOthers = mutex.Sections.FindAll(section => !takerSet.Contains(section.Thread));
        if (ofTakers.Count == 0 || ofOthers.Count == 0)
            yield break;

        var hadWaitingTaker = ofTakers.Exists(section => section.Waits is not null);
        var takeChoices = SectionChoices.OfTakes(ofTakers).ToList();
        foreach (var puts in SectionChoices.OfPuts(ofOthers))
        {
            foreach (var pairing in takeChoices.Select(takes => new QueuePairing(puts, takes)))
            {
                if (pairing.IsQueue)
                    yield return new(pairing, takers) { HadWaitingTaker = hadWaitingTaker };
            }
        }
    }
}
