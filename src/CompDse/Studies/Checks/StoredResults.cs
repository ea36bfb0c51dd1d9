namespace CompDse;

/// <summary>
/// A row of values as a baseline holds it: a design point, a reception of a flow, or a series of times.
/// </summary>
/// <param name="Key">The text that tells the row from the others.</param>
/// <param name="Where">The row's name in messages.</param>
/// <param name="Values">The values by the names of their columns.</param>
internal sealed record StoredPoint(string Key, string Where, OrderedDictionary<string, object> Values)
{
    public static StoredPoint OfDesign(
        string mode,
        IReadOnlyCollection<KeyValuePair<string, string>> settings,
        OrderedDictionary<string, object> values
    )
    {
        // The order of the axes plays no part.
        var sorted = settings.Select(setting => $"{setting.Key}={setting.Value}").Order(StringComparer.Ordinal);
        return new(string.Join('\n', sorted.Prepend(mode)), Wording.Settings(settings), values);
    }

    public static StoredPoint OfReception(
        string flow,
        string target,
        Duration observed,
        Duration? bound,
        Duration? deadline
    )
    {
        var values = new OrderedDictionary<string, object>
        {
            ["the observed latency"] = observed,
            ["the bound"] = (object?)bound ?? NoValue.None,
            ["the deadline"] = (object?)deadline ?? NoValue.None,
        };
        return new($"{flow}\n{target}", $"{flow}:{target}", values);
    }

    /// <summary>The row for the response time of a task, or for the reaction time or the data age of a chain.</summary>
    public static StoredPoint OfSeries(
        string name,
        Duration? mean,
        Duration? max,
        Duration? bound,
        Duration? deadline,
        long misses
    )
    {
        var values = new OrderedDictionary<string, object>
        {
            ["the mean"] = (object?)mean ?? NoValue.None,
            ["the maximum"] = (object?)max ?? NoValue.None,
            ["the bound"] = (object?)bound ?? NoValue.None,
            ["the deadline"] = (object?)deadline ?? NoValue.None,
            ["the number of misses"] = int.CreateSaturating(misses),
        };
        return new(name, $"the {name}", values);
    }
}

/// <summary>An objective of a search, by the name of its column.</summary>
internal sealed record StoredObjective(string Name, bool IsMaximised)
{
    public override string ToString() => $"{(IsMaximised ? "most" : "least")} {Name}";
}

/// <summary>The results of one job as a baseline holds them.</summary>
/// <param name="Name">The name of the experiment, or null for the results of a command line.</param>
/// <param name="Model">The fingerprint of the model.</param>
/// <param name="Objectives">The objectives of a search. Other results have none.</param>
/// <param name="Points">The rows of values.</param>
internal sealed record StoredResults(
    string? Name,
    string Model,
    List<StoredObjective> Objectives,
    List<StoredPoint> Points
);
