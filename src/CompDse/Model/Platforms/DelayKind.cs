namespace CompDse;

/// <summary>
/// The delay models that a switch can have. Printed designs, and so the identities of checkpoints, contain these names.
/// Each name is also that of a factory method of <see cref="DelayModel"/>.
/// </summary>
internal enum DelayKind
{
    Congestion,
    ConstantDelay,
    ConstantBandwidth,
    LatencyRate,
    Ethernet,
}

/// <summary>
/// The one list of what sets each <see cref="DelayKind"/> apart. Other code asks for a trait, not a kind.
/// </summary>
internal static class DelayKindTraits
{
    // The rows are in the order of DelayKind.
    private static readonly Traits[] Table =
    [
        new("congestion") { AllowsUnknownRate = true },
        new("constant-delay") { UsesRate = false },
        new("constant-bandwidth") { UsesLatency = false },
        new("latency-rate") { HasSharedServer = true },
        new("ethernet") { SendsFrames = true },
    ];

    extension(DelayKind kind)
    {
        /// <summary>The name on the command line and in an OMNeT++ project.</summary>
        public string Name => Table[(int)kind].Name;

        /// <summary>Whether a message takes a fixed time: a latency or a switching delay.</summary>
        public bool UsesLatency => Table[(int)kind].UsesLatency;

        /// <summary>Whether a message takes its size over a rate.</summary>
        public bool UsesRate => Table[(int)kind].UsesRate;

        /// <summary>Whether a switch may lack the rate, which then adds no delay.</summary>
        public bool AllowsUnknownRate => Table[(int)kind].AllowsUnknownRate;

        /// <summary>Whether all messages wait for one server.</summary>
        public bool HasSharedServer => Table[(int)kind].HasSharedServer;

        /// <summary>Whether a message is split into frames, which wait for each link.</summary>
        public bool SendsFrames => Table[(int)kind].SendsFrames;
    }

    private sealed record Traits(string Name)
    {
        public bool UsesLatency { get; init; } = true;

        public bool UsesRate { get; init; } = true;

        public bool AllowsUnknownRate { get; init; }

        public bool HasSharedServer { get; init; }

        public bool SendsFrames { get; init; }
    }
}
