namespace CompDse.Traces.Following;

/// <summary>
/// A peer outside the recording that has no address. Several peers of one name are numbered in the trace.
/// </summary>
internal sealed class ExternalPeer(string name)
{
    public string Name => name;

    /// <summary>The peer whose messages start threads at their traced times.</summary>
    public static ExternalPeer NewLauncher() => new("launch");
}
