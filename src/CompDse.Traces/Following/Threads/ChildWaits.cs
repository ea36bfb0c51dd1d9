namespace CompDse.Traces.Following;

/// <summary>Finds out which child a wait has returned for, and makes the parent depend on that child's end.</summary>
internal sealed class ChildWaits(Gaps gaps)
{
    // These options of a wait are WNOHANG, WSTOPPED, WCONTINUED and WNOWAIT.
    private const int DoesNotBlock = 1;
    private const int ReportsStopped = 2;
    private const int ReportsContinued = 8;
    private const int LeavesItWaitable = 0x01000000;

    /// <summary><c>P_PID</c>, by which <c>waitid</c> names one process.</summary>
    private const int ByProcessId = 1;

    /// <summary>Where a <c>siginfo_t</c> has the child's id.</summary>
    private const int ChildIdOffset = 16;

    /// <summary>The id that a wait gives if it does not block, and no child has ended.</summary>
    private const int NoChild = 0;

    /// <summary>
    /// Follows a wait that found no child left. A parent that ignores SIGCHLD learns in this way that all have ended.
    /// </summary>
    public static void OnNoChildLeft(RecordedThread parent, Invocation call, long now)
    {
        foreach (var child in parent.Group.Children.Values)
        {
            if (child is { IsEndKnownToParent: false, HasEnded: true })
                DependOnEnd(parent, child, call, now);
        }
    }

    /// <summary>Follows a successful <c>wait4(pid, status, options, usage)</c>, which returns the child's id.</summary>
    public void OnWait4(RecordedThread parent, Invocation call, long childId, long now) =>
        Reap(parent, call, childId, options: call[2], now);

    /// <summary>
    /// Follows a successful <c>waitid(kindOfId, id, info, options)</c>, which puts the child's id into the info.
    /// </summary>
    public void OnWaitId(RecordedThread parent, Invocation call, UserStack stack, long now)
    {
        var info = call.Address(2);
        var options = call[3];
        var childId = stack.ReadInt(info + ChildIdOffset)
            ?? InferChild(parent, kindOfId: call[0], id: call[1], options);
        Reap(parent, call, childId, options, now);
    }

    // The parent depends on the child's first thread and on the thread that ended last, whether or not it had to wait
    // for them.
    private static void DependOnEnd(RecordedThread parent, ThreadGroup child, Invocation call, long now)
    {
        child.IsEndKnownToParent = true;
        RecordedThread[] lastAndFirst = [child.Threads.MaxBy(thread => thread.LastSeen)!, child.Threads[0]];
        foreach (var thread in lastAndFirst.Distinct())
        {
            var ended = thread.IsRunning ? now : thread.LastSeen;
            parent.DependOn(thread, ended, "exit", call.NextMessageStart, now);
            call.NextMessageStart = now;
        }
    }

    // Where the info is not on the stack, the kernel's rule is applied: a wait takes the eldest child that has ended.
    private long InferChild(RecordedThread parent, int kindOfId, int id, int options)
    {
        var children = parent.Group.Children;
        var isPoll = (options & DoesNotBlock) != 0;
        if (kindOfId == ByProcessId)
        {
            var isStillRunning = children.GetValueOrDefault(id) is { HasEnded: false };
            return isPoll && isStillRunning ? NoChild : id;
        }

        var waitable = children.Keys.Where(childId => children[childId] is { HasEnded: true, ReapedBy: null }).ToList();
        if (waitable.Count > 1 || (waitable.Count == 0 && !isPoll))
            gaps.Add(Gap.GuessedChild, parent);
        return waitable.FirstOrDefault(NoChild);
    }

    private void Reap(RecordedThread parent, Invocation call, long childId, int options, long now)
    {
        if (childId == NoChild)
        {
            parent.HasPolled = true;
            return;
        }

        if (!parent.Group.Children.TryGetValue(childId, out var child))
        {
            gaps.Add(Gap.GuessedChild, parent);
            return;
        }

        var mayLiveOn = (options & (ReportsStopped | ReportsContinued)) != 0 && !child.HasEnded;
        if ((options & LeavesItWaitable) == 0 && !mayLiveOn)
            child.ReapedBy = parent.Group;
        if ((options & DoesNotBlock) != 0)
            parent.SuccessfulPolls.Add(call.Start);
        DependOnEnd(parent, child, call, now);
    }
}
