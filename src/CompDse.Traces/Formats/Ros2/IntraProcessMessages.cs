namespace CompDse.Traces;

/// <summary>
/// The messages that a program has passed to its own subscriptions. They have no time stamp, so they are known by their
/// slots in the subscriptions' ring buffers, which Iron and later distributions trace, or by their addresses.
/// </summary>
internal sealed class IntraProcessMessages
{
    private readonly Dictionary<(long Buffer, long Slot), Publication?> _bySlot = [];
    private readonly Dictionary<long, Publication?> _byAddress = [];

    public void Enqueue(long buffer, long slot, Publication? message) => _bySlot[(buffer, slot)] = message;

    public Publication? Dequeue(long buffer, long slot) =>
        _bySlot.Remove((buffer, slot), out var message) ? message : null;

    public void Place(long address, Publication? message) => _byAddress[address] = message;

    public Publication? At(long address) => _byAddress.GetValueOrDefault(address);
}
