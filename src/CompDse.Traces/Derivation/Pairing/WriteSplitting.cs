namespace CompDse.Traces;

/// <summary>
/// Splits the writes of one byte stream into a send for each run, and models the stream's finite buffer. Before a
/// writer sends bytes that do not fit, it receives a room message: a message of no bytes, which the reader sends after
/// the read that has freed enough of the buffer.
/// </summary>
/// <remarks>
/// A writer waits once for each half of the buffer, not for each of the reader's small reads. So the runs of one write
/// are sent in batches of up to half the capacity, with at most one room message before each batch.
/// </remarks>
/// <param name="mode">The mode that has the stream.</param>
/// <param name="runs">The stream's runs, in order of their offsets.</param>
/// <param name="messageOfRun">The number of each run's message.</param>
/// <param name="parts">The collection that gets the writers' new calls.</param>
internal sealed class WriteSplitting(TracedMode mode, List<ByteRun> runs, List<int> messageOfRun, CallParts parts)
{
    private const int NoRun = -1;

    private readonly List<(int AfterRun, int Message)> _roomMessages = [];

    /// <summary>For each writing process, the last run whose read the process has waited for.</summary>
    private readonly Dictionary<int, int> _lastAwaitedRun = [];

    /// <summary>The last run that must have been read before the present batch fits in the buffer.</summary>
    private int _freeingRun = NoRun;

    /// <param name="leastCapacity">The bytes that the buffer holds even if a write states fewer.</param>
    /// <returns>
    /// The numbers of the room messages, by the index of the run after which the reader must send them.
    /// </returns>
    public ILookup<int, int> Split(long leastCapacity)
    {
        var previousBatchEnd = 0L;
        var firstRun = 0;
        while (firstRun < runs.Count)
        {
            var capacity = Math.Max(mode[runs[firstRun].Write].Capacity, leastCapacity);
            var lastRun = FindLastRunOfBatch(firstRun, mostBytes: capacity / 2);
            AdvanceFreeingRun(firstRun, bytesToFree: runs[lastRun].To - capacity);

            var time = TimeOfBatch(firstRun, lastRun, previousBatchEnd);
            if (NeedsRoomMessage(runs[firstRun].Write.Process))
                time = time with { Start = AddRoomMessage(runs[firstRun].Write, time) };
            AddSends(firstRun, lastRun, time);

            previousBatchEnd = time.End;
            firstRun = lastRun + 1;
        }

        return _roomMessages.ToLookup(room => room.AfterRun, room => room.Message);
    }

    private bool ContinuesWrite(int run) => run > 0 && run < runs.Count && runs[run].Write == runs[run - 1].Write;

    private int FindLastRunOfBatch(int firstRun, long mostBytes)
    {
        var lastRun = firstRun;
        while (ContinuesWrite(lastRun + 1) && runs[lastRun + 1].To - runs[firstRun].From <= mostBytes)
            lastRun++;
        return lastRun;
    }

    // Only a run before the batch can free room for the batch.
    private void AdvanceFreeingRun(int firstRunOfBatch, long bytesToFree)
    {
        while (_freeingRun + 1 < firstRunOfBatch && runs[_freeingRun + 1].From < bytesToFree)
            _freeingRun++;
    }

    // The batches of a write divide its time. A batch that is not the last ends when its first run has been read.
    private Period TimeOfBatch(int firstRun, int lastRun, long previousBatchEnd)
    {
        ref var write = ref mode[runs[firstRun].Write];
        var start = ContinuesWrite(firstRun) ? previousBatchEnd : write.Start;
        if (!ContinuesWrite(lastRun + 1))
            return new(start, write.End);

        var firstReadEnd = mode[runs[firstRun].Read].End;
        return new(start, Math.Clamp(firstReadEnd, start, write.End));
    }

    // A writer waits neither twice for the same run, nor for a read of its own.
    private bool NeedsRoomMessage(int writer) =>
        _freeingRun > _lastAwaitedRun.GetValueOrDefault(writer, NoRun) && runs[_freeingRun].Read.Process != writer;

    /// <returns>
    /// When the writer receives the message: at the end of its last wait in the batch, or else at the batch's start.
    /// </returns>
    private long AddRoomMessage(CallRef write, Period batchTime)
    {
        var blocked = mode.ProcessOf(write).Timeline.LastBlocked(batchTime.Start, batchTime.End);
        var received = blocked?.End ?? batchTime.Start;

        var message = parts.NewMessage();
        parts.Add(write, mode[write].AsRoomMessage(CallClass.Receive, received), message);
        _roomMessages.Add((_freeingRun, message));
        _lastAwaitedRun[write.Process] = _freeingRun;
        return received;
    }

    // The first send takes the batch's whole time, and the other sends are instants at its end.
    private void AddSends(int firstRun, int lastRun, Period batchTime)
    {
        var write = runs[firstRun].Write;
        for (var run = firstRun; run <= lastRun; run++)
        {
            if (messageOfRun[run] == CallParts.NoMessage)
                continue;

            var start = run == firstRun ? batchTime.Start : batchTime.End;
            var send = mode[write] with { Start = start, End = batchTime.End, Amount = runs[run].Length };
            parts.Add(write, send, messageOfRun[run]);
        }
    }
}
