namespace CompDse;

/// <summary>The kinds of <see cref="SyncPoint"/>, each with the meaning of its index.</summary>
internal enum SyncKind
{
    /// <summary>The burst waits for nothing, or ends with nothing.</summary>
    None,

    /// <summary>A read or a write. The index is the channel.</summary>
    Channel,

    /// <summary>The setting of a timer, or its handler. The index is in <see cref="Script.TimerDurations"/>.</summary>
    Timer,

    /// <summary>A read from an endpoint. The index is in <see cref="Script.EnvironmentMessages"/>.</summary>
    Environment,

    /// <summary>A server's wait for whichever of its requests comes first. The index is not used.</summary>
    Request,

    /// <summary>
    /// A read of the topic that has the index in the workload's <see cref="TaskSet"/>, or the write that has the index
    /// in <see cref="Script.TopicWrites"/>.
    /// </summary>
    Topic,

    /// <summary>
    /// The start of a periodic timer, or its handler. The index is its task's in the <see cref="TaskGraph"/>.
    /// </summary>
    PeriodicTimer,
}

/// <summary>
/// The point before or after a burst at which a process interacts with others: what the burst waits for, or what it
/// sends or sets. The kind and the index share one word, which keeps the script small.
/// </summary>
internal readonly struct SyncPoint(SyncKind kind, int index)
{
    private const int KindBits = 3;
    private const int KindMask = (1 << KindBits) - 1;

    private readonly int _bits = (index << KindBits) | (int)kind;

    public static SyncPoint None => default;

    public SyncKind Kind => (SyncKind)(_bits & KindMask);

    public int Index => _bits >> KindBits;

    /// <summary>The channel of a read or a write, and 0 for other kinds. It is found without a branch.</summary>
    public int ChannelOrZero
    {
        get
        {
            var allBitsIfChannel = -(Kind == SyncKind.Channel ? 1 : 0);
            return Index & allBitsIfChannel;
        }
    }
}
