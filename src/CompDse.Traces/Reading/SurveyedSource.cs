namespace CompDse.Traces;

/// <summary>
/// What <c>compdse inspect</c> lists of a host in a mode, or of one file or CTF session that was inspected by itself.
/// </summary>
/// <param name="Mode">The mode, or null outside a folder of traces.</param>
/// <param name="Host">The host, or null if it is not known.</param>
/// <param name="Source">The file or folder of its events.</param>
/// <param name="Events">How many events that file or folder has.</param>
/// <param name="Span">The time that the events cover, on the clock of the source or the mode.</param>
/// <param name="Processes">The names of its processes.</param>
internal sealed record SurveyedSource(
    string? Mode,
    string? Host,
    string Source,
    long Events,
    Period Span,
    List<string> Processes
)
{
    /// <summary>The rows or events of a host's status trace. Only a host of a mode has this count.</summary>
    public long? StatusEvents { get; init; }

    /// <summary>How many events have each name, in a format that names its events.</summary>
    public SortedDictionary<string, long> EventsByName { get; init; } = [];

    /// <summary>Names as a survey lists them: sorted, and each once.</summary>
    public static List<string> Sorted(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];
}
