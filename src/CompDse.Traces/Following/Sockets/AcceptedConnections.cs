namespace CompDse.Traces.Following;

/// <summary>
/// The sockets that <c>accept</c> gave. No trace point says whose connection that call takes, so the client shows only
/// once the connection is used.
/// </summary>
internal sealed class AcceptedConnections
{
    private readonly List<OpenFile> _files = [];

    public void Add(OpenFile file) => _files.Add(file);

    /// <summary>
    /// Makes each accept of a Unix connection follow its connect, and counts the connections whose client never showed.
    /// </summary>
    public void End(Gaps gaps)
    {
        foreach (var file in _files)
        {
            var (server, accept) = file.Accepted!.Value;
            if (ClientOf(file) is { } client && client.Time <= accept.End)
                server.DependOn(client.Thread, client.Time, "connect", accept.Start, accept.End);
            else if (IsUnused(file))
                gaps.Add(Gap.UnusedConnection, server);
        }
    }

    /// <summary>The connect at the other end of an accepted Unix socket, or null if that end never showed.</summary>
    private static ThreadAction? ClientOf(OpenFile file) => file.Socket?.Peer?.Socket.Owner?.ConnectedBy;

    private static bool IsUnused(OpenFile file) =>
        file is { Socket: null } or { Socket.Key.Transport: Transport.Unix, SocketUsage.HasMovedBytes: false };
}
