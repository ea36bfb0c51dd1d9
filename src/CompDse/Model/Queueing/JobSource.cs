namespace CompDse;

/// <summary>
/// Where the jobs of a <see cref="JobClass"/> come from. The members' names are written into fingerprints and OMNeT++
/// projects.
/// </summary>
internal enum JobSource
{
    /// <summary>The class has no source: other jobs start its jobs.</summary>
    None,

    /// <summary>A single job starts at time zero.</summary>
    Once,

    /// <summary>Jobs arrive from outside the network, and leave it when they end.</summary>
    Open,

    /// <summary>A fixed number of jobs each start again when they have ended.</summary>
    Closed,
}
