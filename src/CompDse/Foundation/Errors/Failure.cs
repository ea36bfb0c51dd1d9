using System.Reflection;

namespace CompDse;

/// <summary>
/// Handles the exceptions that reach a program's entry point. An exception that the user can fix is printed as a
/// one-line error. Any other exception is a defect of CompDse, and keeps its stack trace.
/// </summary>
internal static class Failure
{
    public const int FailedCheckExitCode = 1;
    public const int BadInputExitCode = 2;

    /// <summary>Returns the error to show for an exception, or null if the exception is a defect.</summary>
    public static Problem? AsProblem(Exception exception)
    {
        var cause = Unwrap(exception);
        return cause switch
        {
            CompDseException known => known.Problem,
            IOException or UnauthorizedAccessException => new Problem(
                ErrorCode.FileAccess,
                $"{cause.Message.TrimEnd('.')}. Check the path, its permissions and the free disk space."
            ),
            OutOfMemoryException => new Problem(
                ErrorCode.OutOfMemory,
                "there is not enough memory for this input. Allow more, or use a shorter one or fewer --jobs."
            ),
            _ => null,
        };
    }

    /// <summary>Removes the wrappers that reflection and static initialisers put around an exception.</summary>
    public static Exception Unwrap(Exception exception)
    {
        var isWrapper = exception is TargetInvocationException or TypeInitializationException;
        return isWrapper && exception.InnerException is { } inner ? Unwrap(inner) : exception;
    }

    /// <summary>Runs a program's body, prints an error that the user can fix, and returns the exit code.</summary>
    public static int Guard(TextWriter errors, Func<int> body)
    {
        try
        {
            return body();
        }
        catch (Exception exception) when (AsProblem(exception) is { } problem)
        {
            errors.WriteLine(problem.AsError());
            return BadInputExitCode;
        }
    }
}
