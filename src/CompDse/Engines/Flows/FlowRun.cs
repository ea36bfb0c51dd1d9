using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The simulator for flows. It releases a table's streams into the packet engine, and keeps each reception's longest
/// latency. It can be reset and run again without allocating. Times are picoseconds.
/// </summary>
internal sealed class FlowRun(FlowTable table)
{
    /// <summary>The latest time up to which a run can go.</summary>
    public const long LatestTime = Picoseconds.Never - 1;

    private readonly FrameStream[] _streams = [.. table.Streams];
    private readonly StreamState[] _states = new StreamState[table.Streams.Count];
    private readonly int _mostPayload = table.Set.Framing.MostPayload;

    /// <summary>For each reception, when its latest message was sent.</summary>
    private readonly long[] _lastSent = new long[table.Receptions.Count];

    /// <summary>The next release of each stream. An event's subject is the index of its stream.</summary>
    private EventQueue _pendingReleases = new(new Moment[table.Streams.Count + 1]);

    private StartingConditions _conditions = null!;
    private RandomStream _random;

    public PacketEngine Engine { get; } = new(table.Routes);

    /// <summary>The longest latency of each reception, or zero until the reception has had a message.</summary>
    public long[] LongestLatencies { get; } = new long[table.Receptions.Count];

    /// <summary>For each reception, when the message with the longest latency was sent.</summary>
    public long[] LongestLatencySentAt { get; } = new long[table.Receptions.Count];

    /// <summary>The receptions that have had a message, in the order of their first messages.</summary>
    public List<int> Seen { get; } = new(table.Receptions.Count);

    /// <summary>Histograms to which every latency is added, if the caller wants them.</summary>
    public LatencyHistograms? Histograms { get; set; }

    /// <summary>A list to which every release is added, if the caller wants one.</summary>
    public List<Release>? Releases { get; set; }

    /// <summary>The releases and deliveries so far, which measure effort in the same way on every machine.</summary>
    public long EventCount { get; private set; }

    public long Now { get; private set; }

    /// <summary>Goes back to time zero, with an empty network and new conditions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(StartingConditions conditions)
    {
        _conditions = conditions;
        _random = new(conditions.Seed);
        EventCount = 0;
        Now = 0;
        Engine.Reset();
        _pendingReleases.Clear();
        Array.Clear(LongestLatencies);
        Seen.Clear();

        for (var index = 0; index < _streams.Length; index++)
        {
            // The shift of a periodic stream only sets an order, so its periods are counted without the shift.
            var firstRelease = conditions.FirstRelease(index);
            var due = _streams[index].IsSporadic ? firstRelease : firstRelease - conditions.Shifts[index];
            _states[index] = new() { Due = due };

            if (firstRelease != StartingConditions.Silent)
                _pendingReleases.Add(new(firstRelease, (uint)index));
        }
    }

    /// <summary>Simulates up to and including the given time.</summary>
    public void RunUntil(long time)
    {
        while (TryRunToNextDelivery(time))
        {
            // The call does all the work.
        }

        Now = Math.Max(Now, time);
    }

    /// <summary>
    /// Simulates until a reception has had a message that was sent at <paramref name="earliestSent"/> or later. The
    /// reception's flow must not be silent.
    /// </summary>
    public void RunUntilSeen(int reception, long earliestSent)
    {
        while (LongestLatencies[reception] == 0 || _lastSent[reception] < earliestSent)
        {
            if (!TryRunToNextDelivery(LatestTime))
                break;
        }

        FinishInstant();
    }

    /// <summary>Simulates until every reception has had a message. No flow may be silent.</summary>
    public void RunUntilAllSeen()
    {
        while (Seen.Count < LongestLatencies.Length)
        {
            if (!TryRunToNextDelivery(LatestTime))
                break;
        }

        FinishInstant();
    }

    /// <summary>Handles the other events of the present instant, so that a replay up to it sees the same.</summary>
    private void FinishInstant() => RunUntil(Now);

