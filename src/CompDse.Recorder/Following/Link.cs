using System.Net;

namespace CompDse.Recorder;

internal sealed record Ends(IPEndPoint From, IPEndPoint To)
{
    public Ends Reversed => new(To, From);
}

/// <summary>A peer outside the recording that has no address. Several of one name are numbered.</summary>
internal sealed class Outsider(string name)
{
    public string Name => name;
}

/// <summary>What sends and receives are paired by: one direction of a byte stream, or a single message.</summary>
/// <param name="kind">A word for its id.</param>
/// <param name="capacity">The bytes that a stream holds; 0 for a message.</param>
internal sealed class Link(string kind, int capacity = 0)
{
    /// <summary>The kind of a file, which counts only if it turns out to be a pipe.</summary>
    public const string File = "file";

    private Link? _sameAs;
    private bool _isGuessed;

    public string Kind => kind;

    public int Capacity { get; set; } = capacity;

    public Ends? Ends { get; set; }

    /// <summary>Its id as the recording of the other host gives it too.</summary>
    public string? CommonId { get; set; }

    /// <summary>Whom its sends go to, if nobody in the recording receives them.</summary>
    public Outsider? Reader { get; set; }

    public Outsider? Writer { get; set; }

    /// <summary>The bytes, or null if there was no such call.</summary>
    public long? Sent { get; set; }

    public long? Received { get; set; }

    /// <summary>When a reader last found the stream's end.</summary>
    public long? Ended { get; set; }

    public Link Root => _sameAs is null ? this : _sameAs = _sameAs.Root;

    /// <summary>Whether it has both its ends in the recording. If the bytes do not add up, somebody else has a hand in it.</summary>
    public bool IsInternal => this is { Sent: { } sent, Received: { } received } && (Capacity == 0 || received == sent || (received < sent && !_isGuessed));

    public bool IsExternal => (Sent is null) != (Received is null) && (Ends is not null || (Sent is null ? Writer : Reader) is not null);

    /// <summary>For two files that turn out to be one pipe.</summary>
    public void Join(Link other)
    {
        if (Root != other.Root)
            (other.Root._isGuessed, other.Root.Ended, Root._sameAs) = (true, other.Root.Ended ?? Root.Ended, other.Root);
    }
}
