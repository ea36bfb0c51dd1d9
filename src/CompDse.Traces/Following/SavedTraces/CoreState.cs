namespace CompDse.Traces.Following;

/// <summary>What one core is doing at the present event of a kernel trace.</summary>
internal sealed class CoreState(int number)
{
    public int Number => number;

    /// <summary>The thread that has the core, or null while it is idle.</summary>
    public TracedThread? Thread { get; set; }

    /// <summary>When that thread got the core.</summary>
    public long Since { get; set; }

    /// <summary>The time of the core's last event.</summary>
    public long LastEvent { get; set; }

    public Interrupts Inside { get; set; }

    /// <summary>The context of an event on this core.</summary>
    /// <param name="time">When the event happens.</param>
    /// <param name="tracersFlags">The flags that the tracer has recorded with it, if any.</param>
    public EventContext ContextAt(long time, byte tracersFlags = 0)
    {
        // Only the soft interrupt for packets may work for the running thread, so all others count as hard ones.
        var flags = tracersFlags;
        if (Inside.HasFlag(Interrupts.Network))
            flags |= EventContext.SoftInterrupt;
        if ((Inside & ~Interrupts.Network) != 0)
            flags |= EventContext.HardInterrupt;

        // An idle core does nothing outside interrupts.
        if (Thread is null && (flags & EventContext.SoftInterrupt) == 0)
            flags |= EventContext.HardInterrupt;
        return new(time, number, Thread?.Key ?? NamedThread.IdleId, flags);
    }
}
