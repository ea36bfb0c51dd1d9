namespace CompDse;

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
            var sorted = front
                .Select((candidate, at) => (Value: candidate.Objectives[objective], At: at))
                .Order()
                .ToList();
            var range = sorted[^1].Value - sorted[0].Value;
            for (var at = 0; at < sorted.Count && range > 0; at++)
            {
                room[sorted[at].At] +=
                    at == 0 || at == sorted.Count - 1
                        ? double.PositiveInfinity
                        : (sorted[at + 1].Value - sorted[at - 1].Value) / range;
            }
        }

        return front.Index().OrderByDescending(candidate => room[candidate.Index]).Select(candidate => candidate.Item);
    }

    /// <summary>
    /// The best by front and by room. With thousands of objectives nearly every candidate is best in some, and so has
    /// endless room. Finding those takes no sorting, and the more objectives one leads, the earlier it comes.
    /// </summary>
    public static List<Candidate> Best(List<Candidate> candidates, int count)
    {
        var best = new List<Candidate>();
        foreach (var front in Fronts(candidates).TakeWhile(_ => best.Count < count))
        {
            var least = front[0].Objectives.ToArray();
            var leaders = new int[front[0].Objectives.Length];
            for (var at = 1; at < front.Count; at++)
                Lead(front[at].Objectives.AsSpan(), at, least, leaders);

            var leads = new int[front.Count];
            foreach (var leader in leaders)
                leads[leader]++;
            var byLeads = front.Index().OrderByDescending(each => leads[each.Index]).Select(each => each.Item);
            best.AddRange(leaders.Length >= count ? byLeads : ByRoom(front));
        }

        return best[..Math.Min(count, best.Count)];
    }

    private static void Lead(ReadOnlySpan<double> objectives, int candidate, Span<double> least, Span<int> leaders)
    {
        for (var at = 0; at < objectives.Length; at++)
        {
            if (objectives[at] < least[at])
            {
                least[at] = objectives[at];
                leaders[at] = candidate;
            }
        }
    }

    private static bool Beats(Candidate a, Candidate b) =>
        a.Violation != b.Violation
            ? a.Violation < b.Violation
            : Covers(a.Objectives.AsSpan(), b.Objectives.AsSpan())
                && !Covers(b.Objectives.AsSpan(), a.Objectives.AsSpan());
}
