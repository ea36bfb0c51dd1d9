namespace CompDse.Recorder;

/// <summary>Says what a recording lacks, apart from lost events.</summary>
internal static class RecordingWarnings
{
    /// <summary>
    /// The nanoseconds by which the two counts of the running time may differ in any case, as each misses the first or
    /// the last moments of a process.
    /// </summary>
    private const long SlackInAll = 10_000_000;

    /// <summary>The nanoseconds by which the counts may differ further for each thread.</summary>
    private const long SlackForAThread = 100_000;

    /// <summary>The share of the kernel's count by which the counts may differ further.</summary>
    private const double Tolerance = 0.1;

    public static IEnumerable<string> Of(Transcript transcript, Machine machine, CommandEnd end, bool hasLostEvents)
    {
        if (!machine.ShowsSockets)
            yield return "this kernel does not show messages over sockets, so only their wake-ups count. Use Linux 6.3 or later.";

        var opaque = transcript.Threads.FindAll(thread => thread.IsOpaque);
        if (opaque.Count > 0)
        {
            yield return $"the calls of {RecordedThread.Names(opaque)} could not be followed, so only wake-ups count there. "
                + "Record 64-bit programs, and set-user-id ones as root.";
        }

        // Lost events would show in all that follows: a thread whose end was lost, for example, looks like one that
        // went on.
        if (hasLostEvents)
            yield break;

        var survivors = transcript.Survivors.FindAll(thread => thread.Group != transcript.Threads[0].Group);
        if (survivors.Count > 0 && !end.IsCut)
        {
            yield return $"{RecordedThread.Names(survivors)} still ran when the recording ended. "
                + "If that work counts, have the command wait for it, or keep it in the foreground.";
        }

        if (end.RunningTime is { } counted && CompareRunningTime(transcript.Threads, counted) is { } difference)
            yield return difference;
        foreach (var warning in transcript.Gaps.Warnings())
            yield return warning;
    }

    // The kernel's count covers the command and the descendants that were waited for.
    private static string? CompareRunningTime(List<RecordedThread> threads, long counted)
    {
        var covered = new HashSet<ThreadGroup> { threads[0].Group };
        foreach (var group in threads.Select(thread => thread.Group))
        {
            if (group.ReapedBy is { } parent && covered.Contains(parent))
                covered.Add(group);
        }

        var coveredThreads = threads.Where(thread => covered.Contains(thread.Group));
        var recorded = coveredThreads.Sum(thread => thread.RunningTime(0, long.MaxValue));
        var allowedDifference = (Tolerance * counted) + SlackInAll + (SlackForAThread * threads.Count);
        if (Math.Abs(recorded - counted) <= allowedDifference)
            return null;

        var consequence =
            recorded > counted
                ? "Interrupts or other virtual machines took the rest, and the model counts it as work. "
                    + "Record again on a quieter machine."
                : "The model lacks the rest, which belongs to threads or switches that were not recorded. "
                    + "Record as root, and outside a container.";
        return $"the recording has the command on a core for {Rounded(recorded)}, but the kernel counted {Rounded(counted)}. {consequence}";

        static Duration Rounded(long nanoseconds) => (nanoseconds / 1_000_000).Milliseconds;
    }
}
