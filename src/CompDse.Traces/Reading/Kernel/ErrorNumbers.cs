namespace CompDse.Traces;

/// <summary>The values of <c>errno</c> that tell something of a call, which are the same on x86 and Arm.</summary>
internal static class ErrorNumbers
{
    /// <summary><c>ECHILD</c>.</summary>
    public const int NoChildren = 10;

    /// <summary><c>EAGAIN</c>.</summary>
    public const int TryAgain = 11;

    /// <summary><c>ECONNRESET</c>.</summary>
    public const int ConnectionReset = 104;

    /// <summary><c>ETIMEDOUT</c>.</summary>
    public const int TimedOut = 110;
}
