using System.Text.Json;

namespace CompDse;

/// <summary>How much the report shows of one design's timing. Every schedule costs a further run.</summary>
/// <param name="Rows">The most tasks and chains with a distribution, and the most rows of a table.</param>
/// <param name="Jobs">The most tasks whose worst job has a schedule.</param>
/// <param name="ChainInstances">The most reaction times and data ages that have a schedule.</param>
/// <param name="Slices">The most slices of a schedule.</param>
internal sealed record TimingCardLimits(int Rows, int Jobs, int ChainInstances, int Slices)
{
    public static TimingCardLimits OfOneDesign { get; } = new(Rows: 500, Jobs: 10, ChainInstances: 10, Slices: 3000);

    /// <summary>The report of an experiment holds the cards of many points.</summary>
    public static TimingCardLimits OfPoint { get; } = new(Rows: 100, Jobs: 2, ChainInstances: 2, Slices: 1000);
}

/// <summary>
/// Writes what <c>timing.js</c> and <c>schedule.js</c> need to draw one design's timing. Times are in seconds.
/// </summary>
internal sealed class TimingCards(Utf8JsonWriter json, DesignTiming timing, TimingCardLimits limits)
{
    public void Write(IEnumerable<TimingTable> tables)
    {
        json.WriteString("headline", TimingNotes.Headline(timing));
        json.WriteString("tally", TimingNotes.Tally(timing));
        json.WriteStrings("alarms", TimingNotes.Alarms(timing));
        json.WriteStrings("notes", TimingNotes.Remarks(timing));
        json.WriteObjects("tables", tables, WriteTable);

        json.WriteNumber("taskCount", timing.Tasks.Count);
        json.WriteObjects("tasks", timing.MostCriticalFirst.Take(limits.Rows), task =>
        {
            WriteSeries(task.Name, task.Responses);
            WriteTime("deadline", task.Deadline);
            json.WriteString("verdict", DeadlineVerdicts.NameOf(task.Verdict));
        });
        json.WriteObjects("chains", timing.Chains.Take(limits.Rows).SelectMany(chain => chain.AllSeries), series =>
        {
            WriteSeries(series.Name, series);
            WriteTime("deadline", time: null);
        });

        var jobs = WorstInstance.OfTasks(timing).Take(limits.Jobs);
        var ofChains = WorstInstance.OfChains(timing).Take(limits.ChainInstances);
        json.WriteObjects("schedules", jobs.Concat(ofChains), WriteSchedule);
    }

    private void WriteTable(TimingTable table)
    {
        json.WriteString("title", table.Title);
        json.WriteString("remark", table.Remark);
        json.WriteObjects("columns", table.Columns, column =>
        {
            json.WriteString("header", column.Header);
            json.WriteStrings("cells", column.Cells);
        });
    }

    private void WriteSeries(string name, BoundedSeries series)
    {
        json.WriteString("name", name);
        WriteTime("mean", series.Mean.Value as Duration?);
        WriteTime("p99", series.P99.Value as Duration?);
        WriteTime("max", series.Longest?.Time);
        json.WriteBoolean("cutShort", series.Longest is { IsCutShort: true });
        WriteTime("bound", series.Bound.Time);
        json.WriteString("whyNoBound", series.Bound.Reason);

        var bars = Histogram.Of(series);
        json.WriteNumbers("barStarts", bars.Select(bar => new Duration(bar.Least).TotalSeconds));
        json.WriteNumbers("barEnds", bars.Select(bar => new Duration(bar.Most).TotalSeconds));
        json.WriteNumbers("barCounts", bars.Select(bar => (double)bar.Weight));
    }

    /// <summary>The times of a schedule count from the start of its instance.</summary>
    private void WriteSchedule(WorstInstance instance)
    {
        var (schedule, dataSteps) = instance.Record(limits.Slices);
        var start = instance.Longest.Start;
        json.WriteString("name", instance.Series.Name);
        json.WriteString("caption", TimingNotes.Describe(instance));
        json.WriteBoolean("isJob", instance.Task is not null);
        json.WriteBoolean("truncated", schedule.IsTruncated);
        WriteOffset("from", schedule.From);
        WriteOffset("to", schedule.To);
        WriteOffset("end", instance.Longest.End);
        WriteRows(instance, schedule);

        json.WriteObjects("slices", schedule.Slices, slice =>
        {
            json.WriteNumber("party", slice.Party);
            json.WriteNumber("core", slice.Processor);
            WriteOffset("start", slice.Start);
            WriteOffset("end", slice.End);
            if (slice.IsPreempted)
                json.WriteBoolean("preempted", true);
        });
        json.WriteObjects("jobs", schedule.Jobs, job =>
        {
            json.WriteNumber("party", job.Party);
            WriteOffset("release", job.Release);
            WriteOffset("end", job.End);
            WriteOffset("deadline", job.Deadline);
            if (schedule.IsLate(job))
                json.WriteBoolean("late", true);
        });
        json.WriteObjects("data", dataSteps, step =>
        {
            json.WriteNumber("party", step.Party);
            json.WriteString("event", step.Event);
            WriteOffset("time", step.Time);
        });

        void WriteOffset(string key, long? time) =>
            WriteTime(key, time is { } known ? new Duration(known - start) : null);
    }

    /// <summary>The parties are in the order of their hosts, and on a host the most urgent comes first.</summary>
    private void WriteRows(WorstInstance instance, Schedule schedule)
    {
        var design = timing.Design;
        var graph = design.TaskGraph;
        var own = instance.Parties;
        var active = schedule.Slices.Select(slice => slice.Party).Concat(schedule.Jobs.Select(job => job.Party));
        var hosts = own.Select(HostOf).Distinct().ToList();
        var parties = own.Union(active)
            .OrderBy(party => hosts.IndexOf(HostOf(party)))
            .ThenBy(party => design.SettingsOf(graph.ProcessOf(party)).Priority)
            .ThenBy(party => party);
        json.WriteObjects("parties", parties, party =>
        {
            json.WriteNumber("id", party);
            json.WriteString("name", graph.NameOf(party));
            json.WriteString("host", HostOf(party));
            json.WriteBoolean("own", own.Contains(party));
        });

        var processors = schedule.Slices.Select(slice => slice.Processor).Distinct().Order();
        json.WriteObjects("cores", processors, processor =>
        {
            json.WriteNumber("id", processor);
            json.WriteString("name", schedule.Processors[processor].Name);
            json.WriteString("host", schedule.HostNameOf(schedule.Processors[processor]));
        });

        string HostOf(int party) => design.HostNameOf(graph.ProcessOf(party))!;
    }

    private void WriteTime(string key, Duration? time)
    {
        if (time is { } known)
            json.WriteNumber(key, known.TotalSeconds);
        else
            json.WriteNull(key);
    }
}
