namespace CompDse.Traces;

/// <summary>
/// A format in which traces come. A format whose trace is one file implements the first three members, and a format
/// whose trace is a tree of folders implements the last.
/// </summary>
internal interface ITraceFormat
{
    /// <summary>Finds the files of a host's folder that are read as this format.</summary>
    IEnumerable<TraceFile> FindFiles(FolderFiles folder) => [];

    /// <summary>Gives the trace in a file of any name, or null if the content is in another format.</summary>
    /// <param name="path">The file.</param>
    /// <param name="content">What the file's content was recognised as.</param>
    TraceFile? AsTraceFile(string path, FileFormat content) => null;

    /// <summary>
    /// Guesses what a file with unrecognised content is meant to be, by its name or by the user's own names for its
    /// columns. The guess is null if nothing points to this format.
    /// </summary>
    FileFormat? GuessContent(string path, ReadOptions options) => null;

    /// <summary>Gives the traces of this format in a folder and below it. Nothing is read yet.</summary>
    ITraceSession? SessionIn(string folder) => null;
}
