using CompDse.Reporting;

namespace CompDse.Traces;

/// <summary>What is wrong with a trace but does not stop its derivation. Repeats of one kind in one file are counted, not listed.</summary>
internal sealed class Findings
{
    private readonly OrderedDictionary<(ErrorCode Code, string? File, string Remedy), Entry> _found = [];

    public IEnumerable<(Problem Warning, long Count)> Counted =>
        _found.Select(
            found => (new Problem(found.Key.Code, $"{found.Value.Cause(found.Value.Count)}. {found.Key.Remedy}", found.Value.First), found.Value.Count));

    public IEnumerable<Problem> Warnings => Counted.Select(found => found.Warning);

    /// <param name="code">The kind of finding.</param>
    /// <param name="location">Where it is.</param>
    /// <param name="cause">A clause about this one case.</param>
    /// <param name="remedy">Sentences that are the same for all such cases: what was done about it, and what the user can do.</param>
    public void Add(ErrorCode code, Location location, string cause, string remedy) =>
        Add(code, remedy, new(location, count => count > 1 ? $"{cause} ({count} such cases in all)" : cause, 1));

    /// <summary>Notes that a tracer says it has dropped events or packets.</summary>
    public void Lost(Location location, long count, string unit) => Add(
        ErrorCode.LostEvents, $"The model lacks what those {unit}s held. Enlarge the tracer's buffers.", new(
            location, all => $"the tracer lost {Wording.Count(all, unit)}", count));

    /// <summary>Takes over what another thread has found, as if it had been found now.</summary>
    public void Append(Findings later)
    {
        foreach (var (key, entry) in later._found)
            Add(key.Code, key.Remedy, entry);
    }

    private void Add(ErrorCode code, string remedy, Entry entry)
    {
        var key = (code, entry.First.File, remedy);
        _found[key] = _found.TryGetValue(key, out var known) ? known with { Count = known.Count + entry.Count } : entry;
    }

    private sealed record Entry(Location First, Func<long, string> Cause, long Count);
}
