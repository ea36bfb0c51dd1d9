using System.Runtime.CompilerServices;

namespace CompDse;

// This part has the ports with a queue for each traffic class. They serve by strict priority without preemption, and a
// class may have the credit-based shaper of IEEE 802.1Q.
internal sealed partial class PacketEngine
{
    private readonly ClassQueue[] _queues;
    private readonly Pool<QueuedFrame> _queuedFrames = new();

    /// <summary>
    /// Makes the queues of all ports that serve by class, and tells each port where its queues begin.
    /// </summary>
    private ClassQueue[] CreateClassQueues(RouteTable routes)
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
        var slot = _queuedFrames.Add(new QueuedFrame(frame, now));
        if (queue.First == None)
        {
            // A class that had nothing to send has lost any credit above zero.
            if (now > queue.SendsUntil)
                queue.CreditZeroAt = Math.Max(queue.CreditZeroAt, now);
            queue.First = slot;
        }
        else
        {
            _queuedFrames[queue.Last].Next = slot;
        }

        queue.Last = slot;
        ScheduleChoice(edge, Math.Max(now, _ports[edge].FreeAt));
    }

    /// <summary>Makes a port choose at this time, unless it chooses by then anyway.</summary>
    private void ScheduleChoice(int edge, long time)
    {
        if (time >= _ports[edge].ChoosesAt)
            return;

        _ports[edge].ChoosesAt = time;
        Schedule(time, ChoiceBit | (uint)edge);
    }

    /// <summary>
    /// Sends a frame of the highest class that has one and has credit, and schedules the next choice.
    /// </summary>
    private void ChooseFrame(int edge, long now)
    {
        // When a choice is brought forward, its old event stays in the event queue. That event is ignored here.
        ref var port = ref _ports[edge];
        if (port.ChoosesAt != now)
            return;

        port.ChoosesAt = Picoseconds.Never;
        var earliestCredit = Picoseconds.Never;
        var hasSent = false;
        var highestQueue = port.FirstQueue + RouteTable.ClassCount - 1;
        for (var index = highestQueue; index >= port.FirstQueue; index--)
        {
            ref var queue = ref _queues[index];
            if (queue.First == None)
                continue;

            var hasCredit = queue.CreditZeroAt <= now;
            if (hasCredit && !hasSent)
            {
                SendFirstFrame(ref queue, ref port, now);
                hasSent = true;
            }

            if (queue.First != None)
                earliestCredit = Math.Min(earliestCredit, queue.CreditZeroAt);
        }

        ScheduleChoice(edge, Math.Max(earliestCredit, port.FreeAt));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendFirstFrame(ref ClassQueue queue, ref Port port, long now)
    {
        var first = _queuedFrames.Take(queue.First);
        Transmit(first.Frame, first.Ready, now);
        queue.First = first.Next;
        queue.SendsUntil = port.FreeAt;

        if (queue.Share == 0)
        {
            // A class without a shaper always has credit.
            queue.CreditZeroAt = 0;
        }
        else
        {
            var timeToEarnCredit = Picoseconds.Round((port.FreeAt - now) / queue.Share);
            queue.CreditZeroAt = Picoseconds.Add(queue.CreditZeroAt, timeToEarnCredit);
        }
    }

    /// <summary>A frame in a <see cref="ClassQueue"/>.</summary>
    private struct QueuedFrame(Frame frame, long ready)
    {
        public readonly Frame Frame = frame;

        /// <summary>The time at which the frame was queued.</summary>
        public readonly long Ready = ready;

        /// <summary>The slot of the frame behind this one.</summary>
        public int Next = None;
    }

    /// <summary>
    /// The frames of one traffic class at one port, as a linked list, and the state of the class's shaper.
    /// </summary>
    private struct ClassQueue
    {
        /// <summary>The idle slope over the link's rate, or zero without a shaper.</summary>
        public double Share;

        /// <summary>
        /// The time at which the credit, rising at the idle slope, is or was zero. Sending a frame moves this time on
        /// by the frame's duration divided by <see cref="Share"/>.
        /// </summary>
        public long CreditZeroAt;

        /// <summary>The time at which the class's latest frame, with the gap after it, ends.</summary>
        public long SendsUntil;

        /// <summary>The slot of the oldest frame, or <see cref="None"/> if the queue is empty.</summary>
        public int First;

        /// <summary>The slot of the newest frame.</summary>
        public int Last;
    }
}
