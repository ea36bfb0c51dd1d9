using System.Runtime.InteropServices;

namespace CompDse.Traces.Following;

/// <summary>
/// Follows what system calls do to a thread's descriptors. The first argument of most of these calls is the descriptor
/// that they work on.
/// </summary>
internal sealed class FileCalls(Machine machine, Gaps gaps)
{
    // These commands of fcntl are F_DUPFD, F_SETFD, F_SETFL, F_DUPFD_CLOEXEC and F_SETPIPE_SZ.
    private const int Duplicate = 0;
    private const int SetDescriptorFlags = 2;
    private const int SetStatusFlags = 4;
    private const int DuplicateClosingOnExec = 1030;
    private const int SetPipeSize = 1031;

    /// <summary><c>FD_CLOEXEC</c>, a descriptor's only flag.</summary>
    private const int DescriptorClosesOnExec = 1;

    // These requests of ioctl are FIONCLEX, FIOCLEX and TIOCSPTLCK.
    private const int KeepOnExec = 0x5450;
    private const int CloseOnExec = 0x5451;
    private const int UnlockTerminal = 0x40045431;

    // These flags of close_range are CLOSE_RANGE_UNSHARE and CLOSE_RANGE_CLOEXEC.
    private const int RangeUnshares = 2;
    private const int RangeClosesOnExec = 4;

    // These directions of shutdown are SHUT_RD and SHUT_WR. The third direction is both.
    private const int ShutOnlyReading = 0;
    private const int ShutOnlyWriting = 1;

    /// <summary><c>CLONE_FILES</c>, as a flag of <c>unshare</c>.</summary>
    private const int UnsharesFiles = 0x400;

    /// <summary><c>EFD_SEMAPHORE</c>, a flag of <c>eventfd</c>.</summary>
    private const int CounterIsSemaphore = 1;

    private const int NetlinkFamily = 16;

    private const int StandardStreams = 3;

    /// <summary>
    /// The bits of the second argument of <c>socket</c> that hold the type. The other bits are flags.
    /// </summary>
    private const int SocketTypeBits = 0xf;

    /// <summary>Beyond this many, a descriptor's number is not taken as evidence that all below it are open.</summary>
    private const int MostUnseen = 64;

    /// <summary><c>O_DIRECT</c>, which makes each write to a pipe a packet of its own.</summary>
    private static readonly int PacketMode =
        RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 0x10000 : 0x4000;

    private readonly SocketOptionCalls _socketOptions = new(machine.Buffers, gaps);
    private readonly PipeTraffic _pipes = new(machine, gaps);

    public AcceptedConnections Connections { get; } = new();

    /// <summary>
    /// The descriptors with which the command starts. A pipe among them leads to a peer outside the recording.
    /// </summary>
    public DescriptorTable MakeInheritedTable()
    {
        var table = new DescriptorTable();
        foreach (var (number, isPipe) in machine.Inherited)
        {
            var peer = isPipe ? new ExternalPeer(NameOfInherited(number)) : null;
            var pipe = new Link(isPipe ? Link.Pipe : Link.File, machine.Buffers.Pipe) { Reader = peer, Writer = peer };
            table.Open(number, new() { Pipe = pipe }, closesOnExec: false);
        }

        return table;
    }

    /// <summary>The descriptors of a process that was there before. It is taken to have the standard streams.</summary>
    public DescriptorTable MakeUnseenTable()
    {
        var table = new DescriptorTable();
        for (var number = 0; number < StandardStreams; number++)
            FindOrAssume(table, number);
        return table;
    }

    /// <summary>
    /// Follows the start of a call. Closing counts from there, since a peer may notice it before the call returns.
    /// </summary>
    public void Begin(RecordedThread thread, Invocation call)
    {
        var table = thread.Descriptors;
        call.File = call.Kind switch
        {
            CallKind.Read or CallKind.Write => table[call[0]] ?? UnseenFile(),
            CallKind.Accept or CallKind.Connect or CallKind.Shutdown => table[call[0]],
            CallKind.Tee => table[call[1]] ?? UnseenFile(),
            CallKind.Splice => table[call[2]] ?? UnseenFile(),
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
            case CallKind.Connect when call.File is { } file:
                file.ConnectedBy = new(thread, call.Start);
                break;
            case CallKind.Close:
                table.Close(call[0], thread, call.Start);
                break;
            case CallKind.Shutdown when call.File is { } file:
                ShutDown(thread, call, file);
                break;
        }
    }

