namespace CompDse.Recorder;

/// <summary>
/// The sockets that <c>accept</c> gave. No trace point says whose connection that call takes, so the client shows only
/// once the connection is used.
/// </summary>
internal sealed class AcceptedConnections
{
    private readonly List<OpenFile> _files = [];

    public OpenFile Add(OpenFile file)
    {
        _files.Add(file);
        return file;
    }

    /// <summary>
    /// Makes each accept of a Unix connection follow its connect, and counts the connections whose client never showed.
    /// </summary>
    public void End(Gaps gaps)
    {
        foreach (var file in _files)
        {
            var (server, accept) = file.Accepted!.Value;
            if (file.Socket?.Peer?.Socket.Owner?.ConnectedBy is var (client, time) && time <= accept.End)
                server.Follow(client, time, "connect", accept.Start, accept.End);
            else if (file.Socket is null or { Key.Transport: Transport.Unix, HasMovedBytes: false })
                gaps.Add(Gap.UnusedConnection, server);
        }
    }
}
