namespace CompDse;

/// <summary>A column of a table that is shown both in a terminal and in the report.</summary>
internal sealed record TimingColumn(string Header, List<string> Cells, bool IsText = false);

/// <summary>A table about the tasks, the chains, the queues or the hosts of a design.</summary>
/// <param name="Title">What the rows are, and in which order.</param>
/// <param name="Columns">The columns.</param>
/// <param name="Remark">A sentence if rows were left out, or else an empty text.</param>
internal sealed record TimingTable(string Title, List<TimingColumn> Columns, string Remark)
{
    public override string ToString()
    {
        var table = new TextTable();
        foreach (var column in Columns)
        {
            table = column.IsText
                ? table.Text(column.Header, column.Cells)
                : table.Figures(column.Header, column.Cells);
        }

        return Remark == "" ? $"{table}" : $"{table}{Remark}{Environment.NewLine}";
    }
}

/// <summary>Makes the tables of a design's timing, rounded for reading.</summary>
/// <param name="timing">The results.</param>
/// <param name="mostRows">The most tasks, chains, queues or hosts in a table.</param>
internal sealed class TimingTables(DesignTiming timing, int mostRows)
{
    /// <summary>The tables that have any rows.</summary>
    public IEnumerable<TimingTable> All() =>
        new[] { Tasks(), Chains(), Queues(), Hosts(), Accelerators() }.Where(table => table.Columns[0].Cells.Count > 0);

    public TimingTable Chains()
    {
        string[] kinds = ["reaction", "data age", "latency"];
        var chains = timing.Chains.Take(mostRows).ToList();
        var series = chains.SelectMany(chain => chain.AllSeries).ToList();
        List<TimingColumn> columns =
        [
            Text("chain", chains.SelectMany(chain => kinds.Select(_ => chain.Name))),
            Text("time", chains.SelectMany(_ => kinds)),
            .. ColumnsOf(series),
        ];
        if (timing.ChainLimits.Count > 0)
        {
            var limits = series.ConvertAll(timing.LimitOn);
            columns.Add(new("limit", limits.ConvertAll(limit => $"{limit?.Most}")));
            columns.Add(
                Text("verdict", limits.Select(limit => limit is null ? "" : DeadlineVerdicts.NameOf(limit.Verdict)))
            );
        }

        return new("Chains", columns, RemarkOn(timing.Chains.Count, "first"));
    }

    private static TimingColumn Text(string header, IEnumerable<string> cells) => new(header, [.. cells], IsText: true);

    private static IEnumerable<TimingColumn> Ranges(IEnumerable<ReplicatedMeasure> measures)
    {
        var ranges = measures.Select(measure => measure.Range).ToList();
        return ranges.Exists(range => range is { IsWide: true })
            ? [new(RangeNotes.RangeHeader, ranges.ConvertAll(RangeNotes.Text))]
            : [];
    }

    private static TimingColumn Counts(string header, IEnumerable<long> counts) =>
        new(header, [.. counts.Select(Wording.Number)]);

    private static long Whole(ReplicatedMeasure measure) => (long)Figure.Number(measure.Value);

    private TimingTable Tasks()
    {
        var tasks = timing.MostCriticalFirst.Take(mostRows).ToList();
        List<TimingColumn> columns =
        [
            Text("task", tasks.Select(task => task.Name)),
            Text("host", tasks.Select(task => task.Host)),
            new("period", tasks.ConvertAll(TimingNotes.Period)),
            Counts("jobs", tasks.Select(task => task.Responses.Count)),
            .. ColumnsOf(tasks.ConvertAll(task => task.Responses)),
            new("deadline", tasks.ConvertAll(task => $"{task.Deadline}")),
            new("misses", tasks.ConvertAll(task => task.Deadline is null ? "" : Wording.Number(task.Misses))),
        ];
        if (tasks.Exists(task => task.Skipped > 0))
            columns.Add(Counts("skipped", tasks.Select(task => task.Skipped)));
        columns.Add(Text("verdict", tasks.Select(task => DeadlineVerdicts.NameOf(task.Verdict))));
        return new("Tasks, the most critical first", columns, RemarkOn(timing.Tasks.Count, "most critical"));
    }

