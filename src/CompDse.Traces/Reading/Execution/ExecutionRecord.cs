namespace CompDse.Traces;

/// <summary>What a traced call does: it sends or receives a message, or it sets or handles a timer.</summary>
internal enum CallClass : byte
{
    Other,
    Send,
    Receive,
    Trigger,
    Handler,

    /// <summary>A timer is set that expires again and again. Its duration is its period.</summary>
    PeriodicTrigger,

    /// <summary>A timer is handled that is periodic, even if the trace does not show it being set.</summary>
    PeriodicHandler,
}

/// <summary>The start or the end of a call. Its id and addresses are numbers of the <see cref="Vocabulary"/>.</summary>
/// <param name="Time">The time in nanoseconds.</param>
/// <param name="Amount">A message's bytes, a timer's nanoseconds, or <see cref="NoAmount"/>.</param>
/// <param name="Id">The id of the message or timer.</param>
/// <param name="Source">The sender's address.</param>
/// <param name="Target">The receiver's address.</param>
/// <param name="Capacity">The bytes that the stream holds, or 0 if this is a whole message.</param>
/// <param name="Line">Where the record is in its file, if that has lines.</param>
/// <param name="Class">What kind of call it is.</param>
/// <param name="IsEnd">Whether this is the call's end.</param>
internal readonly record struct ExecutionRecord(
    long Time,
    long Amount,
    int Id,
    int Source,
    int Target,
    int Capacity,
    int Line,
    CallClass Class,
    bool IsEnd
)
{
    public const long NoAmount = -1;
}
