using System.Runtime.CompilerServices;

namespace CompDse.Recorder;

[InlineArray(6)]
internal struct Arguments
{
    private long _first;
}

/// <summary>One system call of one thread.</summary>
internal sealed class Invocation(SystemCall call, long start, Arguments arguments)
{
    private const int More = 0x8000;

    public SystemCall Call => call;

    public CallKind Kind => call.Kind;

    public long Start { get; } = start;

    /// <summary>Where the next of its messages begins, for a call may move several.</summary>
    public long Covered { get; set; } = start;

    public long? Result { get; set; }

    /// <summary>What it reads from or writes to.</summary>
    public OpenFile? File { get; set; }

    /// <summary>The last that it moved bytes on.</summary>
    public Link? Link { get; set; }

    /// <summary>The socket that its bytes have reached.</summary>
    public KernelSocket? Reached { get; set; }

    /// <summary>The copies and segments of its datagram that have reached sockets.</summary>
    public List<(KernelSocket Socket, Link Link)>? Delivered { get; set; }

    /// <summary>The number that the kernel keeps for the descriptor that this call will give.</summary>
    public int? Reserved { get; set; }

    /// <summary>What a call that clones has made.</summary>
    public RecordedThread? Child { get; set; }

    public bool ClosesOnExec => call.Mask == SystemCalls.Always || HasFlag(call.Mask);

    /// <summary>Whether it is a send with <c>MSG_MORE</c>, whose bytes wait for those of the next.</summary>
    public bool AnnouncesMore => Kind == CallKind.Write && HasFlag(More);

    public bool HasTimeout =>
        Kind is CallKind.Poll or CallKind.Sleep
        && (call.Mask < 0 ? this[call.Argument] >= 0 : arguments[call.Argument] != 0);

    /// <summary>An argument of the C type int, whose register may hold anything above that.</summary>
    public int this[int argument] => (int)arguments[argument];

    public bool HasFlag(long flag) => call.Argument >= 0 && (arguments[call.Argument] & flag) != 0;

    /// <summary>An argument that is a pointer.</summary>
    public long Address(int argument) => arguments[argument];
}
