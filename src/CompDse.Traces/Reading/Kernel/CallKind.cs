namespace CompDse.Traces;

/// <summary>What a system call does, as far as a model is concerned.</summary>
internal enum CallKind
{
    Read,
    Write,

    /// <summary>The call moves bytes from its first argument to its third, both descriptors.</summary>
    Splice,

    /// <summary>The call copies bytes to the descriptor in its second argument.</summary>
    Tee,
    Poll,
    Sleep,

    /// <summary>The call gives the id of the child as its result, as <c>wait4</c> does.</summary>
    WaitForChild,

    /// <summary>The call describes the child in memory, as <c>waitid</c> does.</summary>
    WaitForChildInfo,

    /// <summary>The call gives a file, which may be a pipe with a name.</summary>
    Open,

    /// <summary>The call gives a descriptor that is neither a file nor a socket.</summary>
    OpenOther,

    /// <summary>The call gives a copy of another process's descriptor.</summary>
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

    /// <summary>The call passes data or work in a way that the recorder does not follow.</summary>
    NotFollowed,
}
