using System.Runtime.InteropServices;

namespace CompDse.Recorder;

internal enum CallKind
{
    Read,
    Write,

    /// <summary>From the first descriptor to the third.</summary>
    Splice,

    /// <summary>Copies to the second descriptor.</summary>
    Tee,
    Poll,
    Sleep,

    /// <summary>Gives the id of the child as its result, as <c>wait4</c> does.</summary>
    WaitForChild,

    /// <summary>Describes the child in memory, as <c>waitid</c> does.</summary>
    WaitForChildInfo,

    /// <summary>Gives a file, which may be a pipe with a name.</summary>
    Open,

    /// <summary>Gives a descriptor that is neither a file nor a socket.</summary>
    OpenOther,

    /// <summary>Gives a copy of another process's descriptor.</summary>
    Borrow,
    OpenCounter,
    Socket,
    SetSocketOption,
    Accept,
    Connect,
    Shutdown,
    Pipe,
    SocketPair,
    Duplicate,
    DuplicateTo,
    FileControl,
    DeviceControl,
    Close,
    CloseRange,
    Unshare,
    Clone,
    Execute,
    Exit,
    GetOwnId,
    SetAffinity,

    /// <summary>Passes data or work in a way that the recorder does not follow.</summary>
    NotFollowed,
}

/// <param name="Name">As in the kernel's headers.</param>
/// <param name="X64">Its number on x86-64.</param>
/// <param name="Arm64">Its number on Arm64, or -1.</param>
/// <param name="Kind">What it does.</param>
/// <param name="Argument">Which holds its flags, or a wait's timeout; -1 if none does.</param>
/// <param name="Mask">
/// The bits of that argument that close the new descriptor on exec; all of them if it is always closed. For a timeout,
/// the value that means none.
/// </param>
internal sealed record SystemCall(
    string Name,
    int X64,
    int Arm64,
    CallKind Kind,
    int Argument = -1,
    long Mask = SystemCalls.CloseOnExec
)
{
    public int Number => RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? Arm64 : X64;

    /// <summary>
    /// How much of the stack its return keeps, to show an argument in memory. Servers set socket options often, so
    /// those keep less.
    /// </summary>
    public int StackBytes =>
        Kind switch
        {
            CallKind.Pipe or CallKind.SocketPair or CallKind.WaitForChildInfo or CallKind.SetAffinity => 16_384,
            CallKind.SetSocketOption => 2048,
            _ => 0,
        };
}

/// <summary>The calls that move bytes, wait, or change which descriptors are open.</summary>
internal static class SystemCalls
{
    public const long CloseOnExec = 0x80000,
        Always = -1;

    private const long NoPointer = 0,
        NoMilliseconds = -1;

