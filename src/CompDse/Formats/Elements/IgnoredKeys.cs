namespace CompDse;

/// <summary>Counts the values of a file whose keys its reader does not know, to warn of them.</summary>
internal sealed class IgnoredKeys
{
    /// <summary>The number of keys that get a warning of their own. All further keys share one warning.</summary>
    private const int MostListed = 20;

    private readonly OrderedDictionary<string, Occurrences> _listed = [];
    private Occurrences? _unlisted;

    /// <summary>Notes each value of the element that has none of the known keys.</summary>
    public void Add(Element element, ReadOnlySpan<string> known)
    {
        foreach (var value in element.Values)
        {
            if (!known.Contains(value.Key, StringComparer.OrdinalIgnoreCase))
                CounterFor(value.Key, element, known).Count++;
        }
    }

    /// <summary>Gives one warning for each key, at the line on which it first stands.</summary>
    public void Report(Action<Problem> warn)
    {
        foreach (var (key, found) in _listed)
        {
            var message =
                $"'{key}' means nothing to CompDse, and is ignored in {found.Places}. Here it knows {found.KnownKeys}.";
            warn(new Problem(ErrorCode.SkippedInput, message, found.First));
        }

        if (_unlisted is not null)
        {
            var message = $"further unknown keys are ignored in {_unlisted.Places}. Remove them.";
            warn(new Problem(ErrorCode.SkippedInput, message, _unlisted.First));
        }
    }

    private Occurrences CounterFor(string key, Element element, ReadOnlySpan<string> known)
    {
        if (_listed.TryGetValue(key, out var occurrences))
            return occurrences;

        if (_listed.Count < MostListed)
        {
            _listed[key] = new Occurrences(element.LocationOf(key), string.Join(", ", known));
            return _listed[key];
        }

        _unlisted ??= new Occurrences(element.LocationOf(key), KnownKeys: "");
        return _unlisted;
    }

    /// <summary>How often an unknown key occurs, where it first does, and which keys are known there.</summary>
    private sealed record Occurrences(Location First, string KnownKeys)
    {
        public long Count { get; set; }

        public string Places => Wording.Count(Count, "place");
    }
}
