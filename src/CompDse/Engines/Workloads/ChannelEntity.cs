using System.ComponentModel;

namespace CompDse;

/// <summary>
/// A channel as the engine runs it. The engine works on these structs in place; after a run they hold its results.
/// </summary>
public struct ChannelEntity
{
    internal readonly int Source;
    internal readonly int Target;

    /// <summary>The first stage of the way to the reader, kept here since most ways have no other.</summary>
    internal Hop Hop;

    /// <summary>If the way has a queue, where it begins in <see cref="QueuedRoutes.Stages"/>.</summary>
    internal int FirstStage;

    internal int FirstMessage;
    internal int NextWritten;
    internal int NextRead;

    /// <summary>The message for which the reader waits although its arrival is not yet known.</summary>
    internal int Awaited;

    /// <summary>
    /// For generated code: wires a channel. A process is given by its index, an endpoint by the complement of its
    /// index.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ChannelEntity(int source, int target)
    {
        Source = source;
        Target = target;
    }

    /// <summary>How many messages the channel carried.</summary>
    public readonly int Messages => NextWritten - FirstMessage;
}
