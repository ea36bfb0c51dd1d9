namespace CompDse.Traces;

/// <summary>
/// What is wrong with a trace but does not stop its derivation. Repeats of one kind in one file are counted, not
/// listed.
/// </summary>
internal sealed class Findings
{
    private readonly OrderedDictionary<Kind, Entry> _found = [];
    private readonly HashSet<string> _refuted = [];

    public IEnumerable<(Problem Warning, long Count)> Counted =>
        from found in _found
        where found.Key.Suspicion is null || !_refuted.Contains(found.Key.Suspicion)
        let message = found.Value.Message(found.Value.Count)
        select (new Problem(found.Key.Code, message, found.Value.First), found.Value.Count);

    public IEnumerable<Problem> Warnings => Counted.Select(found => found.Warning);

    /// <param name="code">The kind of finding.</param>
    /// <param name="location">Where it is.</param>
    /// <param name="cause">A clause about this one case.</param>
    /// <param name="remedy">
    /// Sentences that are the same for all such cases: what was done about it, and what the user can do.
    /// </param>
    public void Add(ErrorCode code, Location location, string cause, string remedy) =>
        Add(
            new(code, location.File, remedy),
            location,
            count => count > 1 ? $"{cause} ({count} such cases in all)" : cause,
            count: 1
        );

    /// <summary>Passes on a warning that was worded when the trace was recorded.</summary>
    public void Repeat(Problem warning) =>
        Add(new(warning.Code, warning.Location.File, warning.Message), new(warning.Location, _ => warning.Message, 1));

    /// <summary>Notes that a tracer says it has dropped events or packets.</summary>
    public void Lost(Location location, long count, string unit) =>
        Add(
            new(
                ErrorCode.LostEvents,
                location.File,
                $"The model lacks what those {unit}s held. Enlarge the tracer's buffers."
            ),
            location,
            all => $"the tracer lost {Wording.Count(all, unit)}",
            count
        );

    /// <summary>Notes lines or events that a reader has passed over.</summary>
    /// <param name="first">Where the first of them is.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="unit">What they are, in the singular.</param>
    /// <param name="reason">A clause that follows "as".</param>
    /// <param name="remedy">What the user can do.</param>
    public void Skipped(Location first, long count, string unit, string reason, string remedy) =>
        Add(
            new(ErrorCode.SkippedInput, first.File, remedy),
            first,
            all => $"{Wording.Count(all, unit)} {(all == 1 ? "was" : "were")} skipped, as {reason}",
            count
        );

    /// <summary>
    /// Adds a finding that holds only if no host of any mode calls <see cref="Refute"/> with the same
    /// <paramref name="suspicion"/>.
    /// </summary>
    public void Suspect(string suspicion, ErrorCode code, Location location, string cause, string remedy) =>
        Add(new(code, location.File, remedy, suspicion), location, _ => cause, count: 1);

    public void Refute(string suspicion) => _refuted.Add(suspicion);

    /// <summary>Takes over what another thread has found, as if it had been found now.</summary>
    public void Append(Findings later)
    {
        _refuted.UnionWith(later._refuted);
        foreach (var (kind, entry) in later._found)
            Add(kind, entry);
    }

    private void Add(Kind kind, Location first, Func<long, string> cause, long count) =>
        Add(kind, new(first, all => $"{cause(all)}. {kind.Remedy}", count));

    private void Add(Kind kind, Entry entry) =>
        _found[kind] = _found.TryGetValue(kind, out var known)
            ? known with
            {
                Count = known.Count + entry.Count,
            }
            : entry;

    private sealed record Kind(ErrorCode Code, string? File, string Remedy, string? Suspicion = null);

    private sealed record Entry(Location First, Func<long, string> Message, long Count);
}
