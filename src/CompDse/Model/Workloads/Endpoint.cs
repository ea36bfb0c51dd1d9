namespace CompDse;

/// <summary>
/// A part of the environment that exchanges messages with processes but is not traced, such as a motion controller.
/// </summary>
public sealed class Endpoint : Peer
{
    private Endpoint(string name)
        : base(name) { }

    /// <summary>
    /// The endpoint's delays (Δ) as a share of those in the workload: at 50% it answers in half the time.
    /// </summary>
    public Parameter<Ratio> Delays => new($"{Name}.delays", (design, share) => design.ScaleDelays(this, share));

    /// <summary>The endpoint of this name. A derived endpoint is named by its address and port.</summary>
    public static Endpoint Named(string name) => new(Names.Checked(name, "endpoint"));
}
