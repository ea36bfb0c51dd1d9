namespace CompDse.Traces.Following;

/// <summary>
/// What was done with one socket. A <see cref="KernelSocket"/> may go on to stand for a later socket at the same
/// address, so the file of the earlier socket keeps this object.
/// </summary>
internal sealed class SocketUsage
{
    public bool HasMovedBytes { get; set; }
}
