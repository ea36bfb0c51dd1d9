namespace CompDse.Traces;

/// <summary>Part of a call, with the number that it shares with its counterpart, or -1.</summary>
internal readonly record struct CallPart(CallRef Of, Call Call, int Message);

/// <summary>
/// One direction of a pipe or a connection. Its reads and writes need not match in size, so each run of bytes that lies
/// within one write and one read is a message. A full buffer becomes a message of no bytes from the reader, for which
/// the writer waits.
/// </summary>
internal sealed class ByteStream
{
    private readonly TracedMode _mode;
    private readonly List<CallRef> _writes,
        _reads,
        _closes,
        _ends;
    private readonly List<Run> _runs = [];

    public ByteStream(TracedMode mode, List<CallRef> calls)
    {
        // With several writers or readers the true order is unknown. In this one, no byte is read before it is written.
        var sends = calls.FindAll(call => mode[call].Class == CallClass.Send).InOrderOf(call => mode[call].Start);
        var receives = calls.FindAll(call => mode[call].Class == CallClass.Receive).InOrderOf(call => mode[call].End);
        _mode = mode;
        _writes = sends.FindAll(call => mode[call].Amount > 0);
        _reads = receives.FindAll(call => mode[call].Amount > 0);
        _closes = sends.FindAll(call => mode[call].Amount <= 0);
        _ends = receives.FindAll(call => mode[call].Amount <= 0);

        var offset = 0L;
        var written = 0L;
        var taken = 0L;
        for (int write = 0, read = 0; write < _writes.Count && read < _reads.Count; )
        {
            var writeEnd = written + mode[_writes[write]].Amount;
            var readEnd = taken + mode[_reads[read]].Amount;
            _runs.Add(new(_writes[write], _reads[read], offset, offset = Math.Min(writeEnd, readEnd)));
            if (offset == writeEnd)
            {
                written = writeEnd;
                write = write + 1;
            }
            if (offset == readEnd)
            {
                taken = readEnd;
                read = read + 1;
            }
        }
    }

    /// <summary>Gives each read the write of its last byte, which is all that the alignment of clocks needs.</summary>
    public void PairWholeCalls()
    {
        foreach (var run in _runs)
        {
            _mode[run.Read].Pairing = Pairing.Paired;
            _mode[run.Read].Partner = run.Write;
        }
    }

    /// <summary>Gives what replaces the stream's calls, the parts of each in their order.</summary>
    public void Split(Func<int> nextMessage, Action<CallPart> add)
    {
        if (_writes.Count + _closes.Count == 0 || _reads.Count + _ends.Count == 0)
        {
            foreach (var call in _writes.Concat(_reads).Concat(_ends))
                add(new(call, _mode[call], -1));
            return;
        }

        var messages = _runs.ConvertAll(run => run.Write.Process == run.Read.Process ? -1 : nextMessage());
        SplitReads(
            messages,
            SplitWrites(messages, nextMessage, add).ToLookup(room => room.Run, room => room.Message),
            add
        );
        SplitEnds(nextMessage, add);
    }

    private static Call Instant(Call call, long time, long amount) =>
        call with
        {
            Start = time,
            End = time,
            Amount = amount,
        };

    // Word of room goes the other way than the stream's bytes.
    private static Call Room(Call call, long time, CallClass kind) =>
        Instant(call, time, 0) with
        {
            Class = kind,
            Source = call.Target,
            Target = call.Source,
            SharesItsWait = true,
        };

    // Kernels grow their buffers. If the trace shows more bytes under way than a write states, the stream holds at
    // least that many.
    private long LeastCapacity()
    {
        var byStart = _reads.InOrderOf(call => _mode[call].Start);
        var most = 0L;
        var underWay = 0L;
        var read = 0;
        foreach (var write in _writes.InOrderOf(call => _mode[call].End))
        {
            underWay += _mode[write].Amount;
            for (; read < byStart.Count && _mode[byStart[read]].Start <= _mode[write].End; read++)
                underWay -= _mode[byStart[read]].Amount;
            if (underWay > _mode[write].Capacity)
                most = Math.Max(most, underWay);
        }

        return most;
    }

