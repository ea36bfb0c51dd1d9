namespace CompDse.Traces.Following;

/// <summary>
/// A byte stream that was in use when the recording began or ended. Reads pair with writes by their offsets, so the
/// bytes that were under way at either moment must be accounted for.
/// </summary>
internal sealed class CutStream
{
    /// <summary>The word in the trace for the write of the bytes that the buffer held at the start.</summary>
    private const string BacklogFunction = "backlog";

    private readonly Link _link;
    private readonly List<(RecordedThread Thread, RecordedCall Call)> _writes;
    private readonly List<(RecordedThread Thread, RecordedCall Call)> _reads;

    /// <summary>A thread whose write had not returned at the end. Some of its bytes may have been read.</summary>
    private readonly RecordedThread? _unfinishedWriter;

    private CutStream(
        Link link,
        List<(RecordedThread Thread, RecordedCall Call)> calls,
        RecordedThread? unfinishedWriter
    )
    {
        _link = link;
        _writes = calls.FindAll(entry => entry.Call.Class == CallClass.Send).InOrderOf(entry => entry.Call.Start);
        _reads = calls.FindAll(entry => entry.Call.Class == CallClass.Receive).InOrderOf(entry => entry.Call.End);
        _unfinishedWriter = unfinishedWriter;
    }

    /// <summary>From this time on, bytes may have been written whose number is not known.</summary>
    private long KnownUntil => _unfinishedWriter?.CurrentCall!.NextMessageStart ?? long.MaxValue;

    /// <summary>
    /// Completes all streams. The transcript must have followed its last event, and not yet have ended.
    /// </summary>
    /// <param name="transcript">The transcript.</param>
    /// <param name="samplesByStream">
    /// The streams that were open at both ends when it began, with any looks at their buffers.
    /// </param>
    public static void CompleteAll(Transcript transcript, Dictionary<Link, List<BufferSample>> samplesByStream)
    {
        var samplesByRoot = samplesByStream.ToLookup(entry => entry.Key.Root, entry => entry.Value);
        var unfinishedWriters = transcript
            .Threads.Where(thread =>
                thread.CurrentCall is { Kind: CallKind.Write or CallKind.Splice, File.Output.MayBeAFile: false }
            )
            .ToLookup(thread => thread.CurrentCall!.File!.Output!.Root);
        if (samplesByRoot.Count == 0 && unfinishedWriters.Count == 0)
            return;

        var transfers = transcript
            .Threads.SelectMany(thread => thread.Calls, (thread, call) => (Thread: thread, Call: call))
            .Where(entry => entry.Call is { Amount: > 0, Link.Root: { Capacity: > 0 } link } && IsCut(link));
        foreach (var calls in transfers.GroupBy(entry => entry.Call.Link!.Root).ToList())
        {
            var writer = unfinishedWriters[calls.Key].MinBy(thread => thread.CurrentCall!.Start);
            var stream = new CutStream(calls.Key, [.. calls], writer);
            var samples = samplesByRoot[calls.Key].FirstOrDefault();
            var backlog = samples is null
                ? 0
                : stream.AddBacklog(transcript.AttachedAt!.Value, samples, transcript.Gaps);
            stream.AddUnfinishedWrite(backlog);
        }

        bool IsCut(Link link) => samplesByRoot.Contains(link) || unfinishedWriters.Contains(link);
    }

    private static long BytesOf(
        List<(RecordedThread Thread, RecordedCall Call)> calls,
        Func<RecordedCall, bool> counts
    ) => calls.Where(entry => counts(entry.Call)).Sum(entry => entry.Call.Amount);

    /// <returns>The bytes that were added to the writes. They are negative if some were taken away.</returns>
    private long AddBacklog(long start, List<BufferSample> samples, Gaps gaps)
    {
        if (_reads.Count == 0)
            return 0;

        // A write that was under way at the start counts bytes that may have been read before.
        var firstWriteBytes = _writes is [var first, ..] && first.Call.Start == start ? first.Call.Amount : 0;
        var usable = samples.FindAll(sample => sample.During.End < KnownUntil);
        var backlog = usable.Select(LeastBacklog).Append(LargestDeficit()).Append(-firstWriteBytes).Max();

        // More bytes than the buffer held have come from a writer that is not recorded, which the balance reports.
        var tolerance = 2 * _writes.Concat(_reads).Max(entry => entry.Call.Amount);
        if (usable.Count > 0 && backlog > MostBacklog(usable[0]) + tolerance)
            return 0;

        var wasEmptied = _link.WasEmptied || usable.Exists(sample => sample.Bytes == 0);
        if (_writes.Count > 0 && !wasEmptied && !usable.Exists(sample => MostBacklog(sample) <= backlog + tolerance))
            gaps.Add(Gap.UnknownBacklog, _reads[0].Thread);

        ChangeFirstBytes(backlog, start);
        return backlog;
    }

    private void ChangeFirstBytes(long backlog, long start)
    {
        var writer = _writes.Count > 0 ? _writes[0].Thread : _unfinishedWriter;
        if (writer is null)
        {
            // Bytes that were all there from the start depend on nothing in the recording.
            foreach (var reader in _reads.Select(entry => entry.Thread).Distinct())
                reader.Calls.RemoveAll(call => call.Amount > 0 && call.Link?.Root == _link);
        }
        else if (backlog > 0)
        {
            writer.Calls.Insert(0, new(start, start, CallClass.Send, BacklogFunction, _link, backlog));
        }
        else if (backlog < 0)
        {
            var write = _writes[0].Call;
            var index = writer.Calls.IndexOf(write);
            writer.Calls.RemoveAt(index);
            if (write.Amount + backlog > 0)
                writer.Calls.Insert(index, write with { Amount = write.Amount + backlog });
        }
    }

    /// <summary>
    /// No byte is read before its write has begun. This is the backlog if a read ever emptied the buffer.
    /// </summary>
    private long LargestDeficit()
    {
        var largest = long.MinValue;
        var deficit = 0L;
        var nextWrite = 0;
        foreach (var (_, read) in _reads.TakeWhile(entry => entry.Call.End < KnownUntil))
        {
            deficit += read.Amount;
            while (nextWrite < _writes.Count && _writes[nextWrite].Call.Start <= read.End)
            {
                deficit -= _writes[nextWrite].Call.Amount;
                nextWrite++;
            }

            largest = Math.Max(largest, deficit);
        }

        return largest;
    }

    // A call takes effect at some time between its start and its end, which gives the backlog two bounds.
    private long LeastBacklog(BufferSample sample) =>
        sample.Bytes
        + BytesOf(_reads, read => read.End < sample.During.Start)
        - BytesOf(_writes, write => write.Start <= sample.During.End);

    private long MostBacklog(BufferSample sample) =>
        sample.Bytes
        + BytesOf(_reads, read => read.Start <= sample.During.End)
        - BytesOf(_writes, write => write.End < sample.During.Start);

    private void AddUnfinishedWrite(long backlog)
    {
        var unwritten = BytesOf(_reads, _ => true) - BytesOf(_writes, _ => true) - backlog;
        if (unwritten <= 0 || _unfinishedWriter is not { CurrentCall: { } call } writer)
            return;

        var end = Math.Max(call.NextMessageStart, writer.LastSeen);
        writer.Calls.Add(new(call.NextMessageStart, end, CallClass.Send, call.Call.Name, _link, unwritten));
    }
}
