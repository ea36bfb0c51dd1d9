namespace CompDse;

/// <summary>The sentences that say how sure figures are, which tables, summaries and reports share.</summary>
internal static class RangeNotes
{
    public const string RangeHeader = "90% range";
    public const string GroupHeader = "equal";

    public const string OneRecording =
        "These figures rest on one recording, and a rerun may differ by 10% or more. "
        + "For a range, record several runs with 'compdse record --runs 5'.";

    /// <summary>
    /// Whether a design has one recording of a kind that could have several: a folder of modes and hosts.
    /// </summary>
    public static bool CouldHaveRange(Design design) =>
        design.Workload.Origin.Trace?.Outline is { } outline
        && outline.Modes[design.ModeIndex].OtherRuns.Length == 0
        && outline.Mappings.Exists(mapping => mapping.Running > 0);

    /// <summary>Whether a measure of a design has only the few digits that a recording supports.</summary>
    public static bool IsRough(Design design, Probe probe) =>
        design.IsRecorded && !probe.IsBound && probe.Kind is not (MeasureKind.Computed or MeasureKind.Cost);

    /// <summary>A simulated value of a design, with as many digits as its model supports.</summary>
    public static string Figure(Design design, object value) =>
        design.IsRecorded ? RoughFigure.Of(value) : TextTable.Figure(value);

    public static string Text(ValueRange? range) => range is null ? "" : RoughFigure.Between(range.Low, range.High);

    /// <summary>Says that what explains a point is of one run, if the point's values are of several.</summary>
    public static string? AboutExplanation(PointResult point)
    {
        if (point.Samples is null)
            return null;

        var design = point.Design;
        var run = design.Workload.Origin.Trace!.Outline.Modes[design.ModeIndex].Run;
        return $"The details are of run {run}, the typical run, and so may differ from the medians.";
    }

    /// <summary>A point's value for a sentence or a summary, with its range if it has one.</summary>
    public static string ValueWithRange(PointResult point, int column, Probe probe)
    {
        var value = point.Values[column];
        var text = IsRough(point.Design, probe) ? RoughFigure.Of(value) : TextTable.Figure(value);
        return point.RangeAt(column) is { IsWide: true } range ? $"{text} ({Text(range)})" : text;
    }

    public static string AboutMedians(IEnumerable<int> runCounts)
    {
        var counts = string.Join(" or ", runCounts.Distinct().Order());
        return $"Each prediction is the median of {counts} runs, and 90% of reruns should lie in its range.";
    }

    public static IEnumerable<string> Of(Results results)
    {
        var counts = results.Answer.Select(point => point.Samples?.Runs.Count).OfType<int>().ToList();
        if (counts.Count == 0)
            yield break;

        yield return AboutMedians(counts);
        if (results.EqualToBest is { Count: > 0 } equal)
        {
            var start = results.Start is { } point && equal.Contains(point) ? " One of them is the start." : "";
            yield return $"{Wording.Count(equal.Count, "other design is", "other designs are")} equal to the best, "
                + $"as the difference is noise.{start}";
        }
    }
}
