namespace CompDse.Traces;

/// <summary>A host of a mode, or one file or CTF session that was inspected by itself.</summary>
/// <param name="Mode">Null outside a folder of traces.</param>
/// <param name="Host">Null if it is not known.</param>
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
    public long? StatusEvents { get; init; }

    public SortedDictionary<string, long> EventsByName { get; init; } = [];

    public static List<string> Sorted(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];
}
