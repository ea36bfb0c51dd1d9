namespace CompDse.Traces.Following;

/// <summary>One end of a TCP connection on its host. It gives the chosen threads their sends and receives.</summary>
internal sealed class TcpEnd(KernelHost host, TcpConnection connection)
{
    /// <summary>
    /// Bytes were held back if they left more than this many nanoseconds after their writer last ran.
    /// </summary>
    private const long LongestPromptDeparture = 200_000;

    /// <summary>When the connection's segments woke a thread.</summary>
    private readonly HashSet<ThreadEvidence> _wakeUps =
    [
        .. connection.Incoming.Select(segment => segment.Evidence).OfType<ThreadEvidence>(),
    ];

    public KernelHost Host => host;

    public TcpConnection Connection => connection;

    public List<TcpRun> Sent => field ??= connection.RunsOf(connection.Outgoing, MayRead);

    public List<TcpRun> Received => field ??= connection.RunsOf(connection.Incoming, MayRead);

    /// <summary>The chosen thread that wrote a run, if it has run before the bytes left.</summary>
    public RecordedThread? WriterOf(TcpRun run) =>
        ChosenThread(run) is { } writer && writer.LastRunningBy(run.Time) is not null ? writer : null;

    /// <summary>The chosen thread that read a run, if it runs after the bytes arrived.</summary>
    public RecordedThread? ReaderOf(TcpRun run) =>
        ChosenThread(run) is { } reader && reader.LastSeen >= run.Time ? reader : null;

    /// <summary>
    /// Whether a chosen thread's run waited in the socket, as for an acknowledgement or for the network.
    /// </summary>
    public bool WasHeldBack(TcpRun run) => run.Time - WriterOf(run)!.LastRunningBy(run.Time) > LongestPromptDeparture;

    /// <summary>Adds a send. Bytes that leave in an interrupt were written when their writer last ran.</summary>
    public void AddSend(TcpRun run, Link link, long bytes)
    {
        var writer = WriterOf(run)!;
        var time = writer.LastRunningBy(run.Time)!.Value;
        writer.Calls.Add(new(time, time, CallClass.Send, Link.Tcp, link, bytes));
    }

    /// <summary>Adds a receive at the first moment at which the reader could take the bytes.</summary>
    public void AddReceive(TcpRun run, Link link, long bytes, bool wasHeldBack = false)
    {
        var reader = ReaderOf(run)!;
        var arrival = Math.Max(run.Time, reader.Turns[0].Start);
        var receive = new RecordedCall(arrival, arrival, CallClass.Receive, Link.Tcp, link, bytes);
        if (reader.WaitAt(arrival) is not { HasEnded: true, Wake: { } wake } wait)
        {
            reader.Calls.Add(receive);
            return;
        }

        // The first receive after a wait that this connection has ended takes the whole wait, and so explains it.
        var endsWait = _wakeUps.Remove(new(run.Thread!.Value, wake.Time));
        if (endsWait && !wasHeldBack)
        {
            reader.Calls.Add(receive with { Start = wait.From, End = wait.Resumed });
            return;
        }

        // The model would deliver bytes that were held back too soon, so the wait for those stays a timer.
        if (endsWait)
        {
            wait.Wake = new(wake.Time, IsFromAnInterrupt: true);
            host.WaitsForHeldBytes++;
        }

        host.AddAfterWait(reader, receive with { Start = wait.Resumed, End = wait.Resumed });
    }

    private RecordedThread? ChosenThread(TcpRun run) => run.Thread is { } key ? host.Replay[key] : null;

    // A thread that waits for a connection is woken by its segments.
    private bool MayRead(int key, long time)
    {
        var sleepsOn = host.Replay[key]?.WaitAt(time) is { } wait && (wait.Wake is null || wait.Wake.Time > time);
        return !sleepsOn && host.History.Threads[key]!.LastChange >= time;
    }
}
