namespace CompDse.Traces;

/// <summary>
/// What is wrong with a trace but does not stop its derivation. Repeats of one kind in one file are counted, not
/// listed.
/// </summary>
internal sealed class Findings
{
    private readonly OrderedDictionary<Kind, Entry> _entries = [];
    private readonly HashSet<string> _refutedSuspicions = [];

    /// <summary>One warning for each kind of finding, with the number of its cases, in the order found.</summary>
    public IEnumerable<(Problem Warning, long Count)> Counted
    {
        get
        {
            foreach (var (kind, entry) in _entries)
            {
                var isRefuted = kind.Suspicion is not null && _refutedSuspicions.Contains(kind.Suspicion);
                if (isRefuted)
                    continue;

                var warning = new Problem(kind.Code, entry.MessageFor(entry.Count), entry.FirstLocation);
                yield return (warning, entry.Count);
            }
        }
    }

    public IEnumerable<Problem> Warnings => Counted.Select(finding => finding.Warning);

    /// <summary>Notes one case. The warning has the location and the cause of the first case of its kind.</summary>
    /// <param name="code">The kind of finding.</param>
    /// <param name="location">Where it is.</param>
    /// <param name="cause">A clause about this one case.</param>
    /// <param name="remedy">
    /// Sentences that are the same for all such cases: what was done about it, and what the user can do.
    /// </param>
    public void Add(ErrorCode code, Location location, string cause, string remedy)
    {
        var kind = new Kind(code, location.File, remedy);
        AddCases(kind, location, count: 1, total => total > 1 ? $"{cause} ({total} such cases in all)" : cause);
    }

    /// <summary>Passes on a warning that was worded elsewhere, as by the recorder or an importer.</summary>
    public void AddVerbatim(Problem warning)
    {
        var kind = new Kind(warning.Code, warning.Location.File, warning.Message);
        Merge(kind, new Entry(warning.Location, _ => warning.Message, Count: 1));
    }

    /// <summary>Notes that a tracer says it has dropped events or packets.</summary>
    public void AddLoss(Location location, long count, string unit)
    {
        var remedy = $"The model lacks what those {unit}s held. Enlarge the tracer's buffers.";
        var kind = new Kind(ErrorCode.LostEvents, location.File, remedy);
        AddCases(kind, location, count, total => $"the tracer lost {Wording.Count(total, unit)}");
    }

    /// <summary>Notes lines or events that a reader has skipped.</summary>
    /// <param name="first">Where the first of them is.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="unit">What they are, in the singular.</param>
    /// <param name="reason">A clause that follows "as".</param>
    /// <param name="remedy">What the user can do.</param>
    public void AddSkipped(Location first, long count, string unit, string reason, string remedy)
    {
        var kind = new Kind(ErrorCode.SkippedInput, first.File, remedy);
        AddCases(kind, first, count, CauseFor);

        string CauseFor(long total)
        {
            var verb = total == 1 ? "was" : "were";
            return $"{Wording.Count(total, unit)} {verb} skipped, as {reason}";
        }
    }

    /// <summary>
    /// Adds a finding that holds only if no host of any mode calls <see cref="Refute"/> with the same
    /// <paramref name="suspicion"/>.
    /// </summary>
    public void AddUnlessRefuted(string suspicion, ErrorCode code, Location location, string cause, string remedy)
    {
        var kind = new Kind(code, location.File, remedy, suspicion);
        AddCases(kind, location, count: 1, _ => cause);
    }

    public void Refute(string suspicion) => _refutedSuspicions.Add(suspicion);

    /// <summary>Takes over what another thread has found, as if it had been found now.</summary>
    public void Append(Findings later)
    {
        _refutedSuspicions.UnionWith(later._refutedSuspicions);
        foreach (var (kind, entry) in later._entries)
            Merge(kind, entry);
    }

    /// <summary>
    /// Takes over the findings of a second reading of the same files, without counting any case twice.
    /// </summary>
    public void AppendUnseen(Findings second)
    {
        _refutedSuspicions.UnionWith(second._refutedSuspicions);
        foreach (var (kind, entry) in second._entries)
            _entries.TryAdd(kind, entry);
    }

    /// <summary>These findings with other spellings of the paths in their locations and messages.</summary>
    public Findings WithPaths(Func<string, string> respell)
    {
        var respelt = new Findings();
        respelt._refutedSuspicions.UnionWith(_refutedSuspicions);
        foreach (var (kind, entry) in _entries)
        {
            var location = entry.FirstLocation.WithPath(respell);
            respelt.Merge(kind, new Entry(location, total => respell(entry.MessageFor(total)), entry.Count));
        }

        return respelt;
    }

    private void AddCases(Kind kind, Location first, long count, Func<long, string> causeFor) =>
        Merge(kind, new Entry(first, total => $"{causeFor(total)}. {kind.Remedy}", count));

    private void Merge(Kind kind, Entry entry)
    {
        if (_entries.TryGetValue(kind, out var earlier))
            _entries[kind] = earlier with { Count = earlier.Count + entry.Count };
        else
            _entries[kind] = entry;
    }

    /// <summary>What two cases must have in common to be counted in one warning.</summary>
    private sealed record Kind(ErrorCode Code, string? File, string Remedy, string? Suspicion = null);

    /// <summary>The cases of one kind. The message is worded last, when their number is known.</summary>
    private sealed record Entry(Location FirstLocation, Func<long, string> MessageFor, long Count);
}