    private TimingTable Queues()
    {
        var queues = timing.Queues.OrderByDescending(queue => Whole(queue.MaxBacklog)).Take(mostRows).ToList();
        List<TimingColumn> columns =
        [
            Text("queue", queues.Select(queue => queue.Topic.Name)),
            Text("capacity", queues.Select(TimingNotes.Capacity)),
            .. WithMargin("mean backlog", queues.ConvertAll(queue => queue.MeanBacklog)),
            Counts("max backlog", queues.Select(queue => Whole(queue.MaxBacklog))),
            Counts("max bytes", queues.Select(queue => Whole(queue.MaxBacklogBytes))),
            Counts("drops", queues.Select(queue => Whole(queue.Drops))),
            .. WithMargin("messages/s", queues.ConvertAll(queue => queue.Throughput)),
        ];
        return new("Queues, the fullest first", columns, RemarkOn(timing.Queues.Count, "fullest"));
    }

    private TimingTable Hosts()
    {
        var hosts = timing.Hosts.OrderByDescending(host => Figure.Number(host.Load.Value)).Take(mostRows).ToList();
        List<TimingColumn> columns =
        [
            Text("host", hosts.Select(host => host.Host.Name)),
            Text("cores", hosts.Select(host => host.Host.DescribeCores())),
            Text("scheduler", hosts.Select(host => SchedulerDefinition.Of(host.Host.Scheduler.Spec.Kind).Name)),
            .. WithMargin("load", hosts.ConvertAll(host => host.Load)),
        ];
        return new("Hosts, the busiest first", columns, RemarkOn(timing.Hosts.Count, "busiest"));
    }

    private TimingTable Accelerators()
    {
        var all = timing
            .Hosts.SelectMany(host =>
                host.AcceleratorLoads.Select(entry => (Host: host.Host.Name, Kind: entry.Key, Load: entry.Value))
            )
            .ToList();
        var shown = all.OrderByDescending(accelerator => Figure.Number(accelerator.Load.Value)).Take(mostRows).ToList();
        List<TimingColumn> columns =
        [
            Text("accelerator", shown.Select(accelerator => accelerator.Kind)),
            Text("host", shown.Select(accelerator => accelerator.Host)),
            .. WithMargin("load", shown.ConvertAll(accelerator => accelerator.Load)),
        ];
        return new("Accelerators, the busiest first", columns, RemarkOn(all.Count, "busiest"));
    }

    private IEnumerable<TimingColumn> ColumnsOf(List<BoundedSeries> series) =>
        [
            .. WithMargin("mean", series.ConvertAll(times => times.Mean)),
            Figures("p99", series.Select(times => times.P99.Value)),
            new("max", series.ConvertAll(times => TimingNotes.Longest(times, timing))),
            .. Ranges(series.Select(times => times.Max)),
            new("bound", series.ConvertAll(times => TextTable.Figure(times.Bound.AsValue()))),
        ];

    private IEnumerable<TimingColumn> WithMargin(string header, List<ReplicatedMeasure> measures)
    {
        yield return Figures(header, measures.Select(measure => measure.Value));
        if (timing.Design.IsReplicated)
            yield return Figures("+/-", measures.Select(measure => measure.Margin));
        foreach (var column in Ranges(measures))
            yield return column;
    }

    private TimingColumn Figures(string header, IEnumerable<object> values) =>
        new(header, [.. values.Select(value => RangeNotes.Figure(timing.Design, value))]);

    private string RemarkOn(int count, string chosen) =>
        count > mostRows ? $"These are the {mostRows} {chosen} of {Wording.Number(count)}; --json gives all." : "";
}
