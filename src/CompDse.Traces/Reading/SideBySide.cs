namespace CompDse.Traces;

/// <summary>
/// Runs two independent steps on two threads, with the errors that they would give one after the other.
/// </summary>
internal static class SideBySide
{
    /// <summary>
    /// Runs two actions that share nothing. If both fail, the first action's error is thrown, whichever was faster.
    /// </summary>
    public static void Run(Action first, Action second)
    {
        var secondTask = Task.Run(second);
        try
        {
            first();
        }
        finally
        {
            // Unlike Wait, WaitAny does not throw the task's error, which would hide that of the first action.
            Task.WaitAny(secondTask);
        }

        secondTask.GetAwaiter().GetResult();
    }
}
