namespace CompDse.Recorder;

/// <summary>Follows the kernel's events in order of time, and notes what the command's threads did.</summary>
internal sealed class Transcript
{
    private const long Sleeping = 0x01, AnyWait = 0xff, Dead = 0x30;
    private const long SharesFiles = 0x400, GivesHandle = 0x1000, IsThread = 0x10000, DoesNotWait = 1;

    private readonly Dictionary<int, RecordedThread> _alive = [];
    private readonly Dictionary<int, long> _lastSwitch = [];
    private readonly FileCalls _files;

    public Transcript(Machine machine) => (_files, Sockets) = (new(machine), new(machine, id => _alive.GetValueOrDefault(id)));

    public SocketTraffic Sockets { get; }

    /// <summary>In the order in which they were made, from the command itself.</summary>
    public List<RecordedThread> Threads { get; } = [];

    /// <summary>When other programs had the cores.</summary>
    public List<Turn> Others { get; } = [];

    /// <summary>Those that outlived the recording.</summary>
    public List<RecordedThread> Survivors { get; } = [];

    /// <summary>Comes before each event's own method.</summary>
    public void Count(Moment at) => _alive.GetValueOrDefault(at.Thread)?.Runs(at);

    public void Switched(Moment at, ThreadName name, int priority, long state, int next)
    {
        if (_alive.TryGetValue(at.Thread, out var thread))
        {
            (thread.Name, thread.Priority) = (name, Math.Max(priority, 0));
            thread.Leave(at.Time);
            if ((state & Dead) != 0)
                Bury(at.Thread, at.Time);
            else if ((state & AnyWait) != 0)
                thread.BeginWait(at.Time, isInterruptible: (state & Sleeping) != 0);
        }
        else if (at.Thread != 0 && Threads.Count > 0 && _lastSwitch.TryGetValue(at.Core, out var since) && since < at.Time)
        {
            Others.Add(new(since, at.Time, at.Core));
        }

        _lastSwitch[at.Core] = at.Time;
        _alive.GetValueOrDefault(next)?.Runs(at);
    }

    public void Woke(Moment at, int id)
    {
        if (!_alive.TryGetValue(id, out var thread))
            return;

        // An interrupt only happens to find a thread on its core. But a call on a socket delivers its own packets in a soft one.
        var waker = at.IsInHardInterrupt || at.Thread == id ? null : _alive.GetValueOrDefault(at.Thread);
        if (at.IsInSoftInterrupt && waker?.Current is not ({ File.SocketMade: not null } or { File.Socket: not null } or { Kind: CallKind.Close }))
            waker = null;
        thread.WokenBy(new(at.Time, waker, waker?.Current, at.IsInSoftInterrupt));

        // A pipe that is opened by name looks like a file, until a write to it ends a read, or the other way round.
        if (thread is { IsRunning: false, Waits: [.., { IsInterruptible: true, In: { File: { Pipe: { Reader: null } own, Socket: null } } waiting }] }
            && waker?.Current is { File: { Pipe: { Reader: null } other, Socket: null } } waking
            && (waiting.Kind, waking.Kind) is (CallKind.Read, CallKind.Write) or (CallKind.Write, CallKind.Read)
            && (own.Kind == Link.File || other.Kind == Link.File))
        {
            own.Join(other);
        }
    }

    public void Cloned(Moment at, int id, long flags)
    {
        var parent = Caller(at);
        var table = (flags & SharesFiles) != 0 ? parent.Descriptors : parent.Descriptors.Copy();
        table.Users += table == parent.Descriptors ? 1 : 0;
        if ((flags & GivesHandle) != 0)
            parent.Descriptors.Open(parent.Descriptors.LowestFree(), new(), closesOnExec: true);

        var child = Add(id, new((flags & IsThread) != 0 ? parent.Group : new(), table, at.Time));
        (child.Name, child.IsPinned, child.IsOpaque) = (parent.Name, parent.IsPinned, parent.IsOpaque);
        child.Follow(parent, at.Time, "spawn", at.Time, at.Time);
        parent.Current?.Child = child;
    }

