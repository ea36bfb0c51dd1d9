using CompDse.Traces.Ctf;

namespace CompDse.Traces;

/// <summary>The list of the formats in which traces are read.</summary>
internal static class TraceFormats
{
    /// <summary>
    /// Where a host has a trace twice, a file is read in preference to a session, and otherwise the earlier format is
    /// read.
    /// </summary>
    public static readonly ITraceFormat[] All = [new CsvFormat(), new KernelTextFormat(), new CtfFormat()];

    /// <summary>Gives the trace in a file with this content, or null if no format reads such a file.</summary>
    public static TraceFile? AsTraceFile(string path, FileFormat? content) =>
        content is null ? null : FirstAnswer(format => format.AsTraceFile(path, content));

    /// <inheritdoc cref="ITraceFormat.GuessContent"/>
    public static FileFormat? GuessContent(string path, ReadOptions options) =>
        FirstAnswer(format => format.GuessContent(path, options));

    /// <summary>One session for each format whose traces are trees of folders.</summary>
    public static List<ITraceSession> SessionsIn(string folder) =>
        [.. All.Select(format => format.SessionIn(folder)).OfType<ITraceSession>()];

    private static T? FirstAnswer<T>(Func<ITraceFormat, T?> ask)
        where T : class => All.Select(ask).FirstOrDefault(answer => answer is not null);
}
