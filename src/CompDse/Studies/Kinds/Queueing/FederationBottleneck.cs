namespace CompDse;

/// <summary>What a federation's run time depends on most.</summary>
public enum FederationBottleneck
{
    /// <summary>The speed of the hosts.</summary>
    Computing,

    /// <summary>The network's delay.</summary>
    Delay,

    /// <summary>The network's bandwidth.</summary>
    Bandwidth,
}
