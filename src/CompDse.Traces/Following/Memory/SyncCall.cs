namespace CompDse.Traces.Following;

/// <summary>What a function of the C library does to the threads of a process.</summary>
internal enum SyncOperation : byte
{
    Lock,
    Unlock,

    /// <summary>A condition is signalled, for one waiter or for all.</summary>
    Signal,
    AwaitSignal,

    /// <summary>A semaphore is raised.</summary>
    Post,
    AwaitPost,

    /// <summary>A semaphore is lowered if it is above zero, without a wait.</summary>
    PollPost,
    AwaitBarrier,
    Join,
}

/// <summary>
/// The place in a program from which a function is called. Unoptimised C++ makes all its calls from one wrapper, so the
/// depth of the stack is part of the place.
/// </summary>
/// <param name="Caller">The address to which the function returns.</param>
/// <param name="Depth">The stack pointer within its page, which is alike in threads that run the same code.</param>
internal readonly record struct CallSite(long Caller, int Depth);

/// <summary>The start of one call of the C library.</summary>
/// <param name="Time">When the call began.</param>
/// <param name="Operation">What the call does.</param>
/// <param name="Target">
/// The address of its mutex, condition, semaphore or barrier, or the joined thread's handle.
/// </param>
/// <param name="Site">Where the program made the call.</param>
/// <param name="Count">The count of its semaphore before the call.</param>
internal readonly record struct SyncCall(
    long Time,
    SyncOperation Operation,
    long Target,
    CallSite Site = default,
    int Count = 0
);
