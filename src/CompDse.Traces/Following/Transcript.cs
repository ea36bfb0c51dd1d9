namespace CompDse.Traces.Following;

/// <summary>
/// Follows the kernel's events in order of time, and notes what the command's threads, or the chosen threads of a saved
/// trace, did.
/// </summary>
internal sealed class Transcript
{
    private readonly LivingThreads _living = new();
    private readonly Machine _machine;
    private readonly FileCalls _files;
    private readonly ChildWaits _childWaits;

    public Transcript(Machine machine)
    {
        _machine = machine;
        _files = new(machine, Gaps);
        _childWaits = new(Gaps);
        Sockets = new(machine.Buffers, id => _living[id]);
        Sync = new(id => _living[id]);
    }

    public SocketTraffic Sockets { get; }

    public SyncLog Sync { get; }

    public Gaps Gaps { get; } = new();

    public OtherPrograms Others { get; } = new();

    /// <summary>The recorded threads in the order in which they were made. The first is the command itself.</summary>
    public List<RecordedThread> Threads { get; } = [];

    /// <summary>The threads that outlived the recording.</summary>
    public List<RecordedThread> Survivors { get; } = [];

    /// <summary>The id that the command's process knows itself by.</summary>
    public int CommandId { get; set; }

    /// <summary>When the recording began, if it is of programs that were already running.</summary>
    public long? AttachedAt { get; set; }

    /// <summary>Notes that an event's thread is on its core. This is called before each event's own method.</summary>
    public void OnAnyEvent(EventContext context) => _living.ThreadOf(context)?.SeeRunning(context);

    /// <summary>
    /// Follows a switch of a core. The name, the priority and the state are those of the thread that leaves.
    /// </summary>
    public void OnSwitch(EventContext context, ThreadName name, int priority, long state, int next)
    {
        var leaving = _living[context.Thread];
        if (leaving is not null)
        {
            leaving.Name = name;
            leaving.Priorities.Add(context.Time, Math.Max(priority, 0));
            leaving.LeaveCore(context.Time);
            if (ThreadStates.IsDead(state))
                EndThread(leaving, context.Time);
            else if (!ThreadStates.IsRunnable(state))
                leaving.BeginWait(context.Time, ThreadStates.IsInterruptible(state));
        }
        else
        {
            Others.OnLeaving(context, priority, state);
        }

        var entering = _living[next];
        Others.OnSwitch(context, next, isNextRecorded: entering is not null);
        entering?.SeeRunning(context);
    }

    public void OnWakeUp(EventContext context, int wokenId)
    {
        if (_living[wokenId] is not { } thread)
        {
            Others.OnWakeUp(context.Time, wokenId);
            return;
        }

        var waker = FindWaker(context, wokenId);
        var wake = new Wake(
            context.Time,
            waker,
            waker?.CurrentCall,
            IsFromTheNetwork: context.IsInSoftInterrupt,
            IsFromAnInterrupt: context.IsInHardInterrupt
        )
        {
            OnCore = _living[context.Thread],
            IsFromAnotherProgram =
                context is { IsInHardInterrupt: false, IsInSoftInterrupt: false } && _living[context.Thread] is null,
        };
        thread.AddWake(wake);

        // Packets are no bytes in a pipe, even where the trace does not show that their descriptors are sockets.
        if (thread.IsRunning || wake is not { During: { } wakingCall, IsFromTheNetwork: false })
            return;
        if (thread.Waits is [.., { IsInterruptible: true, In: { } waitingCall }])
            PipeTraffic.FindNamedPipe(waitingCall, wakingCall);
    }

    /// <summary>Begins to follow a thread that no followed thread has made. Its descriptors are unknown.</summary>
    /// <param name="id">The id by which events name it.</param>
    /// <param name="time">When it first shows.</param>
    /// <param name="sibling">A living thread of the same process, if one is followed.</param>
    public RecordedThread Adopt(int id, long time, RecordedThread? sibling)
    {
        var descriptors = sibling?.Descriptors.Share() ?? _files.MakeUnseenTable();
        var thread = new RecordedThread(id, sibling?.Group ?? new() { Id = id }, descriptors, time);
        Add(thread);
        return thread;
    }

    public void OnClone(EventContext context, int childId, long flags)
    {
        var parent = CallerOf(context);
        var table = (flags & CloneFlags.SharesFiles) != 0 ? parent.Descriptors.Share() : parent.Descriptors.Copy();
        if ((flags & CloneFlags.GivesProcessDescriptor) != 0)
            parent.Descriptors.Open(parent.Descriptors.LowestFree(), new(), closesOnExec: true);

        var group = (flags & CloneFlags.IsThread) != 0 ? parent.Group : new() { Id = childId };
        var child = new RecordedThread(childId, group, table, context.Time)
        {
            Creator = parent,
            Name = parent.Name,
            Affinity = parent.Affinity,
            IsOpaque = parent.IsOpaque,
        };
        Add(child);
        child.DependOn(parent, context.Time, "spawn", context.Time, context.Time);
        if (parent.CurrentCall is { } call)
            call.Child = child;
    }

    /// <summary>Follows the start of a call, which is null if it is of a kind that is not followed.</summary>
    public void OnCallEntry(EventContext context, SystemCall? known, Arguments arguments)
    {
        var thread = CallerOf(context);
        thread.LastCallStart = context.Time;
        thread.EndCall();
        if (thread.IsOpaque || known is null)
            return;

        var call = new Invocation(known, context.Time, arguments);
        thread.CurrentCall = call;
        if (call.Kind == CallKind.Execute)
            _living.BeginExec(thread);
        else if (call.Kind == CallKind.Exit)
            thread.Group.IsExiting = true;
        else
            _files.Begin(thread, call);
    }

