using System.Runtime.InteropServices;

namespace CompDse.Traces;

/// <summary>A system call that CompDse follows, with its numbers and what it does.</summary>
/// <param name="Name">The name in the kernel's headers.</param>
/// <param name="X64">Its number on x86-64.</param>
/// <param name="Arm64">Its number on Arm64, or -1 if it does not exist there.</param>
/// <param name="Kind">What it does.</param>
internal sealed record SystemCall(string Name, int X64, int Arm64, CallKind Kind)
{
    /// <summary>
    /// <c>O_CLOEXEC</c>, which has the same value as the flags of that name of sockets and most other calls.
    /// </summary>
    public const int CloseOnExec = 0x80000;

    /// <summary>The index of the argument that holds the call's flags, if there is one.</summary>
    public int? FlagsArgument { get; init; }

    /// <summary>The flag that closes the new descriptor on exec.</summary>
    public long CloseOnExecFlag { get; init; } = CloseOnExec;

    /// <summary>Whether the new descriptor is closed on exec whatever the flags say.</summary>
    public bool AlwaysClosesOnExec { get; init; }

    /// <summary>The index of the argument that points to a wait's timeout. A null pointer means no timeout.</summary>
    public int? TimeoutPointerArgument { get; init; }

    /// <summary>
    /// The index of the argument that holds a wait's timeout in milliseconds. A negative number means no timeout.
    /// </summary>
    public int? TimeoutMillisecondsArgument { get; init; }

    /// <summary>The call's number on this machine.</summary>
    public int Number => RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? Arm64 : X64;

    /// <summary>
    /// How much of the stack the call's return keeps, to show an argument in memory. Servers set socket options often,
    /// so that call keeps less.
    /// </summary>
    public int StackBytes =>
        Kind switch
        {
            CallKind.Pipe or CallKind.SocketPair or CallKind.WaitForChildInfo or CallKind.SetAffinity => 16_384,
            CallKind.SetSocketOption => 2048,
            _ => 0,
        };
}