    /// <summary>Follows the end of a call that has succeeded.</summary>
    public void Finish(RecordedThread thread, Invocation call, long result, UserStack stack, long now)
    {
        var table = thread.Descriptors;
        switch (call.Kind)
        {
            case CallKind.Read or CallKind.Write or CallKind.Tee:
                _pipes.OnTransfer(thread, call, bytes: result, now);
                break;
            case CallKind.Splice:
                _pipes.OnSplice(thread, call, input: FindOrAssume(table, call[0]), bytes: result, now);
                break;
            case CallKind.Open or CallKind.OpenOther or CallKind.OpenCounter or CallKind.Borrow:
            case CallKind.Socket or CallKind.Accept:
                OpenLowest(table, (int)result, MakeFile(thread, call, now), call.ClosesOnExec);
                break;
            case CallKind.Pipe:
                OpenPipe(table, call, stack);
                break;
            case CallKind.SocketPair:
                OpenSocketPair(table, call, stack);
                break;
            case CallKind.SetSocketOption:
                _socketOptions.Set(thread, call, stack);
                break;
            case CallKind.Duplicate:
                OpenLowest(table, (int)result, FindOrAssume(table, call[0]), closesOnExec: false);
                break;
            case CallKind.DuplicateTo:
                DuplicateTo(thread, call, original: call[0], copy: call[1]);
                break;
            case CallKind.FileControl:
                ControlFile(table, number: call[0], command: call[1], argument: call[2], (int)result);
                break;
            case CallKind.DeviceControl:
                ControlDevice(thread, number: call[0], request: call[1]);
                break;
            case CallKind.CloseRange:
                CloseRange(thread, first: call[0], last: (uint)call[1], flags: call[2], call.Start);
                break;
            case CallKind.Unshare when (call[0] & UnsharesFiles) != 0:
                thread.Descriptors = table.Unshare();
                break;
        }
    }

    public static string NameOfInherited(int number) =>
        number switch
        {
            0 => "stdin",
            1 => "stdout",
            2 => "stderr",
            _ => $"descriptor-{number}",
        };

    private static void ShutDown(RecordedThread thread, Invocation call, OpenFile file)
    {
        var direction = call[1];
        if (direction != ShutOnlyWriting)
            file.ShutForReading = new(thread, call.Start);
        if (direction != ShutOnlyReading && file.Output is { } output)
            thread.AddTransfer(CallClass.Send, output, bytes: 0, call.Start);
    }

    private static void CloseRange(RecordedThread thread, int first, uint last, int flags, long time)
    {
        if ((flags & RangeUnshares) != 0)
            thread.Descriptors = thread.Descriptors.Unshare();

        foreach (var number in thread.Descriptors.Between(first, last))
        {
            if ((flags & RangeClosesOnExec) != 0)
                thread.Descriptors.SetCloseOnExec(number, closesOnExec: true);
            else
                thread.Descriptors.Close(number, thread, time);
        }
    }

    /// <summary>
    /// Makes the file of a call of <c>socket</c> or <c>socketpair</c>, whose first arguments are the family and the
    /// type.
    /// </summary>
    private static OpenFile NewSocket(Invocation call, (Link Input, Link Output)? pair = null) =>
        new()
        {
            SocketMade = call.Start,
            TalksToKernel = call[0] == NetlinkFamily,
            SocketType = (SocketType)(call[1] & SocketTypeBits),
            Pair = pair,
        };

    /// <summary>
    /// A file whose origin was not seen. It may have come in a message, or from a call that is not followed.
    /// </summary>
    private OpenFile UnseenFile() => new() { Pipe = UnseenLink(), PipeToRead = UnseenLink() };

    private Link UnseenLink() => new(Link.Unseen, machine.Buffers.Pipe);

    // A call has succeeded with this number, so it is open even if the table does not know why.
    private OpenFile FindOrAssume(DescriptorTable table, int number)
    {
        if (table[number] is null)
            table.Open(number, UnseenFile(), closesOnExec: false);
        return table[number]!;
    }

