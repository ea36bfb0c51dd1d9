using System.Runtime.InteropServices;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>What system calls do to a thread's descriptors, and the bytes that they move through pipes.</summary>
internal sealed class FileCalls(Machine machine, Gaps gaps)
{
    private const int DuplicateFrom = 0,
        SetFlags = 2,
        DuplicateClosingOnExec = 1030,
        SetPipeSize = 1031;
    private const int KeepOnExec = 0x5450,
        CloseOnExec = 0x5451,
        RangeUnshares = 2,
        RangeClosesOnExec = 4,
        UnsharesFiles = 0x400;
    private const int ShutReading = 0,
        ShutWriting = 1,
        Netlink = 16,
        TypeBits = 0xf,
        IsSemaphore = 1;
    private const int SetStatusFlags = 4,
        UnlockTerminal = 0x40045431;

    /// <summary>Beyond this many, a descriptor's number is not taken as evidence that all below it are open.</summary>
    private const int MostUnseen = 64;

    /// <summary><c>O_DIRECT</c>, which makes each write to a pipe a packet of its own.</summary>
    private static readonly int Packets =
        RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 0x10000 : 0x4000;

    private readonly SocketOptionCalls _options = new(machine.Buffers, gaps);

    public AcceptedConnections Connections { get; } = new();

    /// <summary>
    /// A pipe that is opened by name, or whose descriptor came in a message, looks like a file. It shows as a pipe when
    /// one open waits for another, when a write to it ends a read, or the other way round.
    /// </summary>
    public static void FindNamedPipe(Invocation waiting, Invocation waking)
    {
        var meet =
            (waiting.Kind, waking.Kind)
            is
                (CallKind.Read, CallKind.Write)
                or
                (CallKind.Write, CallKind.Read)
                or
                (CallKind.Open, CallKind.Open);
        if (
            !meet
            || waiting.File is not { Pipe: { Reader: null } own, Socket: null }
            || waking.File is not { Pipe: { Reader: null } other, Socket: null }
        )
        {
            return;
        }

        if (own.MayBeAFile)
            own.JoinNamedPipe(other);
        else if (other.MayBeAFile)
            other.JoinNamedPipe(own);
    }

    /// <summary>A write that would have blocked shows that its buffer was full.</summary>
    public static void Failed(Invocation call, long result)
    {
        if (result == -Libc.TryAgain && call is { Kind: CallKind.Write, File.Output: { } output })
            output.Root.FullAt.Add(call.Start);
    }

    public DescriptorTable Inherited()
    {
        var table = new DescriptorTable();
        foreach (var (number, isPipe) in machine.Inherited)
        {
            var peer = isPipe
                ? new Outsider(
                    number switch
                    {
                        0 => "stdin",
                        1 => "stdout",
                        2 => "stderr",
                        _ => $"descriptor-{number}",
                    }
                )
                : null;
            var pipe = new Link(isPipe ? Link.Pipe : Link.File, machine.Buffers.Pipe) { Reader = peer, Writer = peer };
            table.Open(number, new() { Pipe = pipe }, closesOnExec: false);
        }

        return table;
    }

    /// <summary>
    /// Closing counts from the start of its call, since a peer may notice it before the call returns.
    /// </summary>
    public void Begin(RecordedThread thread, Invocation call)
    {
        var table = thread.Descriptors;
        call.File = call.Kind switch
        {
            CallKind.Read or CallKind.Write => table[call[0]] ?? Unseen(),
            CallKind.Accept or CallKind.Connect or CallKind.Shutdown => table[call[0]],
            CallKind.Tee => table[call[1]] ?? Unseen(),
            CallKind.Splice => table[call[2]] ?? Unseen(),
            CallKind.Open => new() { Pipe = new(Link.File, machine.Buffers.Pipe) },
            _ => null,
        };
        switch (call.Kind)
        {
            case CallKind.Open or CallKind.Accept:
                call.Reserved = table.Reserve();
                break;
            case CallKind.Write:
                call.File!.Counter?.Write(thread, call.Start);
                break;
            case CallKind.Connect:
                call.File?.ConnectedBy = (thread, call.Start);
                break;
            case CallKind.Close:
                table.Close(call[0], thread, call.Start);
                break;
            case CallKind.Shutdown when call.File is { } file:
                Shut(thread, call, file);
                break;
        }
    }

