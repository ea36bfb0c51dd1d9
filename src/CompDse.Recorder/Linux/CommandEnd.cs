namespace CompDse.Recorder;

/// <summary>How the command ended.</summary>
/// <param name="ExitCode">
/// The command's exit code, or 128 plus the signal that ended the command or the wait for it.
/// </param>
/// <param name="RunningTime">
/// The nanoseconds on a core that the kernel counted for the command and for the descendants that were waited for. It
/// is null if the command goes on.
/// </param>
/// <param name="Cores">
/// The cores that the command's first thread was last allowed to use. They are null if the command goes on.
/// </param>
internal sealed record CommandEnd(int ExitCode, long? RunningTime = null, IReadOnlySet<int>? Cores = null)
{
    /// <summary>Whether a signal asked the recorder to stop.</summary>
    public bool WasInterrupted { get; init; }

    /// <summary>Whether the recording was meant to end before its programs do.</summary>
    public bool IsCut { get; init; }

    /// <summary>Whether attached programs have ended, so that no further run can record them.</summary>
    public bool IsFinal { get; init; }
}
