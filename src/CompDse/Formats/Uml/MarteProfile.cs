namespace CompDse;

/// <summary>The groups of MARTE's stereotypes and tags that several parts of the UML import treat alike.</summary>
internal static class MarteProfile
{
    /// <summary>The stereotypes that make an action or an edge a step.</summary>
    public static readonly string[] StepStereotypes = ["GaStep", "PaStep", "PaCommStep", "GaCommStep"];

    /// <summary>The tags by which a step takes time.</summary>
    public static readonly string[] DemandTags = ["hostDemand", "blockT", "msgSize"];

    /// <summary>The tags that hold results. A variable that only these tags mention needs no value.</summary>
    public static readonly string[] ResultTags = ["throughput", "respT", "utilization"];
}
