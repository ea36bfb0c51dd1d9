namespace CompDse;

// Ports with a queue for each traffic class: strict priority without preemption, and the credit-based shaper of IEEE
// 802.1Q.
internal sealed partial class PacketEngine
{
    private const int None = -1;

    /// <summary>
    /// In a ticket, this makes an event a port's choice of its next frame, which comes after all that arrives at that
    /// instant.
    /// </summary>
    private const ulong Choice = 1UL << 62;

    private readonly ClassQueue[] _queues;
    private readonly Pool<Waiting> _waiting = new();

    private ClassQueue[] QueuesOf(RouteTable routes)
    {
        var queues = new List<ClassQueue>();
        foreach (var (edge, shares) in routes.Classes)
        {
            _ports[edge].FirstQueue = queues.Count;
            queues.AddRange(shares.Select(share => new ClassQueue { Share = share }));
        }

        return [.. queues];
    }

    private void Enqueue(Frame frame, long now)
    {
        var edge = _legs[frame.Leg].Edge;
        ref var queue = ref _queues[_ports[edge].FirstQueue + frame.Class];
        var place = _waiting.Add(
            new()
            {
                Frame = frame,
                Ready = now,
                Next = None,
            }
        );

        // A class that had nothing to send has lost any credit above zero.
        if (queue.First == None && now > queue.SendsUntil)
            queue.CreditedAt = Math.Max(queue.CreditedAt, now);
        (queue.First == None ? ref queue.First : ref _waiting[queue.Last].Next) = place;
        queue.Last = place;
        ChooseAt(edge, Math.Max(now, _ports[edge].FreeAt));
    }

    // A choice that is due later stays in the queue of events, and is passed over when its time comes.
    private void ChooseAt(int edge, long time)
    {
        if (time < _ports[edge].ChoosesAt)
            Schedule(_ports[edge].ChoosesAt = time, Choice | (uint)edge);
    }

    private void Choose(int edge, long now)
    {
        ref var port = ref _ports[edge];
        if (port.ChoosesAt != now)
            return;

        port.ChoosesAt = Picoseconds.Never;
        var next = Picoseconds.Never;
        var hasSent = false;
        for (var at = port.FirstQueue + RouteTable.ClassCount - 1; at >= port.FirstQueue; at--)
        {
            ref var queue = ref _queues[at];
            if (queue.First != None && !hasSent && queue.CreditedAt <= now)
            {
                var waiting = _waiting.Take(queue.First);
                Transmit(waiting.Frame, waiting.Ready, now);
                queue.First = waiting.Next;
                queue.SendsUntil = port.FreeAt;
                hasSent = true;
                queue.CreditedAt =
                    queue.Share == 0
                        ? 0
                        : Picoseconds.Add(queue.CreditedAt, Picoseconds.Round((port.FreeAt - now) / queue.Share));
            }

            next = queue.First == None ? next : Math.Min(next, queue.CreditedAt);
        }

        ChooseAt(edge, Math.Max(next, port.FreeAt));
    }

    private struct Waiting
    {
        public Frame Frame;
        public long Ready;
        public int Next;
    }

    private struct ClassQueue
    {
        /// <summary>The idle slope over the link's rate, or zero without a shaper.</summary>
        public double Share;

        /// <summary>
        /// When its credit is, or was, zero if it rises at the idle slope. A frame moves this on by its time over the
        /// share.
        /// </summary>
        public long CreditedAt;

        public long SendsUntil;
        public int First,
            Last;
    }
}