    public void OnCallReturn(EventContext context, SystemCall? known, long result, UserStack stack)
    {
        var thread = CallerOf(context);
        var call = thread.CurrentCall;
        if (call?.Kind == CallKind.Execute)
            _living.EndExec(thread);

        // A 32-bit program has other numbers for its calls, and so for the end of the exec that starts it.
        if (known is { Kind: CallKind.Execute } && result == 0)
            FinishExec(thread, context.Time);
        else if (call?.Kind == CallKind.Execute && result == 0)
            thread.IsOpaque = true;
        else if (call is not null && call.Call == known)
            Finish(thread, call, result, stack, context.Time);
        thread.EndCall();
    }

    public void End(long time)
    {
        Others.End(time);
        _files.Connections.End(Gaps);
        foreach (var thread in _living.All.ToList())
        {
            if (thread.IsRunning)
                thread.LeaveCore(time);
            Survivors.Add(thread);
            Remove(thread, thread.LastSeen);
        }
    }

    private static void FinishExec(RecordedThread thread, long now)
    {
        thread.Descriptors = thread.Descriptors.Unshare();
        foreach (var number in thread.Descriptors.ClosedOnExec())
            thread.Descriptors.Close(number, thread, now);
        thread.IsOpaque = false;
    }

    private static void FinishFailedCall(RecordedThread thread, Invocation call, long error, long now)
    {
        // A write that would have blocked shows that its buffer was full.
        if (error == ErrorNumbers.TryAgain && call is { Kind: CallKind.Write, File.Output: { } output })
            output.Root.FullAt.Add(call.Start);
        else if (error == ErrorNumbers.NoChildren && call.Kind is CallKind.WaitForChild or CallKind.WaitForChildInfo)
            ChildWaits.OnNoChildLeft(thread, call, now);
    }

    private static bool MaySendPackets(Invocation call)
    {
        var usesSocket = call.File is { SocketMade: not null } or { Socket: not null };
        var mayCloseSocket =
            call.Kind
            is CallKind.Close
                or CallKind.CloseRange
                or CallKind.DuplicateTo
                or CallKind.Execute
                or CallKind.Exit;
        return usesSocket || mayCloseSocket;
    }

    private static void NameChild(RecordedThread parent, RecordedThread child, long id)
    {
        child.OwnId ??= id;
        if (child.Group != parent.Group)
            parent.Group.Children[id] = child.Group;
    }

    // An interrupt only happens to find a thread on its core, so that thread is not the waker. But a call that uses or
    // closes a socket delivers its own packets in a soft interrupt.
    private RecordedThread? FindWaker(EventContext context, int wokenId)
    {
        if (context.IsInHardInterrupt || context.Thread == wokenId)
            return null;

        var thread = _living[context.Thread];
        if (!context.IsInSoftInterrupt)
            return thread;
        return thread?.CurrentCall is { } call && MaySendPackets(call) ? thread : null;
    }

    private void Finish(RecordedThread thread, Invocation call, long result, UserStack stack, long now)
    {
        call.Result = result;
        if (result < 0)
        {
            FinishFailedCall(thread, call, error: -result, now);
            return;
        }

        switch (call.Kind)
        {
            case CallKind.Clone when call.Child is { } child:
                NameChild(thread, child, result);
                break;
            case CallKind.GetOwnId:
                thread.OwnId = result;
                break;
            case CallKind.WaitForChild:
                _childWaits.OnWait4(thread, call, result, now);
                break;
            case CallKind.WaitForChildInfo:
                _childWaits.OnWaitId(thread, call, stack, now);
                break;
            case CallKind.SetAffinity:
                SetAffinity(thread, call, stack);
                break;
            case CallKind.NotFollowed:
                Gaps.AddUnfollowedCall(call.Call, thread);
                break;
            default:
                _files.Finish(thread, call, result, stack, now);
                break;
        }
    }

    /// <summary>Follows a successful <c>sched_setaffinity(thread, length, mask)</c>.</summary>
    private void SetAffinity(RecordedThread caller, Invocation call, UserStack stack)
    {
        if (_living.NamedBy(caller, id: call[0]) is not { } thread)
            return;

        var mask = stack.Read(call.Address(2), length: call[1]);
        thread.Affinity = Affinity.Of(mask, _machine.OnlineCores);
    }

    // Only the command's threads make calls that are recorded. So an unknown caller is the command itself, or a thread
    // whose start was lost.
    private RecordedThread CallerOf(EventContext context)
    {
        if (_living[context.Thread] is { } known)
            return known;

        var isCommand = Threads.Count == 0;
        var descriptors = isCommand ? _files.MakeInheritedTable() : new();
        var thread = new RecordedThread(context.Thread, new() { Id = context.Thread }, descriptors, context.Time);
        Add(thread);
        if (isCommand)
        {
            // The recording begins inside the exec, whose end shows whether the program's calls can be followed.
            thread.IsOpaque = true;
            thread.OwnId = CommandId;
            Others.Start = context.Time;
        }

        thread.SeeRunning(context);
        return thread;
    }

    private void Add(RecordedThread thread)
    {
        Threads.Add(thread);
        thread.Group.Threads.Add(thread);
        _living.Add(thread);
    }

    // The kernel stops recording the calls of a thread that executes a set-user-id program, so that exec never returns.
    private void EndThread(RecordedThread thread, long now)
    {
        thread.IsOpaque |= thread.CurrentCall?.Kind == CallKind.Execute;
        thread.HasEnded = true;
        Remove(thread, now);
    }

    private void Remove(RecordedThread thread, long now)
    {
        _living.Remove(thread);
        thread.EndCall();
        thread.Descriptors.Leave(thread, now);
    }
}
