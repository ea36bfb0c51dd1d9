using System.Reflection;

namespace CompDse;

/// <summary>
/// Sorts exceptions at the edge of a program: those that a user can mend become one line, and defects stay exceptions.
/// </summary>
internal static class Failure
{
    public const int FailedCheckExitCode = 1;
    public const int BadInputExitCode = 2;

    public static Problem? AsProblem(Exception exception) =>
        Unwrap(exception) switch
        {
            CompDseException known => known.Problem,
            var e and (IOException or UnauthorizedAccessException) => new(
                ErrorCode.FileAccess,
                $"{e.Message.TrimEnd('.')}. Check the path, its permissions and the free disk space."
            ),
            OutOfMemoryException => new(
                ErrorCode.OutOfMemory,
                "there is not enough memory for this input. Allow more, or use a shorter one or fewer --jobs."
            ),
            _ => null,
        };

    public static Exception Unwrap(Exception exception) =>
        exception is TargetInvocationException or TypeInitializationException && exception.InnerException is { } inner
            ? Unwrap(inner)
            : exception;

    /// <summary>Runs a program's body and gives its exit code.</summary>
    public static int Guard(TextWriter errors, Func<int> body)
    {
        try
        {
            return body();
        }
        catch (Exception e) when (AsProblem(e) is { } problem)
        {
            errors.WriteLine(problem.AsError());
            return BadInputExitCode;
        }
    }
}
