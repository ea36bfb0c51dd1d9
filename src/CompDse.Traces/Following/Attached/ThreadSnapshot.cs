namespace CompDse.Traces.Following;

/// <summary>What a thread that is already there is doing at one moment.</summary>
/// <param name="Id">The kernel's id of the thread.</param>
/// <param name="ProcessId">The kernel's id of its process.</param>
/// <param name="Name">Its name.</param>
/// <param name="Priority">Its priority in the kernel's numbering.</param>
internal sealed record ThreadSnapshot(int Id, int ProcessId, ThreadName Name, int? Priority)
{
    /// <summary>The core that it is on, or null if it is blocked or in the run queue.</summary>
    public int? Core { get; init; }

    public bool IsBlocked { get; init; }

    /// <inheritdoc cref="Wait.IsInterruptible"/>
    public bool IsInterruptible { get; init; }

    /// <summary>The system call that it is in, if that call is followed.</summary>
    public SystemCall? Call { get; init; }

    public Arguments Arguments { get; init; }

    /// <summary>The state in which a transcript has a thread at present.</summary>
    public static ThreadSnapshot Of(RecordedThread thread)
    {
        var arguments = default(Arguments);
        for (var index = 0; index < Arguments.Count; index++)
            arguments[index] = thread.CurrentCall?.Address(index) ?? 0;

        var wait = thread.Waits is [.., { HasEnded: false, Wake: null } last] ? last : null;
        return new(thread.Id, thread.Group.Id, thread.Name, thread.Priority)
        {
            Core = thread.IsRunning ? thread.Core : null,
            IsBlocked = wait is not null,
            IsInterruptible = wait?.IsInterruptible ?? false,
            Call = thread.CurrentCall?.Call,
            Arguments = arguments,
        };
    }
}
