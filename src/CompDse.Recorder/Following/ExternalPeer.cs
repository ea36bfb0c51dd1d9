namespace CompDse.Recorder;

/// <summary>
/// A peer outside the recording that has no address. Several peers of one name are numbered in the trace.
/// </summary>
internal sealed class ExternalPeer(string name)
{
    public string Name => name;
}
