namespace CompDse.Traces.Following;

/// <summary>One end of a TCP connection.</summary>
internal sealed class TcpConnection
{
    /// <summary>No segment has more bytes than this.</summary>
    private const int LargestSegment = 1 << 20;

    /// <summary>A sequence number that is further than this from the last one belongs to another connection.</summary>
    private const int LargestWindow = 1 << 26;

    /// <summary>The addresses from this end to the other, if the trace shows them.</summary>
    public AddressPair? Addresses { get; set; }

    public List<TcpSegment> Outgoing { get; } = [];

    public List<TcpSegment> Incoming { get; } = [];

    /// <summary>The keys of the threads that have been seen to use the connection.</summary>
    public HashSet<int> Users { get; } = [];

    /// <summary>Whether a segment can belong to this connection. Ports and sockets are used again.</summary>
    public bool Continues(SegmentEvent header)
    {
        if (SegmentsLike(header) is not [.., var last])
            return true;

        var distance = Distance(last.Header.Sequence, header.Sequence);
        return header.Flags.HasFlag(TcpFlags.Synchronise) ? distance == 0 : Math.Abs(distance) < LargestWindow;
    }

    public TcpSegment Add(long time, SegmentEvent header)
    {
        var segments = SegmentsLike(header);
        var offset = segments is [.., var last] ? last.Offset + Distance(last.Header.Sequence, header.Sequence) : 0;
        segments.Add(new(time, header, offset));
        return segments[^1];
    }

    /// <summary>
    /// Gives a length to the segments that have none, by the next sequence number or the acknowledgement.
    /// </summary>
    public void InferLengths()
    {
        InferLengths(Outgoing, replies: Incoming);
        InferLengths(Incoming, replies: Outgoing);
    }

    /// <summary>
    /// The new bytes of each segment in one direction. A segment that shows no thread belongs to the thread of the last
    /// segment, or else to the next thread that uses the connection.
    /// </summary>
    /// <param name="segments">The outgoing or the incoming segments.</param>
    /// <param name="mayRead">Whether the thread of a key can be the reader of a segment that does not wake it.</param>
    public List<TcpRun> RunsOf(List<TcpSegment> segments, Func<int, long, bool> mayRead)
    {
        var usesInDirection = new UseTimes(segments);
        var allUses = new UseTimes(Outgoing.Concat(Incoming));
        var runs = new List<TcpRun>();
        int? thread = null;
        foreach (var segment in segments.Where(segment => segment.Bytes > 0))
        {
            // A writer may sleep or end before its bytes leave, but a reader may have passed the socket on.
            var hasLostReader = !segment.Header.IsOutgoing && thread is { } reader && !mayRead(reader, segment.Time);
            if (segment.Evidence is { } evidence)
                thread = evidence.Key;
            else if (thread is null || hasLostReader)
                thread = usesInDirection.NextUser(segment.Time) ?? thread;
            thread ??= allUses.NextUser(segment.Time) ?? Users.First();

            // Bytes that are sent again count once, and those of lost events count with the next segment.
            var from = runs is [.., var last] ? last.To : segment.Start;
            if (segment.Start + segment.Bytes > from)
                runs.Add(new(from, segment.Start + segment.Bytes, segment.Time, thread));
        }

        return runs;
    }

    private static long Distance(uint from, uint to) => unchecked((int)(to - from));

    private static void InferLengths(List<TcpSegment> segments, List<TcpSegment> replies)
    {
        foreach (var (index, segment) in segments.Index().Where(entry => entry.Item.Header.Bytes is null))
        {
            var next = segments.ElementAtOrDefault(index + 1)?.Header.Sequence
                ?? replies.LastOrDefault()?.Header.Acknowledged;
            var distance = Distance(segment.Header.Sequence, next ?? segment.Header.Sequence);
            var bytes = segment.Opens || segment.Closes ? distance - 1 : distance;
            segment.Bytes = bytes is > 0 and <= LargestSegment ? bytes : 0;
        }
    }

    private List<TcpSegment> SegmentsLike(SegmentEvent header) => header.IsOutgoing ? Outgoing : Incoming;

    /// <summary>When some segments show which thread uses the connection.</summary>
    private sealed class UseTimes
    {
        private readonly List<ThreadEvidence> _uses;
        private readonly List<long> _times;
        private int _hint;

        public UseTimes(IEnumerable<TcpSegment> segments)
        {
            _uses = [.. segments.Select(segment => segment.Evidence).OfType<ThreadEvidence>().OrderBy(use => use.Time)];
            _times = _uses.ConvertAll(use => use.Time);
        }

        public int? NextUser(long time)
        {
            var next = _times.Seek(time, ref _hint) + 1;
            return next < _uses.Count ? _uses[next].Key : null;
        }
    }
}
