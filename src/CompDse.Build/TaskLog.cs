using Microsoft.Build.Utilities;

namespace CompDse.Build;

internal static class TaskLog
{
    /// <summary>Runs a task's body, and logs bad input as a build error at its file and line.</summary>
    public static bool Guard(this TaskLoggingHelper log, Action body)
    {
        try
        {
            body();
        }
        catch (Exception e) when (Failure.AsProblem(e) is { } problem)
        {
            log.LogError(null, problem.Id, null, problem.Location.File, problem.Location.Line, 0, 0, 0, "{0}", Problem.Printable(problem.Message));
        }

        return !log.HasLoggedErrors;
    }

    public static void Warn(this TaskLoggingHelper log, Problem problem) =>
        log.LogWarning(null, problem.Id, null, problem.Location.File, problem.Location.Line, 0, 0, 0, "{0}", Problem.Printable(problem.Message));
}
