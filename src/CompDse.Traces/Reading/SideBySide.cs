namespace CompDse.Traces;

internal static class SideBySide
{
    /// <summary>
    /// Runs two things that share nothing at once. If both fail, the first one's error is thrown, whichever was faster.
    /// </summary>
    public static void Run(Action first, Action second)
    {
        var other = Task.Run(second);
        try
        {
            first();
        }
        finally
        {
            Task.WaitAny(other);
        }

        other.GetAwaiter().GetResult();
    }
}