    public static readonly SystemCall[] All =
    [
        new("read", 0, 63, CallKind.Read),
        new("write", 1, 64, CallKind.Write),
        new("recvfrom", 45, 207, CallKind.Read),
        new("sendto", 44, 206, CallKind.Write, 3),
        new("futex", 202, 98, CallKind.Sleep, 3, NoPointer),
        new("epoll_wait", 232, -1, CallKind.Poll, 3, NoMilliseconds),
        new("epoll_pwait", 281, 22, CallKind.Poll, 3, NoMilliseconds),
        new("poll", 7, -1, CallKind.Poll, 2, NoMilliseconds),
        new("openat", 257, 56, CallKind.Open, 2),
        new("close", 3, 57, CallKind.Close),
        new("recvmsg", 47, 212, CallKind.Read),
        new("sendmsg", 46, 211, CallKind.Write, 2),
        new("readv", 19, 65, CallKind.Read),
        new("writev", 20, 66, CallKind.Write),
        new("recvmmsg", 299, 243, CallKind.Read),
        new("sendmmsg", 307, 269, CallKind.Write, 3),
        new("preadv2", 327, 286, CallKind.Read),
        new("pwritev2", 328, 287, CallKind.Write),
        new("sendfile", 40, 71, CallKind.Write),
        new("vmsplice", 278, 75, CallKind.Write),
        new("splice", 275, 76, CallKind.Splice),
        new("tee", 276, 77, CallKind.Tee),
        new("ppoll", 271, 73, CallKind.Poll, 2, NoPointer),
        new("select", 23, -1, CallKind.Poll, 4, NoPointer),
        new("pselect6", 270, 72, CallKind.Poll, 4, NoPointer),
        new("epoll_pwait2", 441, 441, CallKind.Poll, 3, NoPointer),
        new("nanosleep", 35, 101, CallKind.Sleep, 0, NoPointer),
        new("clock_nanosleep", 230, 115, CallKind.Sleep, 2, NoPointer),
        new("wait4", 61, 260, CallKind.WaitForChild),
        new("waitid", 247, 95, CallKind.WaitForChildInfo),
        new("open", 2, -1, CallKind.Open, 1),
        new("creat", 85, -1, CallKind.Open),
        new("openat2", 437, 437, CallKind.Open, Mask: Always),
        new("open_by_handle_at", 304, 265, CallKind.Open, 2),
        new("setsockopt", 54, 208, CallKind.SetSocketOption),
        new("socket", 41, 198, CallKind.Socket, 1),
        new("socketpair", 53, 199, CallKind.SocketPair, 1),
        new("accept", 43, 202, CallKind.Accept),
        new("accept4", 288, 242, CallKind.Accept, 3),
        new("connect", 42, 203, CallKind.Connect),
        new("shutdown", 48, 210, CallKind.Shutdown),
        new("pipe", 22, -1, CallKind.Pipe),
        new("pipe2", 293, 59, CallKind.Pipe, 1),
        new("dup", 32, 23, CallKind.Duplicate),
        new("dup2", 33, -1, CallKind.DuplicateTo),
        new("dup3", 292, 24, CallKind.DuplicateTo, 2),
        new("fcntl", 72, 25, CallKind.FileControl),
        new("ioctl", 16, 29, CallKind.DeviceControl),
        new("close_range", 436, 436, CallKind.CloseRange),
        new("unshare", 272, 97, CallKind.Unshare),
        new("exit_group", 231, 94, CallKind.Exit),
        new("gettid", 186, 178, CallKind.GetOwnId),
        new("set_tid_address", 218, 96, CallKind.GetOwnId),
        new("clone", 56, 220, CallKind.Clone),
        new("clone3", 435, 435, CallKind.Clone),
        new("fork", 57, -1, CallKind.Clone),
        new("vfork", 58, -1, CallKind.Clone),
        new("execve", 59, 221, CallKind.Execute),
        new("execveat", 322, 281, CallKind.Execute),
        new("sched_setaffinity", 203, 122, CallKind.SetAffinity),
        new("epoll_create", 213, -1, CallKind.OpenOther),
        new("epoll_create1", 291, 20, CallKind.OpenOther, 0),
        new("eventfd", 284, -1, CallKind.OpenCounter),
        new("eventfd2", 290, 19, CallKind.OpenCounter, 1),
        new("timerfd_create", 283, 85, CallKind.OpenOther, 1),
        new("signalfd", 282, -1, CallKind.OpenOther),
        new("signalfd4", 289, 74, CallKind.OpenOther, 3),
        new("inotify_init", 253, -1, CallKind.OpenOther),
        new("inotify_init1", 294, 26, CallKind.OpenOther, 0),
        new("memfd_create", 319, 279, CallKind.OpenOther, 1, 1),
        new("userfaultfd", 323, 282, CallKind.OpenOther, 0),
        new("perf_event_open", 298, 241, CallKind.OpenOther, 4, 8),
        new("pidfd_open", 434, 434, CallKind.OpenOther, Mask: Always),
        new("io_uring_setup", 425, 425, CallKind.OpenOther, Mask: Always),
        new("mq_open", 240, 180, CallKind.OpenOther, Mask: Always),
        new("fanotify_init", 300, 262, CallKind.OpenOther, 0, 1),
        new("pidfd_getfd", 438, 438, CallKind.Borrow, Mask: Always),
        new("io_uring_enter", 426, 426, CallKind.NotFollowed),
        new("io_submit", 209, 2, CallKind.NotFollowed),
        new("mq_timedsend", 242, 182, CallKind.NotFollowed),
        new("mq_timedreceive", 243, 183, CallKind.NotFollowed),
        new("msgsnd", 69, 189, CallKind.NotFollowed),
        new("msgrcv", 70, 188, CallKind.NotFollowed),
        new("semop", 65, 193, CallKind.NotFollowed),
        new("semtimedop", 220, 192, CallKind.NotFollowed),
    ];

    private static readonly Dictionary<long, SystemCall> ByNumber = All.Where(call => call.Number >= 0)
        .ToDictionary(call => (long)call.Number);

    public static SystemCall? Find(long number) => ByNumber.GetValueOrDefault(number);

    public static int NumberOf(string name) => All.Single(call => call.Name == name).Number;
}
