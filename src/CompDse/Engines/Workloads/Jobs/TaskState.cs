using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>A task during a run, and its statistics afterwards. Times are in picoseconds.</summary>
internal sealed class TaskState
{
    public TaskNode Node = null!;
    public TaskSettings Settings;

    /// <summary>The time from a release to its deadline, or <see cref="Picoseconds.Never"/>.</summary>
    public long Deadline;

    public DrawStream ReleaseDraws;

    /// <summary>The number that the next release gets.</summary>
    public long NextNumber;

    /// <summary>When the next periodic release or timer is due, without its jitter.</summary>
    public long NextDue;

    /// <summary>The jobs that a clock has released and no worker has taken yet.</summary>
    public SlotQueue Waiting;

    /// <summary>The jobs that have been released and have not ended.</summary>
    public int Unfinished;

    /// <summary>Whether the task's jobs begin a chain, so that the time of their read matters.</summary>
    public bool BeginsChain;

    /// <summary>The jobs that missed their deadline, including the skipped releases.</summary>
    public long Misses;

    public long Skipped;

    /// <summary>The jobs that were unfinished when the run ended.</summary>
    public long CutShort;

    /// <summary>When the last job ended, or 0 if none has.</summary>
    public long LastEnd;

    public SeriesRecorder Responses { get; } = new();

    public SeriesRecorder Intervals { get; } = new();

    /// <summary>The number of jobs that have ended.</summary>
    public long Ended => Responses.Weight;

    public void Reset(TaskNode node, in TaskSettings settings, DrawStream releaseDraws)
    {
        Node = node;
        Settings = settings;
        Deadline = settings.Deadline ?? Picoseconds.Never;
        ReleaseDraws = releaseDraws;
        NextNumber = 0;
        NextDue = 0;
        Waiting = new();
        Unfinished = 0;
        BeginsChain = false;
        Misses = 0;
        Skipped = 0;
        CutShort = 0;
        LastEnd = 0;
        Responses.Reset();
        Intervals.Reset();
    }

    /// <summary>
    /// The inputs that a job polls at the start of a step. A logical execution time polls at the release.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<TopicPoll> PollsOf(int step) =>
        Settings.Communication switch
        {
            Communication.Direct => Node.Steps[step].Polls,
            Communication.Implicit when step == 0 => Node.Polls,
            _ => [],
        };

    /// <summary>
    /// The outputs that a job writes at the end of a step. A logical execution time writes at the deadline.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<TopicWrite> WritesOf(int step) =>
        Settings.Communication switch
        {
            Communication.Direct => Node.Steps[step].Writes,
            Communication.Implicit when step == Node.Steps.Length - 1 => Node.Writes,
            _ => [],
        };

    /// <summary>Whether the start of a step is the read with which a chain begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MakesFirstRead(int step) =>
        BeginsChain
        && step == 0
        && Node.Triggers.Length == 0
        && Settings.Communication != Communication.LogicalExecutionTime;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteEnd(long release, long now)
    {
        if (Ended > 0)
            Intervals.Add(now - LastEnd, now);
        LastEnd = now;

        Responses.Add(now - release, now);
        if (now - release > Deadline)
            Misses++;
    }

    public void NoteSkipped(long releases)
    {
        Skipped += releases;
        if (Deadline != Picoseconds.Never)
            Misses += releases;
    }

    /// <summary>Notes a job that has not ended when the run does. If its deadline has come, it has missed it.</summary>
    public void NoteUnfinished(long release, long end)
    {
        // The wait for the next end of a job is cut short once, however many jobs are unfinished.
        if (CutShort == 0 && Ended > 0)
            Intervals.AddCutShort(end - LastEnd, end);

        CutShort++;
        Responses.AddCutShort(end - release, end);
        if (end - release >= Deadline)
            Misses++;
    }
}
