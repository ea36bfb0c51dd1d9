namespace CompDse.Traces.Following;

/// <summary>
/// Pairs the n-th of some puts with the n-th of some takes, and counts what contradicts a queue: a take that finds no
/// item, an item that is never taken, and a taker that waits although an item is there.
/// </summary>
internal sealed class QueuePairing
{
    /// <summary>Apart from one for each thread, this share of the items may be contradicted.</summary>
    private const double ToleratedShare = 0.02;

    /// <summary>A queue has at least this many items for each contradiction.</summary>
    private const int FewestItemsPerContradiction = 5;

    private readonly Queue<Section> _waiting = new();
    private readonly int _threadCount;

    /// <param name="puts">The sections that may each put an item.</param>
    /// <param name="takes">The sections that may each take one.</param>
    public QueuePairing(List<Section> puts, List<Section> takes)
    {
        _threadCount = puts.Concat(takes).DistinctBy(section => section.Thread).Count();
        var steps = StepsOf(puts, Move.Put, Move.FindFull).Concat(StepsOf(takes, Move.Take, Move.FindEmpty));
        foreach (var step in steps.OrderBy(step => step.Time))
            Follow(step);
        DropWaiting();
    }

    private enum Move
    {
        Put,
        Take,
        FindFull,
        FindEmpty,
    }

    public List<Handover> Items { get; } = [];

    /// <summary>The most items that waited at once.</summary>
    public int MostWaiting { get; private set; }

    /// <summary>
    /// Whether a put had to wait while the queue had items, so that it holds no more than it ever did.
    /// </summary>
    public bool WasFull { get; private set; }

    public int Contradictions { get; private set; }

    public bool IsQueue =>
        Items.Count > 0
        && Contradictions <= _threadCount + (ToleratedShare * Items.Count)
        && Contradictions * FewestItemsPerContradiction <= Items.Count;

    /// <summary>For a queue that was full, each take and the put for which it made room.</summary>
    public IEnumerable<Handover> Room()
    {
        if (!WasFull)
            yield break;

        for (var item = MostWaiting; item < Items.Count; item++)
        {
            var taken = Items[item - MostWaiting].Take;
            if (taken.End <= Items[item].Put.End)
                yield return new(taken, Items[item].Put);
        }
    }

    private static IEnumerable<Step> StepsOf(List<Section> sections, Move atEnd, Move atWait)
    {
        foreach (var section in sections)
        {
            foreach (var time in section.Waits ?? [])
                yield return new(time, atWait, section);
            if (!section.HasTimedOut)
                yield return new(section.End, atEnd, section);
        }
    }

    private void Follow(Step step)
    {
        switch (step.Move)
        {
            case Move.Put:
                _waiting.Enqueue(step.Section);
                MostWaiting = Math.Max(MostWaiting, _waiting.Count);
                break;
            case Move.Take when _waiting.TryDequeue(out var put):
                Items.Add(new(put, step.Section));
                break;

            // A thread's last look at a queue may only tell it to end.
            case Move.Take when !step.Section.IsLast:
                Contradictions++;
                break;
            case Move.FindFull:
                WasFull |= _waiting.Count > 0 && step.Section is { Signalled: not null, IsLast: false };
                break;
            case Move.FindEmpty:
                DropWaiting();
                break;
        }
    }

    // A thread's last put may only tell the takers to end.
    private void DropWaiting()
    {
        Contradictions += _waiting.Count(put => !put.IsLast);
        _waiting.Clear();
    }

    private readonly record struct Step(long Time, Move Move, Section Section);
}
