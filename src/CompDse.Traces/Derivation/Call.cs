namespace CompDse.Traces;

/// <summary>Names one call of a mode: the index of its process, and its index there.</summary>
internal readonly record struct CallRef(int Process, int Index);

/// <summary>What became of a call when it was paired.</summary>
internal enum Pairing : byte
{
    /// <summary>The call has no counterpart, and makes no event. Its cycles count as computation.</summary>
    None,

    Paired,

    /// <summary>The call exchanges a message with an untraced endpoint.</summary>
    Environment,

    /// <summary>
    /// The call sets or handles one of its process's <see cref="PeriodicTimers"/>, and has no partner.
    /// </summary>
    Periodic,

    /// <summary>The call exchanged a message with a pool, and stands for a <see cref="TopicUse"/>.</summary>
    Topic,
}

/// <summary>A send or a receive from its start to its end, or the instant at which a timer is set or handled.</summary>
internal struct Call
{
    /// <summary>The start of the call, in nanoseconds like all times here.</summary>
    public long Start;
    public long End;

    /// <summary>A message's bytes or a timer's nanoseconds.</summary>
    public long Amount;

    /// <summary>When a sent message left, or when a received one was taken.</summary>
    public long Instant;

    /// <summary>For a paired receive, when its message left. For a periodic handler, when its timer expired.</summary>
    public long PartnerInstant;

    /// <summary>The id of the message, stream or timer, as a number of the mode's <see cref="Vocabulary"/>.</summary>
    public int Id;

    /// <summary>The sender's address, as a number of the mode's <see cref="Vocabulary"/>.</summary>
    public int Source;

    /// <summary>The receiver's address, as a number of the mode's <see cref="Vocabulary"/>.</summary>
    public int Target;

    /// <summary>The line of the call's first record in its file.</summary>
    public int Line;

    /// <summary>The bytes that its stream holds, or 0 if it is a whole message.</summary>
    public int Capacity;

    /// <summary>For a paired call, its counterpart: the other end of the message, or the timer's other call.</summary>
    public CallRef Partner;

    public CallClass Class;
    public Pairing Pairing;

    /// <summary>Whether other messages have this id too, so that its pairing rests on their order.</summary>
    public bool Recurs;

    /// <summary>
    /// Whether the wait before this receive was not for its own message alone. That holds for the room that a read has
    /// made in a full stream, as a writer is woken only when much is free, and for a read that waited for further
    /// writes too.
    /// </summary>
    public bool SharesItsWait;

    public readonly bool IsMessage => Class is CallClass.Send or CallClass.Receive;

    public readonly bool IsTrigger => Class is CallClass.Trigger or CallClass.PeriodicTrigger;

    public readonly bool IsOfAStream => Capacity > 0;

    public readonly int OwnAddress => Class == CallClass.Send ? Source : Target;

    public readonly int PeerAddress => Class == CallClass.Send ? Target : Source;

    public readonly bool IsPairedReceive => Class == CallClass.Receive && Pairing == Pairing.Paired;

    private readonly bool IsPairedWholeSend => Class == CallClass.Send && Pairing == Pairing.Paired && !IsOfAStream;

    /// <summary>The word for the call's class in warnings and errors.</summary>
    public readonly string Verb =>
        Class switch
        {
            CallClass.PeriodicTrigger => "periodic trigger",
            CallClass.PeriodicHandler => "periodic handler",
            _ => Class.ToString().ToLowerInvariant(),
        };

    /// <summary>
    /// Whether this is the same send as another call, for a further receiver (see <see cref="SendCopies"/>).
    /// </summary>
    public readonly bool IsCopyOf(in Call other) =>
        IsPairedWholeSend
        && other.IsPairedWholeSend
        && (Id, Start, End) == (other.Id, other.Start, other.End)
        && Partner.Process != other.Partner.Process;

    /// <summary>Sets this call's side of a pair.</summary>
    public void PairWith(CallRef partner)
    {
        Pairing = Pairing.Paired;
        Partner = partner;
    }

    /// <summary>
    /// Makes one end of a room message (see <see cref="WriteSplitting"/>) for this call's stream. The message has no
    /// bytes, takes no time, and goes against the direction of the stream.
    /// </summary>
    public readonly Call AsRoomMessage(CallClass kind, long time) =>
        this with
        {
            Class = kind,
            Start = time,
            End = time,
            Amount = 0,
            Source = Target,
            Target = Source,
            SharesItsWait = true,
        };
}
