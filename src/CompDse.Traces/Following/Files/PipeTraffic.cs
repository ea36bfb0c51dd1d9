namespace CompDse.Traces.Following;

/// <summary>
/// Follows the reads and writes that only their system calls show: those of pipes, of files that may be pipes, and of
/// event counters.
/// </summary>
internal sealed class PipeTraffic(Machine machine, Gaps gaps)
{
    /// <summary>
    /// A pipe that is opened by name, or whose descriptor came in a message, looks like a file. It shows as a pipe when
    /// one open waits for another, when a write to it ends a read, or the other way round.
    /// </summary>
    public static void FindNamedPipe(Invocation waiting, Invocation waking)
    {
        var mayBeTwoEnds = waiting.Kind switch
        {
            CallKind.Read => waking.Kind == CallKind.Write,
            CallKind.Write => waking.Kind == CallKind.Read,
            CallKind.Open => waking.Kind == CallKind.Open,
            _ => false,
        };
        if (
            !mayBeTwoEnds
            || PossiblePipeOf(waiting) is not { } waitingPipe
            || PossiblePipeOf(waking) is not { } wakingPipe
        )
        {
            return;
        }

        if (waitingPipe.MayBeAFile)
            waitingPipe.JoinNamedPipe(wakingPipe);
        else if (wakingPipe.MayBeAFile)
            wakingPipe.JoinNamedPipe(waitingPipe);
    }

    /// <summary>Follows a read or a write that has succeeded.</summary>
    public void OnTransfer(RecordedThread thread, Invocation call, long bytes, long now)
    {
        // A descriptor that the table did not know has turned out to be open.
        var file = call.File!;
        var isNewlySeen = file is { References: 0, Pipe.Kind: Link.Unseen };
        if (isNewlySeen && call.Kind is CallKind.Read or CallKind.Write)
            thread.Descriptors.Open(call[0], file, closesOnExec: true);

        // A socket's own trace points have noted its bytes.
        if (file.Socket is not null)
            return;

        // Without those trace points, a pair of sockets is followed as two pipes.
        var direction = call.Kind == CallKind.Read ? file.Pair?.Input : file.Pair?.Output;
        if ((PipeOf(call) ?? (machine.ShowsSockets ? null : direction)) is { } pipe)
            AddPipeTransfer(pipe, thread, call, bytes, now);
        else if (call.Kind == CallKind.Read && file.Counter is { } counter)
            counter.Read(thread, call, now);
        else if (file is { SocketMade: not null, TalksToKernel: false } && bytes > 0 && machine.ShowsSockets)
            gaps.Add(Gap.OtherProtocol, thread);
    }

    /// <summary>Follows a splice, which is a read of its input and then a write to the call's file.</summary>
    public void OnSplice(RecordedThread thread, Invocation call, OpenFile input, long bytes, long now)
    {
        if ((input.Socket?.Input ?? input.Pair?.Input ?? input.PipeToRead) is { } source)
        {
            // A socket has reported its send already. The bytes that are passed on must have been read before that.
            call.NextMessageStart = Math.Max(call.Start, thread.LastResumed);
            thread.Calls.Add(new(call.Start, call.NextMessageStart, CallClass.Receive, call.Call.Name, source, bytes));
            if (bytes == 0)
                source.Root.Ended = now;
        }
        else if (input.SocketMade is not null && bytes > 0)
        {
            gaps.Add(Gap.OtherProtocol, thread);
        }

        OnTransfer(thread, call, bytes, now);
    }

    /// <summary>
    /// The link of a call's file, unless the file is a socket or leads to a peer outside the recording.
    /// </summary>
    private static Link? PossiblePipeOf(Invocation call) =>
        call.File?.Socket is null && PipeOf(call) is { Reader: null } pipe ? pipe : null;

    private static Link? PipeOf(Invocation call) =>
        call.Kind == CallKind.Read ? call.File?.PipeToRead : call.File?.Pipe;

    private static void AddPipeTransfer(Link pipe, RecordedThread thread, Invocation call, long bytes, long now)
    {
        // Only vmsplice can go either way.
        var isRead = call.Kind == CallKind.Read || (call.File!.IsReadEnd && call.Call.Name == "vmsplice");
        if (isRead)
        {
            // A read that asks for nothing has not found the end.
            var requested = call[2];
            if (bytes > 0 || requested != 0)
                thread.AddTransfer(CallClass.Receive, pipe, bytes, now);
        }
        else if (bytes > 0)
        {
            call.File!.Writers.Add(thread.Group);
            thread.AddTransfer(CallClass.Send, pipe, bytes, now);
        }
    }
}
