namespace CompDse.Traces;

/// <summary>
/// One direction of a pipe or a connection. Its reads and writes need not match in size, so each <see cref="ByteRun"/>
/// becomes a message. For example, two writes of 60 bytes that are read as 100 and 20 bytes become messages of 60, 40
/// and 20 bytes. <see cref="WriteSplitting"/> adds the messages that model a full buffer.
/// </summary>
internal sealed class ByteStream
{
    private readonly TracedMode _mode;
    private readonly List<CallRef> _writes;
    private readonly List<CallRef> _reads;

    /// <summary>The sends of no bytes, by which writers close the stream.</summary>
    private readonly List<CallRef> _closes;

    /// <summary>The receives of no bytes, in which readers find the end of the stream.</summary>
    private readonly List<CallRef> _endReads;

    private readonly List<ByteRun> _runs;

    public ByteStream(TracedMode mode, List<CallRef> calls)
    {
        // With several writers or readers, the true order is unknown. Ordering the sends by their starts and the
        // receives by their ends ensures that no byte is read before it is written.
        var sends = calls.FindAll(call => mode[call].Class == CallClass.Send).InOrderOf(call => mode[call].Start);
        var receives = calls.FindAll(call => mode[call].Class == CallClass.Receive).InOrderOf(call => mode[call].End);

        _mode = mode;
        _writes = sends.FindAll(call => mode[call].Amount > 0);
        _reads = receives.FindAll(call => mode[call].Amount > 0);
        _closes = sends.FindAll(call => mode[call].Amount <= 0);
        _endReads = receives.FindAll(call => mode[call].Amount <= 0);
        _runs = FindRuns();
    }

    /// <summary>
    /// Pairs each read with the write of its last byte, which is all that the alignment of clocks needs.
    /// </summary>
    public void PairWholeCalls()
    {
        foreach (var run in _runs)
            _mode[run.Read].PairWith(run.Write);
    }

    /// <summary>
    /// Adds the parts that replace the stream's calls. The parts of one call are added in their order.
    /// </summary>
    public void Split(CallParts parts)
    {
        var hasWriter = _writes.Count + _closes.Count > 0;
        var hasReader = _reads.Count + _endReads.Count > 0;
        if (!hasWriter || !hasReader)
        {
            foreach (var call in _writes.Concat(_reads).Concat(_endReads))
                parts.AddUnsplit(call);
            return;
        }

        // Bytes that a process writes to itself are no message.
        var messageOfRun = _runs.ConvertAll(run =>
            run.Write.Process == run.Read.Process ? CallParts.NoMessage : parts.NewMessage()
        );
        var roomMessagesAfterRun = new WriteSplitting(_mode, _runs, messageOfRun, parts).Split(FindLeastCapacity());
        SplitReads(messageOfRun, roomMessagesAfterRun, parts);
        KeepReadsOfUnwrittenBytes(parts);
        PairEndsWithCloses(parts);
    }

    /// <summary>Cuts the stream at every offset at which a write or a read ends.</summary>
    private List<ByteRun> FindRuns()
    {
        var runs = new List<ByteRun>();
        var writeIndex = 0;
        var readIndex = 0;
        var writeOffset = 0L;
        var readOffset = 0L;
        var runStart = 0L;
        while (writeIndex < _writes.Count && readIndex < _reads.Count)
        {
            var writeEnd = writeOffset + _mode[_writes[writeIndex]].Amount;
            var readEnd = readOffset + _mode[_reads[readIndex]].Amount;
            var runEnd = Math.Min(writeEnd, readEnd);
            runs.Add(new(_writes[writeIndex], _reads[readIndex], runStart, runEnd));
            runStart = runEnd;

            if (runEnd == writeEnd)
            {
                writeOffset = writeEnd;
                writeIndex++;
            }

            if (runEnd == readEnd)
            {
                readOffset = readEnd;
                readIndex++;
            }
        }

        return runs;
    }