    public void Finish(RecordedThread thread, Invocation call, long result, UserStack stack, long now)
    {
        if (
            (call.Kind == CallKind.Unshare && (call[0] & UnsharesFiles) != 0)
            || (call.Kind == CallKind.CloseRange && (call[2] & RangeUnshares) != 0)
        )
        {
            thread.Descriptors = thread.Descriptors.Unshare();
        }

        var table = thread.Descriptors;
        switch (call.Kind)
        {
            case CallKind.Read or CallKind.Write or CallKind.Tee or CallKind.Splice:
                Move(thread, call, result, now);
                break;
            case CallKind.Open
            or CallKind.OpenOther
            or CallKind.OpenCounter
            or CallKind.Borrow
            or CallKind.Socket
            or CallKind.Accept:
                Opened(table, (int)result, Make(thread, call, now), call.ClosesOnExec);
                break;
            case CallKind.Pipe:
                var pipe = new Link(Link.Pipe, machine.Buffers.Pipe)
                {
                    IsPrivate = true,
                    HasPackets = call.HasFlag(Packets),
                };
                OpenBoth(
                    table,
                    call,
                    call.Address(0),
                    stack,
                    new() { Pipe = pipe, IsReadEnd = true },
                    new() { Pipe = pipe }
                );
                break;
            case CallKind.SocketPair:
                var there = new Link(Link.Unix, machine.Buffers.Unix) { IsOfAPair = true };
                var back = new Link(Link.Unix, machine.Buffers.Unix) { IsOfAPair = true };
                OpenBoth(
                    table,
                    call,
                    call.Address(3),
                    stack,
                    NewSocket(call, pair: (back, there)),
                    NewSocket(call, pair: (there, back))
                );
                break;
            case CallKind.SetSocketOption:
                _options.Set(thread, call, stack);
                break;
            case CallKind.Duplicate:
                Opened(table, (int)result, FileAt(table, call[0]), closesOnExec: false);
                break;
            case CallKind.DuplicateTo when call[0] != call[1]:
                table.Close(call[1], thread, call.Start);
                table.Open(call[1], FileAt(table, call[0]), call.ClosesOnExec);
                break;
            case CallKind.FileControl:
                Control(table, call, result);
                break;
            case CallKind.DeviceControl when call[1] is KeepOnExec or CloseOnExec:
                table.Mark(call[0], call[1] == CloseOnExec);
                break;
            case CallKind.DeviceControl when call[1] == UnlockTerminal:
                gaps.Add(Gap.Terminal, thread);
                break;
            case CallKind.CloseRange when (call[2] & RangeClosesOnExec) != 0:
                table.Between(call[0], (uint)call[1]).ForEach(number => table.Mark(number, closesOnExec: true));
                break;
            case CallKind.CloseRange:
                table.Between(call[0], (uint)call[1]).ForEach(number => table.Close(number, thread, call.Start));
                break;
        }
    }

    private static void Shut(RecordedThread thread, Invocation call, OpenFile file)
    {
        if (call[1] != ShutWriting)
            file.ShutForReading = (thread, call.Start);
        if (call[1] != ShutReading && file.Output is { } link)
            thread.Move(CallClass.Send, link, 0, call.Start);
    }

    private static OpenFile NewSocket(Invocation call, (Link Input, Link Output)? pair = null) =>
        new()
        {
            SocketMade = call.Start,
            SocketType = (SocketType)(call[1] & TypeBits),
            TalksToKernel = call[0] == Netlink,
            Pair = pair,
        };

    /// <summary>
    /// A descriptor whose origin was not seen. It may have come in a message, or from a call that is not followed.
    /// </summary>
    private OpenFile Unseen() => new() { Pipe = new(Link.Unseen, machine.Buffers.Pipe) };

    // A call has succeeded with this number, so it is open even if the table does not know why.
    private OpenFile FileAt(DescriptorTable table, int number)
    {
        if (table[number] is null)
            table.Open(number, Unseen(), closesOnExec: false);
        return table[number]!;
    }

    // With several threads, a gap below a new descriptor may be one that another thread has just closed.
    private void Opened(DescriptorTable table, int number, OpenFile file, bool closesOnExec)
    {
        table.Open(number, file, closesOnExec);
        for (var unseen = 0; !table.IsShared && table.LowestFree() < number && unseen < MostUnseen; unseen++)
            table.Open(table.LowestFree(), Unseen(), closesOnExec: true);
    }

