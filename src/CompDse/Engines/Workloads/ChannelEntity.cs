using System.ComponentModel;

namespace CompDse;

/// <summary>
/// A channel as the engine runs it. The engine works on these structs in place; after a run they hold its results.
/// </summary>
public struct ChannelEntity
{
    /// <summary>The writer: the index of a process, or the complement of the index of an endpoint.</summary>
    internal readonly int Source;

    /// <summary>The reader, numbered as <see cref="Source"/> is.</summary>
    internal readonly int Target;

    /// <summary>The first hop of the route to the reader. It is kept here because most routes have no other.</summary>
    internal Hop FirstHop;

    /// <summary>Whether the reader is a server, which takes its requests in the order of their arrival.</summary>
    internal bool IsToServer;

    /// <summary>The number of the channel's first message. Messages are numbered over all channels.</summary>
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

    /// <summary>The index of the endpoint that writes the channel, for a channel from the environment.</summary>
    internal readonly int SourceEndpoint => ~Source;
}
