namespace CompDse;

/// <summary>
/// A topic in a <see cref="TaskGraph"/>, or a channel between two replayed processes, which acts as one.
/// </summary>
/// <param name="Index">The index in the graph. For a channel, it is also the channel's index in the workload.</param>
/// <param name="Name">The name for messages.</param>
/// <param name="Spec">The topic, or null for a channel. <see cref="Design.QueueOf"/> gives the limit of either.</param>
internal sealed record TopicNode(int Index, string Name, TopicSpec? Spec)
{
    /// <summary>The inboxes of the readers, in order of their parties.</summary>
    public List<int> Inboxes { get; } = [];

    /// <summary>The outlets of the writers, in order of their parties. The environment has none.</summary>
    public List<int> Outlets { get; } = [];

    public bool IsLastValue => Spec is { IsLastValue: true };

    public bool HasInput => Spec?.InputInterval is not null;

    /// <summary>Identifies the draws of the input's intervals, for <see cref="DrawStream.Of"/>.</summary>
    public ulong InputDrawId => DrawStream.IdOf(Name, DrawStream.Input);
}

/// <summary>The queue that one party has for one topic.</summary>
/// <param name="Topic">The topic's index in the graph.</param>
/// <param name="Reader">The party.</param>
/// <param name="Process">The party's process.</param>
/// <param name="IsTrigger">Whether the messages release jobs of the reader.</param>
internal readonly record struct Inbox(int Topic, int Reader, int Process, bool IsTrigger = false);

/// <summary>The place at which one party writes one topic.</summary>
/// <param name="Topic">The topic's index in the graph.</param>
/// <param name="Writer">The party.</param>
/// <param name="FirstLink">
/// The first of its links. They are consecutive, with one for each of the topic's inboxes.
/// </param>
internal readonly record struct Outlet(int Topic, int Writer, int FirstLink);

/// <summary>
/// The way from one writer to one reader, which a route carries and on which messages keep their order.
/// </summary>
/// <param name="Writer">The writing party.</param>
/// <param name="SourceProcess">The writer's process.</param>
/// <param name="Inbox">The reader's inbox.</param>
internal readonly record struct TopicLink(int Writer, int SourceProcess, int Inbox);
