namespace CompDse.Recorder;

/// <summary>Says what a recording lacks, apart from lost events.</summary>
internal static class RecordingWarnings
{
    /// <summary>
    /// The two counts of the running time differ a little anyway, as each misses the first or the last moments of a
    /// process.
    /// </summary>
    private const long SlackInAll = 10_000_000,
        SlackForAThread = 100_000;

    private const double Tolerance = 0.1;

    public static IEnumerable<string> Of(Transcript transcript, Machine machine, CommandEnd end, bool hasLostEvents)
    {
        if (!machine.ShowsSockets)
            yield return "this kernel does not show messages over sockets, so only their wake-ups count. Use Linux 6.3 or later.";
        if (transcript.Threads.FindAll(thread => thread.IsOpaque) is [_, ..] opaque)
        {
            yield return $"the calls of {RecordedThread.Names(opaque)} could not be followed, so only wake-ups count there. "
                + "Record 64-bit programs, and set-user-id ones as root.";
        }

        // Lost events would show in all that follows: a thread whose end was lost, for example, looks like one that
        // went on.
        if (hasLostEvents)
            yield break;

        if (transcript.Survivors.FindAll(thread => thread.Group != transcript.Threads[0].Group) is [_, ..] survivors)
        {
            yield return $"{RecordedThread.Names(survivors)} still ran when the recording ended. "
                + "If that work counts, have the command wait for it, or keep it in the foreground.";
        }

        if (end.RunningTime is { } counted && CompareRunningTime(transcript.Threads, counted) is { } difference)
            yield return difference;
        foreach (var warning in transcript.Gaps.Warnings)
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

        var recorded = threads
            .Where(thread => covered.Contains(thread.Group))
            .Sum(thread => thread.RunningTime(0, long.MaxValue));
        if (Math.Abs(recorded - counted) <= (Tolerance * counted) + SlackInAll + (SlackForAThread * threads.Count))
            return null;

        var consequence =
            recorded > counted
                ? "Interrupts or other virtual machines took the rest, and the model counts it as work. Record again on a quieter machine."
                : "The model lacks the rest, which belongs to threads or switches that were not recorded. Record as root, and outside a container.";
        return $"the recording has the command on a core for {Rounded(recorded)}, but the kernel counted {Rounded(counted)}. {consequence}";

        static Duration Rounded(long nanoseconds) => (nanoseconds / 1_000_000).Milliseconds;
    }
}