    /// <summary>
    /// Opens a descriptor to which the kernel gave the lowest free number. That shows all lower numbers to be open.
    /// </summary>
    private void OpenLowest(DescriptorTable table, int number, OpenFile file, bool closesOnExec)
    {
        table.Open(number, file, closesOnExec);

        // With several threads, a gap below a new descriptor may be one that another thread has just closed.
        if (table.IsShared)
            return;

        var assumed = 0;
        while (table.LowestFree() < number && assumed < MostUnseen)
        {
            table.Open(table.LowestFree(), UnseenFile(), closesOnExec: true);
            assumed++;
        }
    }

    private void OpenPipe(DescriptorTable table, Invocation call, UserStack stack)
    {
        var pipe = new Link(Link.Pipe, machine.Buffers.Pipe)
        {
            IsPrivate = true,
            HasPackets = call.HasFlag(PacketMode),
        };
        var readEnd = new OpenFile { Pipe = pipe, IsReadEnd = true };
        var writeEnd = new OpenFile { Pipe = pipe };
        OpenBoth(table, call, stack, readEnd, writeEnd);
    }

    private void OpenSocketPair(DescriptorTable table, Invocation call, UserStack stack)
    {
        var firstToSecond = new Link(Link.Unix, machine.Buffers.Unix) { IsOfAPair = true };
        var secondToFirst = new Link(Link.Unix, machine.Buffers.Unix) { IsOfAPair = true };
        var first = NewSocket(call, pair: (Input: secondToFirst, Output: firstToSecond));
        var second = NewSocket(call, pair: (Input: firstToSecond, Output: secondToFirst));
        OpenBoth(table, call, stack, first, second);
    }

    // The kernel has written the two numbers into an array. If that is not on the stack, they are taken to be the
    // lowest that are free.
    private void OpenBoth(DescriptorTable table, Invocation call, UserStack stack, OpenFile first, OpenFile second)
    {
        var firstNumber = stack.ReadInt(call.DescriptorArray) ?? table.LowestFree();
        OpenLowest(table, firstNumber, first, call.ClosesOnExec);

        var secondNumber = stack.ReadInt(call.DescriptorArray + sizeof(int)) ?? table.LowestFree();
        OpenLowest(table, secondNumber, second, call.ClosesOnExec);
    }

    private void DuplicateTo(RecordedThread thread, Invocation call, int original, int copy)
    {
        if (original == copy)
            return;

        var table = thread.Descriptors;
        table.Close(copy, thread, call.Start);
        table.Open(copy, FindOrAssume(table, original), call.ClosesOnExec);
    }

    private void ControlFile(DescriptorTable table, int number, int command, int argument, int result)
    {
        switch (command)
        {
            case Duplicate or DuplicateClosingOnExec:
                table.Open(result, FindOrAssume(table, number), closesOnExec: command == DuplicateClosingOnExec);
                break;
            case SetDescriptorFlags:
                table.SetCloseOnExec(number, (argument & DescriptorClosesOnExec) != 0);
                break;
            case SetPipeSize when table[number]?.Pipe is { } pipe:
                pipe.Root.Capacity = result;
                break;
            case SetStatusFlags when (argument & PacketMode) != 0 && table[number]?.Pipe is { } pipe:
                pipe.Root.HasPackets = true;
                break;
        }
    }

    private void ControlDevice(RecordedThread thread, int number, int request)
    {
        if (request is KeepOnExec or CloseOnExec)
            thread.Descriptors.SetCloseOnExec(number, closesOnExec: request == CloseOnExec);
        else if (request == UnlockTerminal)
            gaps.Add(Gap.Terminal, thread);
    }

    private OpenFile MakeFile(RecordedThread thread, Invocation call, long now) =>
        call.Kind switch
        {
            CallKind.Open => call.File!,
            CallKind.Borrow => UnseenFile(),
            CallKind.OpenCounter => new() { Counter = new(isSemaphore: call.HasFlag(CounterIsSemaphore)) },
            CallKind.Socket => NewSocket(call),
            CallKind.Accept => AcceptConnection(thread, call, now),
            _ => new(),
        };

    private OpenFile AcceptConnection(RecordedThread thread, Invocation call, long now)
    {
        var listener = call.File;
        var accept = new RecordedCall(call.Start, now, CallClass.Receive, call.Call.Name, Link: null);
        var connection = new OpenFile
        {
            SocketMade = listener?.SocketMade ?? 0,
            SocketType = listener?.SocketType ?? SocketType.Stream,
            Options = listener?.Options ?? new(),
            Accepted = (thread, accept),
        };
        Connections.Add(connection);
        return connection;
    }
}
