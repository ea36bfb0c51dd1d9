namespace CompDse.Traces.Following;

/// <summary>One system call of one thread.</summary>
internal sealed class Invocation(SystemCall call, long start, Arguments arguments)
{
    /// <summary><c>MSG_MORE</c>, a flag of a send.</summary>
    private const int MoreFollows = 0x8000;

    // These are the operations FUTEX_WAIT, FUTEX_LOCK_PI and FUTEX_LOCK_PI2, and the bits of an argument that hold one.
    private const int FutexWait = 0;
    private const int FutexLockWithInheritance = 6;
    private const int FutexLockWithInheritance2 = 13;
    private const int FutexOperationMask = 0x7f;

    /// <summary>The value of a mutex for which threads wait.</summary>
    private const int ContendedMutex = 2;

    public SystemCall Call => call;

    public CallKind Kind => call.Kind;

    public long Start { get; } = start;

    /// <summary>
    /// When the call's next message begins. A call may move several messages, which then divide its time.
    /// </summary>
    public long NextMessageStart { get; set; } = start;

    /// <summary>What the call has returned, or null while it is under way.</summary>
    public long? Result { get; set; }

    /// <summary>The file that the call works on. For a call with two files, it is the output.</summary>
    public OpenFile? File { get; set; }

    /// <summary>The last link on which the call has moved bytes.</summary>
    public Link? Link { get; set; }

    /// <summary>The socket that its bytes have reached.</summary>
    public KernelSocket? Reached { get; set; }

    /// <summary>The copies and segments of its datagram that have reached sockets.</summary>
    public List<(KernelSocket Socket, Link Link)>? Delivered { get; set; }

    /// <summary>The number that the kernel keeps for the descriptor that this call will give.</summary>
    public int? Reserved { get; set; }

    /// <summary>The thread that the call has made, if it clones.</summary>
    public RecordedThread? Child { get; set; }

    /// <summary>Whether the descriptor that the call gives is closed on exec.</summary>
    public bool ClosesOnExec => call.AlwaysClosesOnExec || HasFlag(call.CloseOnExecFlag);

    /// <summary>Whether it is a send with <c>MSG_MORE</c>, whose bytes wait for those of the next.</summary>
    public bool AnnouncesMore => Kind == CallKind.Write && HasFlag(MoreFollows);

    /// <summary>
    /// The address of the array into which <c>pipe</c> or <c>socketpair</c> puts its two descriptors.
    /// </summary>
    public long DescriptorArray => Address(Kind == CallKind.SocketPair ? 3 : 0);

    /// <summary>
    /// Whether it waits for a mutex of the C library, and not for a condition, a semaphore or a thread.
    /// </summary>
    public bool AwaitsMutex =>
        call.Name == "futex"
        && (this[1] & FutexOperationMask) switch
        {
            FutexWait => this[2] == ContendedMutex,
            FutexLockWithInheritance or FutexLockWithInheritance2 => true,
            _ => false,
        };

    /// <summary>Whether it waits for a time alone, and not for something else with a timeout.</summary>
    public bool IsSleep => Kind == CallKind.Sleep && call.Name != "futex";

    /// <summary>Whether its result says that the time ran out, so that no thread has ended its wait.</summary>
    public bool HasTimedOut => Result == -ErrorNumbers.TimedOut || (Result == 0 && (IsSleep || Kind == CallKind.Poll));

    public bool HasTimeout =>
        call switch
        {
            { TimeoutMillisecondsArgument: { } milliseconds } => this[milliseconds] >= 0,
            { TimeoutPointerArgument: { } pointer } => Address(pointer) != 0,
            _ => false,
        };

    /// <summary>
    /// An argument of the C type int, by its index. The upper half of its register may hold anything.
    /// </summary>
    public int this[int argument] => (int)arguments[argument];

    public bool HasFlag(long flag) => call.FlagsArgument is { } flags && (arguments[flags] & flag) != 0;

    /// <summary>An argument that is a pointer.</summary>
    public long Address(int argument) => arguments[argument];
}
