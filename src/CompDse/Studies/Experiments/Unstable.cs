namespace CompDse;

/// <summary>
/// Stands in for every value of a point whose queueing network reaches no steady state. Any number would depend only on
/// the length of the run.
/// </summary>
internal sealed record Unstable(string Reason)
{
    /// <summary>What tables show in place of a number.</summary>
    public const string Label = "unstable";

    private const string SavedPrefix = Label + ":";

    /// <summary>The text in a checkpoint, whose fields are ASCII without blanks.</summary>
    public string Saved => SavedPrefix + Uri.EscapeDataString(Reason);

    /// <returns>Null if the checkpoint's text holds numbers.</returns>
    public static Unstable? FromSaved(string text) =>
        text.StartsWith(SavedPrefix, StringComparison.Ordinal)
            ? new(Uri.UnescapeDataString(text[SavedPrefix.Length..]))
            : null;

    /// <summary>
    /// The values of an unstable point. An experiment with no other point has no result at all, so there the problem is
    /// an error.
    /// </summary>
    public static object[] ValuesOf(Experiment experiment, Problem problem) =>
        experiment.HasOnePoint
            ? throw new CompDseException(problem)
            : new Unstable(problem.Message).ForEachColumnOf(experiment);

    public object[] ForEachColumnOf(Experiment experiment) => [.. experiment.Columns.Select(_ => this)];

    public override string ToString() => Label;
}
