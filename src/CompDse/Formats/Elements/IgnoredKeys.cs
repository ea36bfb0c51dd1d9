namespace CompDse;

/// <summary>Counts the values of a file whose keys its reader does not know.</summary>
internal sealed class IgnoredKeys
{
    private const int MostListed = 20;

    private readonly OrderedDictionary<string, Occurrences> _listed = [];
    private Occurrences? _others;

    /// <summary>Notes each value of the element that has none of the known keys.</summary>
    public void Add(Element element, ReadOnlySpan<string> known)
    {
        foreach (var value in element.Values)
        {
            if (known.Contains(value.Key, StringComparer.OrdinalIgnoreCase))
                continue;

            if (_listed.TryGetValue(value.Key, out var occurrences))
            {
                occurrences.Count++;
            }
            else if (_listed.Count < MostListed)
            {
                _listed[value.Key] = new(element.LocationOf(value.Key), string.Join(", ", known)) { Count = 1 };
            }
            else
            {
                _others ??= new(element.LocationOf(value.Key), "");
                _others.Count++;
            }
        }
    }

    /// <summary>Gives one warning for each key, at the line on which it first stands.</summary>
    public void Report(Action<Problem> warn)
    {
        foreach (var (key, found) in _listed)
        {
            var places = Wording.Count(found.Count, "place");
            warn(
                new(
                    ErrorCode.SkippedInput,
                    $"'{key}' means nothing to CompDse, and is ignored in {places}. Here it knows {found.KnownKeys}.",
                    found.First
                )
            );
        }

        if (_others is not null)
        {
            warn(
                new(
                    ErrorCode.SkippedInput,
                    $"further unknown keys are ignored in {Wording.Count(_others.Count, "place")}. Remove them.",
                    _others.First
                )
            );
        }
    }

    private sealed record Occurrences(Location First, string KnownKeys)
    {
        public long Count { get; set; }
    }
}
