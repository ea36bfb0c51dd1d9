namespace CompDse.Recorder;

/// <summary>Follows the kernel's events in order of time, and notes what the command's threads did.</summary>
internal sealed class Transcript
{
    private const long Sleeping = 0x01,
        AnyWait = 0xff,
        Dead = 0x30;
    private const long SharesFiles = 0x400,
        GivesHandle = 0x1000,
        IsThread = 0x10000;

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
    }

    public SocketTraffic Sockets { get; }

    public Gaps Gaps { get; } = new();

    public OtherPrograms Others { get; } = new();

    /// <summary>In the order in which they were made, from the command itself.</summary>
    public List<RecordedThread> Threads { get; } = [];

    /// <summary>The threads that outlived the recording.</summary>
    public List<RecordedThread> Survivors { get; } = [];

    /// <summary>The id that the command's process knows itself by.</summary>
    public int CommandId { get; set; }

    /// <summary>Comes before each event's own method.</summary>
    public void Count(Moment at) => _living.At(at)?.Runs(at);

    public void Switched(Moment at, ThreadName name, int priority, long state, int next)
    {
        var thread = _living[at.Thread];
        if (thread is not null)
        {
            thread.Name = name;
            thread.Priority = Math.Max(priority, 0);
            thread.Leave(at.Time);
            if ((state & Dead) != 0)
                Ended(thread, at.Time);
            else if ((state & AnyWait) != 0)
                thread.BeginWait(at.Time, isInterruptible: (state & Sleeping) != 0);
        }

        Others.Switched(at, wasRecorded: thread is not null, next, isNextRecorded: _living[next] is not null);
        _living[next]?.Runs(at);
    }

    public void Woke(Moment at, int id)
    {
        if (_living[id] is not { } thread)
            return;

        var waker = Waker(at, id);
        thread.WokenBy(
            new(
                at.Time,
                waker,
                waker?.Current,
                IsFromTheNetwork: at.IsInSoftInterrupt,
                IsFromAnInterrupt: at.IsInHardInterrupt
            )
        );
        if (
            thread is { IsRunning: false, Waits: [.., { IsInterruptible: true, In: { } waiting }] }
            && waker?.Current is { } waking
        )
        {
            FileCalls.FindNamedPipe(waiting, waking);
        }
    }

    public void Cloned(Moment at, int id, long flags)
    {
        var parent = Caller(at);
        var table = (flags & SharesFiles) != 0 ? parent.Descriptors.Share() : parent.Descriptors.Copy();
        if ((flags & GivesHandle) != 0)
            parent.Descriptors.Open(parent.Descriptors.LowestFree(), new(), closesOnExec: true);

        var group = (flags & IsThread) != 0 ? parent.Group : new() { Id = id };
        var child = Add(
            new(id, group, table, at.Time)
            {
                Name = parent.Name,
                Affinity = parent.Affinity,
                IsOpaque = parent.IsOpaque,
            }
        );
        child.Follow(parent, at.Time, "spawn", at.Time, at.Time);
        parent.Current?.Child = child;
    }

    public void Entered(Moment at, long number, Arguments arguments)
    {
        var thread = Caller(at);
        thread.LastCallStart = at.Time;
        thread.EndCall();
        if (thread.IsOpaque || SystemCalls.Find(number) is not { } known)
            return;

        var call = thread.Current = new(known, at.Time, arguments);
        if (call.Kind == CallKind.Execute)
            _living.BeginExec(thread);
        else if (call.Kind == CallKind.Exit)
            thread.Group.IsExiting = true;
        else
            _files.Begin(thread, call);
    }

    public void Returned(Moment at, long number, long result, UserStack stack)
    {
        var thread = Caller(at);
        var call = thread.Current;
        if (call?.Kind == CallKind.Execute)
            _living.EndExec(thread);

        // A 32-bit program has other numbers for its calls, and so for the end of the exec that starts it.
        if (SystemCalls.Find(number) is { Kind: CallKind.Execute } && result == 0)
            Executed(thread, at.Time);
        else if (call?.Kind == CallKind.Execute && result == 0)
            thread.IsOpaque = true;
        else if (call is not null && call.Call.Number == number)
            Finish(thread, call, result, stack, at.Time);
        thread.EndCall();
    }

    public void End(long time)
    {
        Others.End(time);
        _files.Connections.End(Gaps);
        foreach (var thread in _living.All.ToList())
        {
            if (thread.IsRunning)
                thread.Leave(time);
            Survivors.Add(thread);
            Remove(thread, thread.LastSeen);
        }
    }

    private static void Executed(RecordedThread thread, long now)
    {
        thread.Descriptors = thread.Descriptors.Unshare();
        thread.Descriptors.ClosedOnExec().ForEach(number => thread.Descriptors.Close(number, thread, now));
        thread.IsOpaque = false;
    }

    private static void NameChild(RecordedThread parent, RecordedThread child, long id)
    {
        child.OwnId ??= id;
        if (child.Group != parent.Group)
            parent.Group.Children[id] = child.Group;
    }

    // An interrupt only happens to find a thread on its core. But a call that uses or closes a socket delivers its own
    // packets in a soft one.
    private RecordedThread? Waker(Moment at, int woken)
    {
        if (at.IsInHardInterrupt || at.Thread == woken)
            return null;

        var waker = _living[at.Thread];
        var usesSocket = waker?.Current is { File.SocketMade: not null } or { File.Socket: not null };
        var mayCloseSocket =
            waker?.Current?.Kind
            is CallKind.Close
                or CallKind.CloseRange
                or CallKind.DuplicateTo
                or CallKind.Execute
                or CallKind.Exit;
        return !at.IsInSoftInterrupt || usesSocket || mayCloseSocket ? waker : null;
    }

    private void Finish(RecordedThread thread, Invocation call, long result, UserStack stack, long now)
    {
        call.Result = result;
        if (result < 0)
        {
            FileCalls.Failed(call, result);
            if (result == -Libc.NoChildren && call.Kind is CallKind.WaitForChild or CallKind.WaitForChildInfo)
                ChildWaits.FoundNone(thread, call, now);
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
                _childWaits.Returned(thread, call, result, now);
                break;
            case CallKind.WaitForChildInfo:
                _childWaits.Described(thread, call, stack, now);
                break;
            case CallKind.SetAffinity:
                _living
                    .NamedBy(thread, call[0])
                    ?.Affinity = Affinity.Of(stack.Read(call.Address(2), call[1]), _machine.Online);
                break;
            case CallKind.NotFollowed:
                Gaps.Add(call.Call, thread);
                break;
            default:
                _files.Finish(thread, call, result, stack, now);
                break;
        }
    }

    // Only the command's threads make calls that are recorded. One that is new is the command itself, or its start was
    // lost.
    private RecordedThread Caller(Moment at)
    {
        if (_living[at.Thread] is { } known)
            return known;

        var isCommand = Threads.Count == 0;
        var thread = Add(new(at.Thread, new() { Id = at.Thread }, isCommand ? _files.Inherited() : new(), at.Time));
        if (isCommand)
        {
            // The recording begins inside the exec, whose end shows whether the program's calls can be followed.
            thread.IsOpaque = true;
            thread.OwnId = CommandId;
            Others.Start = at.Time;
        }

        thread.Runs(at);
        return thread;
    }

    private RecordedThread Add(RecordedThread thread)
    {
        Threads.Add(thread);
        thread.Group.Threads.Add(thread);
        _living.Add(thread);
        return thread;
    }

    // The kernel stops recording the calls of a thread that executes a set-user-id program, so that exec never returns.
    private void Ended(RecordedThread thread, long now)
    {
        thread.IsOpaque |= thread.Current?.Kind == CallKind.Execute;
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
