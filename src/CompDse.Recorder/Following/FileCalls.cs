using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>What system calls do to a thread's descriptors, and the bytes that they move through pipes.</summary>
internal sealed class FileCalls(Machine machine)
{
    private const int DuplicateFrom = 0, SetFlags = 2, DuplicateClosingOnExec = 1030, SetPipeSize = 1031;
    private const int KeepOnExec = 0x5450, CloseOnExec = 0x5451, RangeClosesOnExec = 4, ShutReading = 0, StreamSocket = 1;

    /// <summary>Beyond this many, a descriptor's number is not taken as evidence that all below it are open.</summary>
    private const int MostUnseen = 64;

    public DescriptorTable Inherited()
    {
        var table = new DescriptorTable();
        foreach (var (number, isPipe) in machine.Inherited)
        {
            var peer = isPipe ? new Outsider(number switch { 0 => "stdin", 1 => "stdout", 2 => "stderr", _ => $"descriptor-{number}" }) : null;
            table.Open(number, new() { Pipe = new(isPipe ? "pipe" : Link.File, machine.PipeCapacity) { Reader = peer, Writer = peer } }, closesOnExec: false);
        }

        return table;
    }

    /// <summary>Closing counts from the start of its call, since a peer may notice it before the call returns.</summary>
    public static void Begin(RecordedThread thread, Invocation call)
    {
        var table = thread.Descriptors;
        call.File = call.Kind switch
        {
            CallKind.Read or CallKind.Write or CallKind.Accept or CallKind.Connect or CallKind.Shutdown => table[call[0]],
            CallKind.Tee => table[call[1]],
            CallKind.Splice => table[call[2]],
            _ => null,
        };
        switch (call.Kind)
        {
            case CallKind.Close:
                table.Close(call[0], thread, call.Start);
                break;
            case CallKind.Shutdown when call[1] != ShutReading && call.File?.Output is { } link:
                thread.Move(CallClass.Send, link, 0, call.Start);
                break;
        }
    }

    public void Finish(RecordedThread thread, Invocation call, long result, long now)
    {
        var table = thread.Descriptors;
        switch (call.Kind)
        {
            case CallKind.Read or CallKind.Write or CallKind.Tee or CallKind.Splice:
                Move(thread, call, result, now);
                break;
            case CallKind.Open or CallKind.OpenOther or CallKind.Socket or CallKind.Accept:
                Opened(table, (int)result, Make(thread, call, now), call.ClosesOnExec);
                break;
            case CallKind.Pipe:
                var pipe = new Link("pipe", machine.PipeCapacity);
                table.Open(table.LowestFree(), new() { Pipe = pipe, IsReadEnd = true }, call.ClosesOnExec);
                table.Open(table.LowestFree(), new() { Pipe = pipe }, call.ClosesOnExec);
                break;
            case CallKind.SocketPair:
                table.Open(table.LowestFree(), Make(thread, call, now), call.ClosesOnExec);
                table.Open(table.LowestFree(), Make(thread, call, now), call.ClosesOnExec);
                break;
            case CallKind.Duplicate:
                Opened(table, (int)result, table[call[0]] ?? new(), closesOnExec: false);
                break;
            case CallKind.DuplicateTo when call[0] != call[1]:
                table.Close(call[1], thread, call.Start);
                table.Open(call[1], table[call[0]] ?? new(), call.ClosesOnExec);
                break;
            case CallKind.FileControl:
                Control(table, call, result);
                break;
            case CallKind.DeviceControl when call[1] is KeepOnExec or CloseOnExec:
                table.Mark(call[0], call[1] == CloseOnExec);
                break;
            case CallKind.CloseRange when (call[2] & RangeClosesOnExec) != 0:
                table.Between(call[0], (uint)call[1]).ForEach(number => table.Mark(number, closesOnExec: true));
                break;
            case CallKind.CloseRange:
                table.Between(call[0], (uint)call[1]).ForEach(number => table.Close(number, thread, call.Start));
                break;
        }
    }

    // Descriptors also come in messages, unseen. With several threads, a gap may be one that another has just closed.
    private static void Opened(DescriptorTable table, int number, OpenFile file, bool closesOnExec)
    {
        for (var unseen = 0; table.Users == 1 && table.LowestFree() < number && unseen < MostUnseen; unseen++)
            table.Open(table.LowestFree(), new(), closesOnExec: true);
        table.Open(number, file, closesOnExec);
    }

    private static void Control(DescriptorTable table, Invocation call, long result)
    {
        if (call[1] is DuplicateFrom or DuplicateClosingOnExec)
            table.Open((int)result, table[call[0]] ?? new(), call[1] == DuplicateClosingOnExec);
        else if (call[1] == SetFlags)
            table.Mark(call[0], (call[2] & 1) != 0);
        else if (call[1] == SetPipeSize && table[call[0]]?.Pipe is { } pipe)
            pipe.Root.Capacity = (int)result;
    }

    private static void Move(RecordedThread thread, Invocation call, long bytes, long now)
    {
        if (call.Kind == CallKind.Splice && thread.Descriptors[call[0]] is { } input && (input.Socket?.Input ?? input.Pipe) is { } source)
        {
            // A socket has reported its send already. What is passed on must have been read before that.
            var taken = call.Covered = Math.Max(call.Start, thread.LastResumed);
            thread.Calls.Add(new(call.Start, taken, CallClass.Receive, call.Call.Name, source, bytes));
            source.Root.Ended = bytes == 0 ? now : source.Root.Ended;
        }

        if (call.File is null && call.Kind is CallKind.Read or CallKind.Write)
            thread.Descriptors.Open(call[0], new(), closesOnExec: true);
        if (call.File is not { Pipe: { } pipe, Socket: null } file)
            return;

        if (call.Kind == CallKind.Read || file.IsReadEnd)
        {
            // A read that asks for nothing has not found the end.
            if (bytes > 0 || call[2] != 0)
                thread.Move(CallClass.Receive, pipe, bytes, now);
        }
        else if (bytes > 0)
        {
            file.Writers.Add(thread.Group);
            thread.Move(CallClass.Send, pipe, bytes, now);
        }
    }

    private OpenFile Make(RecordedThread thread, Invocation call, long now) => call.Kind switch
    {
        CallKind.Open => new() { Pipe = new(Link.File, machine.PipeCapacity) },
        CallKind.Socket or CallKind.SocketPair => new() { SocketMade = call.Start, IsDatagram = (call[1] & 0xf) != StreamSocket },
        CallKind.Accept => new()
        {
            SocketMade = call.File?.SocketMade ?? 0,
            IsDatagram = call.File?.IsDatagram ?? false,
            Accepted = (thread, new(call.Start, now, CallClass.Receive, call.Call.Name, null)),
        },
        _ => new(),
    };
}
