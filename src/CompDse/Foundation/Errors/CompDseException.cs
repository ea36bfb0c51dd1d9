namespace CompDse;

/// <summary>
/// Bad input: a trace, model, design or experiment that cannot be used. The message gives the cause and the remedy.
/// </summary>
public sealed class CompDseException : Exception
{
    internal CompDseException(ErrorCode code, string message, Location location = default)
        : this(new Problem(code, message, location)) { }

    internal CompDseException(Problem problem)
        : base(problem.Message) => Problem = problem;

    /// <summary>The stable id of this kind of error, such as <c>CDSE3005</c>.</summary>
    public string Code => Problem.Id;

    /// <summary>The file at fault, if there is one.</summary>
    public string? File => Problem.Location.File;

    /// <summary>The line at fault, counted from 1, or 0 if there is none.</summary>
    public int Line => Problem.Location.Line;

    internal Problem Problem { get; }

    /// <summary>Returns this error with the given location, unless it has a location already.</summary>
    internal CompDseException At(Location location) => File is null ? new(Problem with { Location = location }) : this;

    /// <summary>Returns this error with a prefix, such as an option's name, before its message.</summary>
    internal CompDseException Within(string context) => new(Problem with { Message = $"{context}: {Message}" });
}
