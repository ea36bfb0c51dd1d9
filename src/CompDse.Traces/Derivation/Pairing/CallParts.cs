namespace CompDse.Traces;

/// <summary>One of the calls that replace a read or a write of a byte stream.</summary>
/// <param name="Original">The call that was split.</param>
/// <param name="Call">The new call.</param>
/// <param name="Message">
/// The number that the part shares with its counterpart, or <see cref="CallParts.NoMessage"/>.
/// </param>
internal readonly record struct CallPart(CallRef Original, Call Call, int Message);

/// <summary>
/// Collects the parts into which the calls of a mode's byte streams are split, and numbers their messages.
/// </summary>
internal sealed class CallParts(TracedMode mode)
{
    /// <summary>The message number of a part that has no counterpart.</summary>
    public const int NoMessage = -1;

    private readonly List<List<CallPart>> _byProcess = mode.Processes.ConvertAll(_ => new List<CallPart>());

    public int MessageCount { get; private set; }

    /// <summary>Reserves the number for a new message, which two parts will share.</summary>
    public int NewMessage() => MessageCount++;

    public void Add(CallRef original, in Call part, int message) =>
        _byProcess[original.Process].Add(new(original, part, message));

    /// <summary>Keeps a call as it is, without a counterpart.</summary>
    public void AddUnsplit(CallRef original) => Add(original, mode[original], NoMessage);

    /// <summary>
    /// Hands over the parts of one process in the order of their addition, and keeps no reference to them.
    /// </summary>
    public List<CallPart> Take(int process)
    {
        var parts = _byProcess[process];
        _byProcess[process] = [];
        return parts;
    }
}
