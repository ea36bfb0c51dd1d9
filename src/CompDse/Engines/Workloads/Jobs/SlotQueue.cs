namespace CompDse;

/// <summary>
/// The ends of a queue of jobs, messages or workers. The items are known by their slots, and each holds the slot of the
/// next, so a queue needs no memory of its own.
/// </summary>
internal struct SlotQueue()
{
    public const int None = ProcessEntity.None;

    public int First { get; private set; } = None;

    public int Last { get; private set; } = None;

    public readonly bool IsEmpty => First == None;

    /// <summary>
    /// Appends a slot. The caller must link it behind the slot that is returned, unless that is none.
    /// </summary>
    public int Append(int slot)
    {
        var previous = Last;
        if (previous == None)
            First = slot;
        Last = slot;
        return previous;
    }

    /// <summary>Removes the first slot, given the slot that is linked behind it.</summary>
    public void RemoveFirst(int second)
    {
        if (First == Last)
            this = new();
        else
            First = second;
    }
}