    /// <summary>
    /// Kernels grow their buffers. If the trace shows more unread bytes than the capacity that a write states, the
    /// stream holds at least that many.
    /// </summary>
    /// <returns>The largest such number of unread bytes, or 0 if no stated capacity is exceeded.</returns>
    private long FindLeastCapacity()
    {
        var readsByStart = _reads.InOrderOf(call => _mode[call].Start);
        var nextRead = 0;
        var unreadBytes = 0L;
        var leastCapacity = 0L;
        foreach (var write in _writes.InOrderOf(call => _mode[call].End))
        {
            unreadBytes += _mode[write].Amount;
            while (nextRead < readsByStart.Count && _mode[readsByStart[nextRead]].Start <= _mode[write].End)
            {
                unreadBytes -= _mode[readsByStart[nextRead]].Amount;
                nextRead++;
            }

            if (unreadBytes > _mode[write].Capacity)
                leastCapacity = Math.Max(leastCapacity, unreadBytes);
        }

        return leastCapacity;
    }

    private void SplitReads(List<int> messageOfRun, ILookup<int, int> roomMessagesAfterRun, CallParts parts)
    {
        foreach (var (index, run) in _runs.Index())
        {
            var read = _mode[run.Read];

            // The first part of a read takes the read's whole time, and the other parts are instants at its end.
            var part = read with { Amount = run.Length };
            var isFirstPart = index == 0 || _runs[index - 1].Read != run.Read;
            if (isFirstPart)
                part.SharesItsWait = WaitsForNextRun(index);
            else
                part.Start = read.End;

            if (messageOfRun[index] != CallParts.NoMessage)
                parts.Add(run.Read, part, messageOfRun[index]);
            foreach (var roomMessage in roomMessagesAfterRun[index])
                parts.Add(run.Read, read.AsRoomMessage(CallClass.Send, read.End), roomMessage);
        }
    }

    // Bytes that nobody read are ordinary, but bytes that nobody wrote are not. Their reads stay unpaired, so that they
    // are reported.
    private void KeepReadsOfUnwrittenBytes(CallParts parts)
    {
        var readsWithRuns = _runs.Count == 0 ? 0 : _reads.IndexOf(_runs[^1].Read) + 1;
        foreach (var read in _reads.Skip(readsWithRuns))
            parts.AddUnsplit(read);
    }

    // With MSG_WAITALL, for example, a read is still blocked when the write after its first one begins.
    private bool WaitsForNextRun(int runIndex)
    {
        var read = _runs[runIndex].Read;
        var isLastRunOfRead = runIndex + 1 == _runs.Count || _runs[runIndex + 1].Read != read;
        if (isLastRunOfRead)
            return false;

        var blocked = _mode.ProcessOf(read).Timeline.LastBlocked(_mode[read].Start, _mode[read].End);
        return blocked?.End > _mode[_runs[runIndex + 1].Write].Start;
    }

    // A read that finds the end of the stream waits for a message from each writer that has closed the stream since the
    // previous such read.
    private void PairEndsWithCloses(CallParts parts)
    {
        var nextClose = 0;
        foreach (var endRead in _endReads)
        {
            var firstClose = nextClose;
            while (nextClose < _closes.Count && MayPrecede(_closes[nextClose], endRead))
                nextClose++;

            // The last close is paired first, because the reader's wait was for that close. The other parts are
            // instants.
            var part = _mode[endRead];
            for (var index = nextClose - 1; index >= firstClose; index--)
            {
                var close = _closes[index];
                if (close.Process == endRead.Process)
                    continue;

                var message = parts.NewMessage();
                parts.Add(close, _mode[close], message);
                parts.Add(endRead, part, message);
                part = part with { Start = part.End, Amount = 0 };
            }
        }
    }

    // Between hosts, the clocks cannot tell whether a close came before a read.
    private bool MayPrecede(CallRef close, CallRef endRead) =>
        _mode[close].Start <= _mode[endRead].End || _mode.HostOf(close) != _mode.HostOf(endRead);
}
