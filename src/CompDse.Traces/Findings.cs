namespace CompDse.Traces;

/// <summary>What is wrong with a trace but does not stop its derivation. Repeats of one kind in one file are counted, not listed.</summary>
internal sealed class Findings
{
    private readonly OrderedDictionary<(ErrorCode Code, string? File, string Remedy), (Problem First, long Count)> _found = [];

    public IEnumerable<Problem> Warnings => _found.Select(entry => entry.Value.First with
    {
        Message = $"{entry.Value.First.Message}{(entry.Value.Count > 1 ? $" ({entry.Value.Count} such cases in all)" : "")}. {entry.Key.Remedy}",
    });

    /// <param name="code">The kind of finding.</param>
    /// <param name="location">Where it is.</param>
    /// <param name="cause">A clause about this one case.</param>
    /// <param name="remedy">Sentences that are the same for all such cases: what was done about it, and what the user can do.</param>
    public void Add(ErrorCode code, Location location, string cause, string remedy)
    {
        var key = (code, location.File, remedy);
        _found[key] = _found.TryGetValue(key, out var known) ? (known.First, known.Count + 1) : (new(code, cause, location), 1);
    }
}
