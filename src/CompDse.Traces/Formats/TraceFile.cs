namespace CompDse.Traces;

/// <summary>A file that holds a trace, with the readers of its format.</summary>
internal sealed record TraceFile(string Path, TraceReaders Readers)
{
    /// <summary>
    /// The formats from which users convert to such a file. Their files may lie beside it without a warning.
    /// </summary>
    public FileFormat[] ConvertedFrom { get; init; } = [];
}