    // The kernel has written the two numbers into an array. If that is not on the stack, they are taken to be the
    // lowest that are free.
    private void OpenBoth(
        DescriptorTable table,
        Invocation call,
        long array,
        UserStack stack,
        OpenFile first,
        OpenFile second
    )
    {
        Opened(table, stack.ReadInt(array) ?? table.LowestFree(), first, call.ClosesOnExec);
        Opened(table, stack.ReadInt(array + sizeof(int)) ?? table.LowestFree(), second, call.ClosesOnExec);
    }

    private void Control(DescriptorTable table, Invocation call, long result)
    {
        if (call[1] is DuplicateFrom or DuplicateClosingOnExec)
            table.Open((int)result, FileAt(table, call[0]), call[1] == DuplicateClosingOnExec);
        else if (call[1] == SetFlags)
            table.Mark(call[0], (call[2] & 1) != 0);
        else if (call[1] == SetPipeSize && table[call[0]]?.Pipe is { } pipe)
            pipe.Root.Capacity = (int)result;
        else if (call[1] == SetStatusFlags && (call[2] & Packets) != 0)
            table[call[0]]?.Pipe?.Root.HasPackets = true;
    }

    private void Move(RecordedThread thread, Invocation call, long bytes, long now)
    {
        var file = call.File!;
        if (call.Kind == CallKind.Splice)
            TakeSpliced(thread, call, bytes, now);
        if (file is { References: 0, Pipe.Kind: Link.Unseen } && call.Kind is CallKind.Read or CallKind.Write)
            thread.Descriptors.Open(call[0], file, closesOnExec: true);

        // A socket's own trace points have noted its bytes.
        if (file.Socket is not null)
            return;

        if (file.Pipe is { } pipe)
            MoveThrough(pipe, thread, call, bytes, now);
        else if (call.Kind == CallKind.Read && file.Counter is { } counter)
            counter.Read(thread, call, now);
        else if (file is { SocketMade: not null, TalksToKernel: false } && bytes > 0 && machine.ShowsSockets)
            gaps.Add(Gap.OtherProtocol, thread);
    }

    private static void MoveThrough(Link pipe, RecordedThread thread, Invocation call, long bytes, long now)
    {
        // Only vmsplice can go either way. A read that asks for nothing has not found the end.
        var isRead = call.Kind == CallKind.Read || (call.File!.IsReadEnd && call.Call.Name == "vmsplice");
        if (isRead && (bytes > 0 || call[2] != 0))
        {
            thread.Move(CallClass.Receive, pipe, bytes, now);
        }
        else if (!isRead && bytes > 0)
        {
            call.File!.Writers.Add(thread.Group);
            thread.Move(CallClass.Send, pipe, bytes, now);
        }
    }

    // A socket has reported its send already. What is passed on must have been read before that.
    private void TakeSpliced(RecordedThread thread, Invocation call, long bytes, long now)
    {
        var input = FileAt(thread.Descriptors, call[0]);
        if ((input.Socket?.Input ?? input.Pair?.Input ?? input.Pipe) is not { } source)
        {
            if (input.SocketMade is not null && bytes > 0)
                gaps.Add(Gap.OtherProtocol, thread);
            return;
        }

        call.Covered = Math.Max(call.Start, thread.LastResumed);
        thread.Calls.Add(new(call.Start, call.Covered, CallClass.Receive, call.Call.Name, source, bytes));
        if (bytes == 0)
            source.Root.Ended = now;
    }

    private OpenFile Make(RecordedThread thread, Invocation call, long now) =>
        call.Kind switch
        {
            CallKind.Open => call.File!,
            CallKind.Borrow => Unseen(),
            CallKind.OpenCounter => new() { Counter = new(isSemaphore: call.HasFlag(IsSemaphore)) },
            CallKind.Socket => NewSocket(call),
            CallKind.Accept => Connections.Add(
                new()
                {
                    SocketMade = call.File?.SocketMade ?? 0,
                    SocketType = call.File?.SocketType ?? SocketType.Stream,
                    Options = call.File?.Options ?? new(),
                    Accepted = (thread, new(call.Start, now, CallClass.Receive, call.Call.Name, null)),
                }
            ),
            _ => new(),
        };
}
