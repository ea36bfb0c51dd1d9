using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>A message, or one frame of a spaced burst, as it was handed to the network.</summary>
internal readonly record struct Release(long Time, long Bytes, Frame Frame);

/// <summary>
/// Releases a table's flows into the packet engine, and keeps each reception's longest latency. Resetting it allocates
/// nothing.
/// </summary>
internal sealed class FlowRun(FlowTable table)
{
    private readonly FrameStream[] _streams = [.. table.Streams];
    private readonly Source[] _sources = new Source[table.Streams.Count];
    private readonly long[] _lastSent = new long[table.Receptions.Count];
    private readonly int _mostPayload = table.Set.Framing.MostPayload;
    private EventQueue _releases = new(new Moment[table.Streams.Count + 1]);
    private StartingConditions _conditions = null!;
    private RandomStream _chance;

    public PacketEngine Engine { get; } = new(table.Routes);

    /// <summary>By reception, in picoseconds; zero until it has had a message.</summary>
    public long[] Longest { get; } = new long[table.Receptions.Count];

    /// <summary>By reception, when the message with that latency was sent.</summary>
    public long[] LongestSent { get; } = new long[table.Receptions.Count];

    /// <summary>The receptions that have had a message, in the order of their first.</summary>
    public List<int> Seen { get; } = new(table.Receptions.Count);

    /// <summary>If set, it gets every latency.</summary>
    public Histograms? Histograms { get; set; }

    /// <summary>If set, it gets every release.</summary>
    public List<Release>? Releases { get; set; }

    /// <summary>The releases and deliveries so far: a measure of effort that is the same on every machine.</summary>
    public long Effort { get; private set; }

    public long Now { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(StartingConditions conditions)
    {
        _conditions = conditions;
        _chance = new(conditions.Chance);
        Effort = 0;
        Now = 0;
        Engine.Reset();
        _releases.Clear();
        Array.Clear(Longest);
        Seen.Clear();
        for (var index = 0; index < _streams.Length; index++)
        {
            var first = conditions.FirstRelease(index);
            _sources[index] = new()
            {
                Due = _streams[index].Role == Role.Sporadic ? first : first - conditions.Shifts[index],
            };
            if (first != StartingConditions.Silent)
                _releases.Add(new(first, (uint)index));
        }
    }

    public void RunUntil(long time)
    {
        while (Advance(time))
        {
            // Every delivery has been noted.
        }

        Now = Math.Max(Now, time);
    }

    /// <summary>
    /// Goes on through the instant at which a reception has had a message that was sent no sooner than given. Its flow
    /// must not be silent.
    /// </summary>
    public void RunUntilSeen(int reception, long sent)
    {
        while ((Longest[reception] == 0 || _lastSent[reception] < sent) && Advance(Picoseconds.Never - 1))
        {
            // As above.
        }

        RunUntil(Now);
    }

    /// <summary>Goes on until all have. No flow may be silent.</summary>
    public void RunUntilAllSeen()
    {
        while (Seen.Count < Longest.Length && Advance(Picoseconds.Never - 1))
        {
            // As above.
        }

        RunUntil(Now);
    }

    /// <returns>False if no delivery is left up to that time.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Advance(long until)
    {
        Delivery delivery;
        while (!Engine.TryDeliver(Math.Min(_releases.First.Time, until), out delivery))
        {
            if (_releases.First.Time > until)
                return false;
            var next = _releases.TakeFirst();
            Release(next.Subject, next.Time);
        }

        var latency = delivery.Time - delivery.Sent;
        if (Longest[delivery.Receiver] == 0)
            Seen.Add(delivery.Receiver);
        if (latency > Longest[delivery.Receiver])
        {
            Longest[delivery.Receiver] = latency;
            LongestSent[delivery.Receiver] = delivery.Sent;
        }
        _lastSent[delivery.Receiver] = delivery.Sent;
        Histograms?.Add(delivery.Receiver, latency);
        if (_streams[delivery.Message].Role >= Role.Request)
            Answer(delivery.Message, delivery.Time);
        (Now, Effort) = (delivery.Time, Effort + 1);
        return true;
    }

    private void Release(int index, long now)
    {
        var stream = _streams[index];
        ref var source = ref _sources[index];
        if (source.Left == 0)
        {
            source.Left = stream.Bytes;
            source.Sent = now;
        }

        // A request waits for the next period while its transfer goes on.
        var bytes = stream.Spacing > 0 ? Math.Min(source.Left, _mostPayload) : source.Left;
        source.Left -= bytes;
        if (stream.Role != Role.Request || source.Blocks == 0)
        {
            var frame = new Frame(stream.FirstLeg, 0, index, source.Sent, IsLast: source.Left == 0, stream.Class);
            source.Blocks = stream.Role == Role.Request ? _streams[index + 1].Repeats : 0;
            Releases?.Add(new(now, bytes, frame));
            Engine.Send(now, bytes, frame);
            Effort++;
        }

        if (source.Left > 0)
            Plan(index, now, _conditions.OnClockOf(stream.Node, stream.Spacing));
        else if (!stream.IsAnswer)
            PlanNextMessage(index, stream, ref source);
    }

    private void PlanNextMessage(int index, FrameStream stream, ref Source source)
    {
        var period = _conditions.OnClockOf(stream.Node, stream.Period);
        var isSporadic = stream.Role == Role.Sporadic;
        source.Due = Picoseconds.Add(
            source.Due,
            isSporadic ? Picoseconds.Add(period, Draw(period / 2, fallback: 0)) : period
        );
        Plan(index, source.Due, isSporadic ? 0 : Draw(_streams.Length, fallback: _conditions.Shifts[index]));
    }

    private void Answer(int index, long now)
    {
        var role = _streams[index].Role;
        var request = index - (role - Role.Request);
        if (role != Role.Ack || --_sources[request].Blocks > 0)
            Plan(request + (role == Role.Data ? 2 : 1), now, _streams[index].Spec.Spacing.TotalPicoseconds);
    }

    private void Plan(int index, long from, long wait) => _releases.Add(new(Picoseconds.Add(from, wait), (uint)index));

    private long Draw(long below, long fallback) => _conditions.Chance == 0 ? fallback : _chance.Below(below);

    private struct Source
    {
        /// <summary>When the present message was due, and when it was released.</summary>
        public long Due,
            Sent;

        /// <summary>Its bytes that are not released yet.</summary>
        public long Left;

        /// <summary>For a request, the blocks that are not acknowledged yet.</summary>
        public long Blocks;
    }
}
