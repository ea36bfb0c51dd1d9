namespace CompDse;

/// <summary>A point on the way of a chain's data.</summary>
/// <param name="Party">The member.</param>
/// <param name="Time">The picoseconds from the start of the run.</param>
/// <param name="Event">What the member does then, as a verb with its object.</param>
internal sealed record DataStep(int Party, long Time, string Event);

/// <summary>Listens to a run, and follows the data of a chain's longest reaction time or data age.</summary>
/// <param name="path">The chain.</param>
/// <param name="longest">The time to explain.</param>
/// <param name="isReaction">Whether that time is a reaction time, and not a data age.</param>
internal sealed class DataPath(ChainPath path, LongestTime longest, bool isReaction)
{
    /// <summary>Bounds the memory for a reaction time that spans very many reads.</summary>
    private const int MostOutputs = 100_000;

    /// <summary>
    /// For the read on which some data rests and for a member, when that member first gave the data out.
    /// </summary>
    private readonly Dictionary<(long Origin, int Party), long> _firstOutputs = [];

    /// <summary>The read on which the output at the end of the time rests, if there is such an output.</summary>
    private long? _finalOrigin;

    public void Note(ChainOutput output)
    {
        // A change just after one read is seen only by a later read.
        var carriesData = isReaction ? output.Origin > longest.Start : output.Origin == longest.Start;
        if (output.Path.Chain != path.Chain || !carriesData || output.Time > longest.End)
            return;

        if (output.Party == path.Parties[^1] && output.Time == longest.End)
            _finalOrigin ??= output.Origin;
        if (_firstOutputs.Count < MostOutputs)
            _firstOutputs.TryAdd((output.Origin, output.Party), output.Time);
    }

    /// <summary>The steps, as far as the data has come in the run.</summary>
    public IEnumerable<DataStep> Steps()
    {
        var first = path.Parties[0];
        if (isReaction)
            yield return new(first, longest.Start, "reads, just before the change");

        if ((_finalOrigin ?? _firstOutputs.Keys.Min(key => (long?)key.Origin)) is not { } origin)
            yield break;

        yield return new(first, origin, isReaction ? "reads the data that first gets through" : "reads the data");
        foreach (var party in path.Parties)
        {
            if (_firstOutputs.TryGetValue((origin, party), out var time))
                yield return new(party, time, "has its first output of it");
        }

        var last = path.Parties[^1];
        if (_finalOrigin is not null && _firstOutputs.GetValueOrDefault((origin, last)) != longest.End)
            yield return new(last, longest.End, isReaction ? "has an output of it" : "has its last output of it");
    }
}