    /// <summary>Releases messages until one is delivered, and records that delivery.</summary>
    /// <returns>False if nothing is delivered up to <paramref name="until"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRunToNextDelivery(long until)
    {
        Delivery delivery;
        while (!Engine.TryDeliver(Math.Min(_pendingReleases.First.Time, until), out delivery))
        {
            if (_pendingReleases.First.Time > until)
                return false;

            var release = _pendingReleases.TakeFirst();
            ReleaseStream(release.Subject, release.Time);
        }

        RecordLatency(delivery.Receiver, delivery.Sent, delivery.Time - delivery.Sent);
        if (_streams[delivery.Message].IsPartOfTransfer)
            ScheduleAnswer(delivery.Message, delivery.Time);

        Now = delivery.Time;
        EventCount++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RecordLatency(int reception, long sent, long latency)
    {
        if (LongestLatencies[reception] == 0)
            Seen.Add(reception);

        if (latency > LongestLatencies[reception])
        {
            LongestLatencies[reception] = latency;
            LongestLatencySentAt[reception] = sent;
        }

        _lastSent[reception] = sent;
        Histograms?.Add(reception, latency);
    }

    /// <summary>Releases a stream's next message, or the next frame of its burst, and schedules what follows.</summary>
    private void ReleaseStream(int index, long now)
    {
        var stream = _streams[index];
        ref var state = ref _states[index];
        var beginsMessage = state.BytesLeft == 0;
        if (beginsMessage)
        {
            state.BytesLeft = stream.Bytes;
            state.Sent = now;
        }

        var bytes = stream.Spacing > 0 ? Math.Min(state.BytesLeft, _mostPayload) : state.BytesLeft;
        state.BytesLeft -= bytes;

        // A request is skipped while the transfer before it is still going on.
        var isSkipped = stream.Role == Role.Request && state.BlocksLeft != 0;
        if (!isSkipped)
        {
            if (stream.Role == Role.Request)
                state.BlocksLeft = _streams[FrameStream.DataAfter(index)].Repeats;

            var isLast = state.BytesLeft == 0;
            var frame = new Frame(stream.FirstLeg, Bytes: 0, Message: index, state.Sent, isLast, stream.Class);
            Releases?.Add(new(now, bytes, frame));
            Engine.Send(now, bytes, frame);
            EventCount++;
        }

        if (state.BytesLeft > 0)
            Schedule(index, now, _conditions.RealTimeOf(stream.Node, stream.Spacing));
        else if (!stream.IsAnswer)
            ScheduleNextMessage(index, stream, ref state);
    }

    private void ScheduleNextMessage(int index, FrameStream stream, ref StreamState state)
    {
        var period = _conditions.RealTimeOf(stream.Node, stream.Period);
        var isRandom = _conditions.Seed != StartingConditions.NoSeed;
        if (stream.IsSporadic)
        {
            // A random gap is up to half as long again as the shortest.
            var extraGap = isRandom ? _random.Below(period / 2) : 0;
            state.Due = Picoseconds.Add(state.Due, Picoseconds.Add(period, extraGap));
            Schedule(index, state.Due, delay: 0);
        }
        else
        {
            var shift = isRandom ? _random.Below(_streams.Length) : _conditions.Shifts[index];
            state.Due = Picoseconds.Add(state.Due, period);
            Schedule(index, state.Due, shift);
        }
    }

    /// <summary>
    /// A block is answered by an acknowledgement, and the other parts of a transfer by the next block.
    /// </summary>
    private void ScheduleAnswer(int deliveredIndex, long now)
    {
        var delivered = _streams[deliveredIndex];
        var request = deliveredIndex - delivered.DistanceFromRequest;
        if (delivered.Role == Role.Ack)
        {
            _states[request].BlocksLeft--;
            if (_states[request].BlocksLeft <= 0)
                return;
        }

        var answer = delivered.Role == Role.Data ? FrameStream.AckAfter(request) : FrameStream.DataAfter(request);
        var processingTime = delivered.Spec.Spacing.TotalPicoseconds;
        Schedule(answer, now, processingTime);
    }

    private void Schedule(int index, long from, long delay) =>
        _pendingReleases.Add(new(Picoseconds.Add(from, delay), (uint)index));

    /// <summary>How far a stream has got in the present run.</summary>
    private struct StreamState
    {
        /// <summary>When the present message was due by its node's clock.</summary>
        public long Due;

        /// <summary>When the first frame of the present message was released.</summary>
        public long Sent;

        /// <summary>The bytes of the present message that are not released yet.</summary>
        public long BytesLeft;

        /// <summary>For a request, the blocks of its transfer that are not acknowledged yet.</summary>
        public long BlocksLeft;
    }
}