    /// <returns>The messages that tell a writer of room, each with the run after which the reader sends it.</returns>
    private List<(int Run, int Message)> SplitWrites(List<int> messages, Func<int> nextMessage, Action<CallPart> add)
    {
        var leastCapacity = LeastCapacity();
        var rooms = new List<(int Run, int Message)>();
        var awaited = new Dictionary<int, int>();
        var freeing = -1;
        var covered = 0L;

        // A write waits once for each half of the buffer, not for each of the reader's small reads.
        for (int first = 0, next; first < _runs.Count; first = next)
        {
            var at = _runs[first].Write;
            var write = _mode[at];
            var capacity = Math.Max(write.Capacity, leastCapacity);
            for (
                next = first + 1;
                next < _runs.Count && _runs[next].Write == at && _runs[next].To - _runs[first].From <= capacity / 2;

            )
            {
                next++;
            }
            while (freeing + 1 < first && _runs[freeing + 1].From < _runs[next - 1].To - capacity)
                freeing++;

            var start = first > 0 && _runs[first - 1].Write == at ? covered : write.Start;
            covered =
                next < _runs.Count && _runs[next].Write == at
                    ? Math.Clamp(_mode[_runs[first].Read].End, start, write.End)
                    : write.End;
            if (freeing > awaited.GetValueOrDefault(at.Process, -1) && _runs[freeing].Read.Process != at.Process)
            {
                (awaited[at.Process], start) = (
                    freeing,
                    _mode.Processes[at.Process].Timeline.LastBlocked(start, covered)?.End ?? start
                );
                rooms.Add((freeing, nextMessage()));
                add(new(at, Room(write, start, CallClass.Receive), rooms[^1].Message));
            }

            for (var run = first; run < next; run++)
            {
                if (messages[run] >= 0)
                {
                    add(
                        new(
                            at,
                            write with
                            {
                                Start = run == first ? start : covered,
                                End = covered,
                                Amount = _runs[run].Length,
                            },
                            messages[run]
                        )
                    );
                }
            }
        }

        return rooms;
    }

    private void SplitReads(List<int> messages, ILookup<int, int> rooms, Action<CallPart> add)
    {
        foreach (var (index, run) in _runs.Index())
        {
            var read = _mode[run.Read];
            var isFirst = index == 0 || _runs[index - 1].Read != run.Read;
            var part = isFirst ? read with { SharesItsWait = WaitsForNextRun(index) } : read with { Start = read.End };
            if (messages[index] >= 0)
                add(new(run.Read, part with { Amount = run.Length }, messages[index]));
            foreach (var room in rooms[index])
                add(new(run.Read, Room(read, read.End, CallClass.Send), room));
        }

        // Bytes that nobody read are ordinary, but those that nobody wrote will be reported.
        foreach (var read in _reads.Skip(_runs.Count == 0 ? 0 : _reads.IndexOf(_runs[^1].Read) + 1))
            add(new(read, _mode[read], -1));
    }

    // With MSG_WAITALL, for example, a read is still blocked when the write after its first one begins.
    private bool WaitsForNextRun(int index)
    {
        var at = _runs[index].Read;
        if (index + 1 == _runs.Count || _runs[index + 1].Read != at)
            return false;

        var blocked = _mode.Processes[at.Process].Timeline.LastBlocked(_mode[at].Start, _mode[at].End);
        return blocked?.End > _mode[_runs[index + 1].Write].Start;
    }

    // The end of the stream waits for the writers that closed it. Between hosts, the clocks cannot tell which did so in
    // time.
    private void SplitEnds(Func<int> nextMessage, Action<CallPart> add)
    {
        var closed = 0;
        foreach (var at in _ends)
        {
            var first = closed;
            while (closed < _closes.Count && Precedes(_closes[closed], at))
                closed++;

            // The last comes first, as the reader's wait was for that one.
            var end = _mode[at];
            foreach (
                var close in Enumerable.Reverse(_closes[first..closed]).Where(close => close.Process != at.Process)
            )
            {
                var message = nextMessage();
                add(new(close, _mode[close], message));
                add(new(at, end, message));
                end = Instant(end, end.End, 0);
            }
        }

        bool Precedes(CallRef close, CallRef end) =>
            _mode[close].Start <= _mode[end].End
            || _mode.Processes[close.Process].Host != _mode.Processes[end.Process].Host;
    }

    private readonly record struct Run(CallRef Write, CallRef Read, long From, long To)
    {
        public long Length => To - From;
    }
}