    public void Entered(Moment at, long number, Arguments arguments)
    {
        var thread = Caller(at);
        (thread.Current, thread.LastCallStart) = (!thread.IsOpaque && SystemCalls.Find(number) is { } call ? new(call, at.Time, arguments) : null, at.Time);
        if (thread.Current is not null)
            FileCalls.Begin(thread, thread.Current);
    }

    public void Returned(Moment at, long number, long result)
    {
        // A 32-bit program has other numbers for its calls, and so for the end of the exec that starts it.
        var thread = Caller(at);
        if (SystemCalls.Find(number) is { Kind: CallKind.Execute } && result == 0)
            Executed(thread, at.Time);
        else if (thread.Current is { Kind: CallKind.Execute } && result == 0)
            thread.IsOpaque = true;
        else if (thread.Current is { } call && call.Call.Number == number && (call.Result = result) >= 0)
            Finish(thread, call, result, at.Time);
        thread.Current = null;
    }

    public void End(long time)
    {
        foreach (var (id, thread) in _alive.ToList())
        {
            if (thread.IsRunning)
                thread.Leave(time);
            Survivors.Add(thread);
            Bury(id, thread.LastSeen);
        }
    }

    private static void Executed(RecordedThread thread, long now)
    {
        if (thread.Descriptors.Users > 1)
            (thread.Descriptors.Users, thread.Descriptors) = (thread.Descriptors.Users - 1, thread.Descriptors.Copy());
        thread.Descriptors.ClosedOnExec().ForEach(number => thread.Descriptors.Close(number, thread, now));
        thread.IsOpaque = false;
    }

    // The parent follows the child's first thread and the one that ended last, whether or not it had to wait for them.
    private static void Reap(RecordedThread parent, ThreadGroup child, Invocation call, long now)
    {
        if ((call[2] & DoesNotWait) != 0)
            parent.LuckyPolls.Add(call.Start);
        foreach (var thread in new[] { child.Threads.MaxBy(thread => thread.LastSeen)!, child.Threads[0] }.Distinct())
        {
            parent.Follow(thread, thread.IsRunning ? now : thread.LastSeen, "exit", call.Covered, now);
            call.Covered = now;
        }
    }

    private void Finish(RecordedThread thread, Invocation call, long result, long now)
    {
        if (call is { Child: { } child } && child.Group != thread.Group)
            thread.Group.Children[result] = child.Group;
        else if (call.Kind == CallKind.WaitForChild && thread.Group.Children.TryGetValue(result, out var ended))
            Reap(thread, ended, call, now);
        else if (call.Kind == CallKind.WaitForChild)
            thread.HasPolled = result == 0;
        else if (call.Kind == CallKind.SetAffinity)
            thread.IsPinned |= call[0] == 0;
        else
            _files.Finish(thread, call, result, now);
    }

    // Only the command's threads make calls that are recorded. One that is new is the command itself, or its start was lost.
    private RecordedThread Caller(Moment at)
    {
        if (_alive.TryGetValue(at.Thread, out var known))
            return known;

        var thread = Add(at.Thread, Threads.Count == 0 ? new(new(), _files.Inherited(), at.Time) { IsOpaque = true } : new(new(), new(), at.Time));
        thread.Runs(at);
        return thread;
    }

    private RecordedThread Add(int id, RecordedThread thread)
    {
        Threads.Add(_alive[id] = thread);
        thread.Group.Threads.Add(thread);
        return thread;
    }

    private void Bury(int id, long now)
    {
        _alive.Remove(id, out var thread);
        thread!.IsOpaque |= thread.Current is { Kind: CallKind.Execute } && !Survivors.Contains(thread);
        if (--thread.Descriptors.Users == 0)
            thread.Descriptors.Between(0, uint.MaxValue).ForEach(number => thread.Descriptors.Close(number, thread, now));
    }
}
