namespace CompDse.Recorder;

/// <summary>Finds out which child a wait has returned for, and makes the parent follow that child's end.</summary>
internal sealed class ChildWaits(Gaps gaps)
{
    private const int DoesNotWait = 1,
        Stopped = 2,
        Continued = 8,
        LeavesItWaitable = 0x01000000;
    private const int ByProcessId = 1;

    /// <summary>Where a <c>siginfo_t</c> has the child's id.</summary>
    private const int ChildIdOffset = 16;

    /// <summary>The id that a wait gives if it only asked, and no child had ended.</summary>
    private const int NoChild = 0;

    /// <summary>
    /// Follows a wait that found no child left. A parent that ignores SIGCHLD learns in this way that all have ended.
    /// </summary>
    public static void FoundNone(RecordedThread parent, Invocation call, long now)
    {
        foreach (
            var child in parent.Group.Children.Values.Where(child => child is { IsFollowed: false, HasEnded: true })
        )
        {
            FollowEnd(parent, child, call, now);
        }
    }

    /// <summary>Follows a successful <c>wait4</c>.</summary>
    public void Returned(RecordedThread parent, Invocation call, long child, long now) =>
        Reap(parent, call, child, options: call[2], now);

    /// <summary>Follows a successful <c>waitid</c>.</summary>
    public void Described(RecordedThread parent, Invocation call, UserStack stack, long now)
    {
        var child = stack.ReadInt(call.Address(2) + ChildIdOffset) ?? Infer(parent, call);
        Reap(parent, call, child, options: call[3], now);
    }

    // The parent follows the child's first thread and the one that ended last, whether or not it had to wait for them.
    private static void FollowEnd(RecordedThread parent, ThreadGroup child, Invocation call, long now)
    {
        child.IsFollowed = true;
        foreach (var thread in new[] { child.Threads.MaxBy(thread => thread.LastSeen)!, child.Threads[0] }.Distinct())
        {
            parent.Follow(thread, thread.IsRunning ? now : thread.LastSeen, "exit", call.Covered, now);
            call.Covered = now;
        }
    }

    // Where the description is not on the stack, the kernel's rule is applied: it takes the eldest child that has
    // ended.
    private long Infer(RecordedThread parent, Invocation call)
    {
        var onlyAsks = (call[3] & DoesNotWait) != 0;
        if (call[0] == ByProcessId)
        {
            return onlyAsks && parent.Group.Children.GetValueOrDefault(call[1]) is { HasEnded: false }
                ? NoChild
                : call[1];
        }

        var waitable = parent
            .Group.Children.Where(child => child.Value is { HasEnded: true, ReapedBy: null })
            .Select(child => child.Key)
            .ToList();
        if (waitable.Count > 1 || (waitable.Count == 0 && !onlyAsks))
            gaps.Add(Gap.GuessedChild, parent);
        return waitable.FirstOrDefault(NoChild);
    }

    private void Reap(RecordedThread parent, Invocation call, long id, int options, long now)
    {
        if (id == NoChild)
        {
            parent.HasPolled = true;
            return;
        }

        if (!parent.Group.Children.TryGetValue(id, out var child))
        {
            gaps.Add(Gap.GuessedChild, parent);
            return;
        }

        var mayLiveOn = (options & (Stopped | Continued)) != 0 && !child.HasEnded;
        if ((options & LeavesItWaitable) == 0 && !mayLiveOn)
            child.ReapedBy = parent.Group;
        if ((options & DoesNotWait) != 0)
            parent.SuccessfulPolls.Add(call.Start);
        FollowEnd(parent, child, call, now);
    }
}
