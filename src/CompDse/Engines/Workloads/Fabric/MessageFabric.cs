using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Carries messages between hosts, and says when each arrives. It knows nothing of processes or schedulers. A route of
/// one hop is settled when the message is sent. Each further hop is an event, which the fabric schedules in the
/// kernel's calendar and gets back through <see cref="HandleEvent"/>. Its counterpart in C++ is <c>Switch.cc</c>.
/// </summary>
internal sealed class MessageFabric
{
    /// <summary>The arrival time of a message that a later event will settle.</summary>
    public const long UnderWay = Picoseconds.Never;

    private readonly QueuedRoutes _queuedRoutes = new();

    /// <summary>The second and later hops of the routes without a queue.</summary>
    private Hop[] _laterHops = [];

    private int _laterHopCount;

    /// <summary>Where each message goes next while it is between two hops.</summary>
    private Transit[] _transits = [];

    private long[] _messageBytes = [];

    // The fabric's events have one subject for each message, and after those one for each packet.
    private int _firstMessageSubject;
    private int _firstPacketSubject;

    /// <summary>Forgets all routes and messages.</summary>
    /// <param name="messageBytes">The size of each message of the next run.</param>
    /// <param name="firstSubject">The first of the event subjects that belong to the fabric.</param>
    /// <param name="mostMessages">The number of messages, or of slots if <see cref="UseSizes"/> will add some.</param>
    public void Reset(long[] messageBytes, int firstSubject, int mostMessages)
    {
        _messageBytes = messageBytes;
        _firstMessageSubject = firstSubject;
        _firstPacketSubject = firstSubject + mostMessages;
        _laterHopCount = 0;
        _queuedRoutes.Reset(messageBytes, _firstPacketSubject);
    }

    /// <summary>Takes a longer table of sizes, in a run that gives each message a slot only while it exists.</summary>
    public void UseSizes(long[] messageBytes)
    {
        _messageBytes = messageBytes;
        ReusedBuffer.EnsureLength(ref _transits, messageBytes.Length);
        _queuedRoutes.UseSizes(messageBytes);
    }

    /// <summary>Sets up a channel's route over switches.</summary>
    /// <returns>The first hop, which the caller keeps with the channel and passes to the other methods.</returns>
    public Hop AddRoute(int channel, in SwitchedRoute route)
    {
        if (route.HasQueues)
        {
            _queuedRoutes.Add(channel, route);
            return new(0, 0, Hop.Queued);
        }

        if (route.Length > 1)
        {
            ReusedBuffer.EnsureLength(ref _laterHops, _laterHopCount + route.Length);
            ReusedBuffer.EnsureLength(ref _transits, _messageBytes.Length);
        }

        // The hops are added from the last to the first, so that each can name the next.
        var next = Hop.Last;
        for (var position = route.Length - 1; position > 0; position--)
        {
            _laterHops[_laterHopCount] = HopAt(route, position, next);
            next = _laterHopCount;
            _laterHopCount++;
        }

        return HopAt(route, 0, next);
    }

    /// <summary>Sends a message now, from the start of a hop.</summary>
    /// <returns>When the message will arrive, or <see cref="UnderWay"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Send(ref EventCalendar calendar, int channel, int message, in Hop hop)
    {
        var hopEnd = calendar.After(hop.TimeFor(_messageBytes, message));
        if (hop.Next == Hop.Last)
            return hopEnd;
        if (hop.Next == Hop.Queued)
            return _queuedRoutes.Send(ref calendar, channel, message);

        _transits[message] = new(channel, hop.Next);
        calendar.Schedule(hopEnd, _firstMessageSubject + message);
        return UnderWay;
    }

    /// <summary>Handles the calendar's present event, which must be one that the fabric scheduled.</summary>
    public MessageDelivery HandleEvent(ref EventCalendar calendar)
    {
        var subject = calendar.Now.Subject;
        if (subject >= _firstPacketSubject)
            return _queuedRoutes.HandleEvent(ref calendar);

        var message = subject - _firstMessageSubject;
        var transit = _transits[message];
        var arrivalTime = Send(ref calendar, transit.Channel, message, _laterHops[transit.NextHop]);
        return new(transit.Channel, message, arrivalTime);
    }

    /// <summary>When a message left in the last run. Without a queue, that follows from its arrival.</summary>
    public long DepartureOf(int message, in Hop firstHop, long arrivalTime)
    {
        if (firstHop.Next == Hop.Queued)
            return _queuedRoutes.DepartureOf(message);

        var time = arrivalTime - firstHop.TimeFor(_messageBytes, message);
        for (var hop = firstHop.Next; hop != Hop.Last; hop = _laterHops[hop].Next)
            time -= _laterHops[hop].TimeFor(_messageBytes, message);
        return time;
    }

    /// <summary>An upper bound on the picoseconds that a channel's messages would take one after another.</summary>
    public double SerialTime(int channel, in Hop firstHop, int messageCount, double totalBytes)
    {
        if (firstHop.Next == Hop.Queued)
            return _queuedRoutes.SerialTime(channel, messageCount, totalBytes);

        var total = TimeOn(firstHop);
        for (var hop = firstHop.Next; hop != Hop.Last; hop = _laterHops[hop].Next)
            total += TimeOn(_laterHops[hop]);
        return total;

        double TimeOn(Hop hop) => ((double)hop.Delay * messageCount) + (hop.PicosecondsPerByte * totalBytes);
    }

    private static Hop HopAt(in SwitchedRoute route, int position, int next)
    {
        var spec = route.SwitchAt(position);
        var delay = Picoseconds.Add(spec.Latency, route.LinkDelayAfter(position));
        return new(delay, Picoseconds.PerByte(spec.Rate), next);
    }

    /// <summary>A message between two hops: its channel, and the index of the hop that it takes next.</summary>
    private readonly record struct Transit(int Channel, int NextHop);
}
