namespace CompDse;

/// <summary>The tasks and the chains of a design's timing as CSV. A value that is missing is an empty cell.</summary>
internal static class TimingCsv
{
    public static void WriteTasks(TextWriter text, DesignTiming timing)
    {
        text.WriteLine(
            "task,host,period_s,jobs,mean_response_s,p99_response_s,max_response_s,bound_s,deadline_s,misses,skipped,verdict"
                + RangeHeaders(timing, "response")
        );
        foreach (var task in timing.Tasks)
        {
            WriteRow(
                text,
                [
                    task.Name,
                    task.Host,
                    Exact(task.Period),
                    FormattableString.Invariant($"{task.Responses.Count}"),
                    .. CellsOf(task.Responses),
                    Exact(task.Deadline),
                    FormattableString.Invariant($"{task.Misses}"),
                    FormattableString.Invariant($"{task.Skipped}"),
                    DeadlineVerdicts.NameOf(task.Verdict),
                    .. RangeCells(timing, task.Responses),
                ]
            );
        }
    }

    public static void WriteChains(TextWriter text, DesignTiming timing)
    {
        text.WriteLine(
            "chain,mean_reaction_s,p99_reaction_s,max_reaction_s,reaction_bound_s,mean_age_s,p99_age_s,max_age_s,age_bound_s,"
                + "mean_latency_s,p99_latency_s,max_latency_s,latency_bound_s"
                + RangeHeaders(timing, "reaction", "age", "latency")
        );
        foreach (var chain in timing.Chains)
        {
            WriteRow(
                text,
                [
                    chain.Name,
                    .. CellsOf(chain.Reactions),
                    .. CellsOf(chain.Ages),
                    .. CellsOf(chain.Latencies),
                    .. RangeCells(timing, chain.AllSeries),
                ]
            );
        }
    }

    private static void WriteRow(TextWriter text, string[] cells) =>
        text.WriteLine(string.Join(',', cells.Select(ResultCsv.Cell)));

    private static string[] CellsOf(BoundedSeries series) =>
        [Exact(series.Mean.Value), Exact(series.P99.Value), Exact(series.Max.Value), Exact(series.Bound.Time)];

    /// <summary>The ranges come last, so that the other columns have the same places for any number of runs.</summary>
    private static string RangeHeaders(DesignTiming timing, params string[] series)
    {
        var measures = series.SelectMany(name => new[] { $"mean_{name}", $"p99_{name}", $"max_{name}" });
        return timing.Runs > 1 ? string.Concat(measures.Select(name => $",{name}_low_s,{name}_high_s")) : "";
    }

    private static IEnumerable<string> RangeCells(DesignTiming timing, params BoundedSeries[] series)
    {
        var ranges = series.SelectMany(times => new[] { times.Mean.Range, times.P99.Range, times.Max.Range });
        return timing.Runs > 1 ? ranges.SelectMany(range => new[] { Exact(range?.Low), Exact(range?.High) }) : [];
    }

    private static string Exact(object? value) => value is Duration time ? Figure.Exact(time) : "";
}
