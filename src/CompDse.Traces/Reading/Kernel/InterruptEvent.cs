namespace CompDse.Traces;

/// <summary>The interrupts whose starts and ends have trace points. A core may be in several at once.</summary>
[Flags]
internal enum Interrupts
{
    None = 0,
    Device = 1,
    LocalTimer = 2,
    TimerExpiry = 4,

    /// <summary>The soft interrupt in which packets are received.</summary>
    Network = 8,
    OtherSoft = 16,
}

/// <summary>A core enters or leaves an interrupt.</summary>
internal sealed record InterruptEvent(Interrupts Kind, bool IsEntry) : KernelEvent
{
    /// <summary><c>NET_RX_SOFTIRQ</c>.</summary>
    private const int NetworkVector = 3;

    /// <summary>The event of this name, or null if it is not that of an interrupt.</summary>
    /// <param name="name">The kernel's name of the event, or LTTng's, which may have a prefix.</param>
    /// <param name="vector">The number of a soft interrupt.</param>
    public static InterruptEvent? Named(string name, long? vector)
    {
        var isEntry = name.EndsWith("_entry", StringComparison.Ordinal);
        if (!isEntry && !name.EndsWith("_exit", StringComparison.Ordinal))
            return null;

        var kind = name[..name.LastIndexOf('_')] switch
        {
            "irq_handler" => Interrupts.Device,
            "local_timer" or "x86_irq_vectors_local_timer" => Interrupts.LocalTimer,
            "hrtimer_expire" or "timer_hrtimer_expire" => Interrupts.TimerExpiry,
            "softirq" or "irq_softirq" => vector == NetworkVector ? Interrupts.Network : Interrupts.OtherSoft,
            _ => Interrupts.None,
        };
        return kind == Interrupts.None ? null : new(kind, isEntry);
    }
}
