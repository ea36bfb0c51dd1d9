namespace CompDse.Search;

/// <summary>Comparing points by several objectives, of each of which less is better.</summary>
internal static class Pareto
{
    /// <summary>Whether <paramref name="a"/> is nowhere worse.</summary>
    public static bool Covers(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (var at = 0; at < a.Length; at++)
        {
            if (a[at] > b[at])
                return false;
        }

        return true;
    }

    /// <summary>The candidates in fronts, best first. A smaller violation beats any objectives.</summary>
    public static List<List<Candidate>> Fronts(IEnumerable<Candidate> candidates)
    {
        // In this order a candidate can be beaten only by those that are placed already.
        var fronts = new List<List<Candidate>>();
        foreach (var next in candidates.Order(Candidate.BestFirst))
        {
            var rank = fronts.FindIndex(front => front.FindLastIndex(known => Beats(known, next)) < 0);
            if (rank < 0)
                fronts.Add([]);
            fronts[rank < 0 ? ^1 : rank].Add(next);
        }

        return fronts;
    }

    /// <summary>A front with the candidates that have the most room around them first.</summary>
    public static IEnumerable<Candidate> ByRoom(List<Candidate> front)
    {
        var room = new double[front.Count];
        for (var objective = 0; objective < front[0].Objectives.Length; objective++)
        {
            var sorted = front.Select((candidate, at) => (Value: candidate.Objectives[objective], At: at)).Order().ToList();
            var range = sorted[^1].Value - sorted[0].Value;
            for (var at = 0; at < sorted.Count && range > 0; at++)
                room[sorted[at].At] += at == 0 || at == sorted.Count - 1 ? double.PositiveInfinity : (sorted[at + 1].Value - sorted[at - 1].Value) / range;
        }

        return front.Index().OrderByDescending(candidate => room[candidate.Index]).Select(candidate => candidate.Item);
    }

    private static bool Beats(Candidate a, Candidate b) => a.Violation != b.Violation
        ? a.Violation < b.Violation
        : Covers(a.Objectives.AsSpan(), b.Objectives.AsSpan()) && !Covers(b.Objectives.AsSpan(), a.Objectives.AsSpan());
}
