namespace CompDse.Traces;

/// <summary>The flags of <c>clone</c> that say what a new thread shares with its parent.</summary>
internal static class CloneFlags
{
    /// <summary><c>CLONE_FILES</c>.</summary>
    public const long SharesFiles = 0x400;

    /// <summary><c>CLONE_PIDFD</c>.</summary>
    public const long GivesProcessDescriptor = 0x1000;

    /// <summary><c>CLONE_THREAD</c>.</summary>
    public const long IsThread = 0x10000;
}
