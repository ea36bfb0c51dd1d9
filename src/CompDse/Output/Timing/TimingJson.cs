using System.Text.Json;

namespace CompDse;

/// <summary>Writes a design's timing as JSON. The text holds nothing of the machine or the moment.</summary>
internal sealed class TimingJson(Utf8JsonWriter json, DesignTiming timing)
{
    private readonly Design _design = timing.Design;

    public void Write()
    {
        json.WriteQuantity("duration", timing.Length);
        if (timing.Runs > 1)
            json.WriteNumber("runs", timing.Runs);
        json.WriteNumber("replications", _design.ReplicationCount);
        if (_design.IsReplicated)
            json.WriteNumber("seed", _design.RandomSeed);
        json.WriteBoolean(NoValue.UnstableLabel, timing.Instabilities.Count > 0);
        json.WriteStrings("overloads", timing.Overloads.Select(overload => overload.Problem.Message));
        json.WriteObjects("tasks", timing.Tasks, WriteTask);
        json.WriteObjects("chains", timing.Chains, WriteChain);
        json.WriteObjects("queues", timing.Queues, WriteQueue);
        json.WriteObjects("hosts", timing.Hosts, host =>
        {
            json.WriteString("name", host.Host.Name);
            WriteMeasure("load", host.Load);
            json.WriteObjects("accelerators", host.AcceleratorLoads, accelerator =>
            {
                json.WriteString("kind", accelerator.Key);
                WriteMeasure("load", accelerator.Value);
            });
        });
    }

    /// <summary>Writes what explains the worst job and the worst instance of a chain.</summary>
    public void WriteWorst() =>
        json.WriteObjects("explained", InstanceReport.WorstOf(timing), report => report.Write(json));

    private void WriteTask(TaskTiming task)
    {
        json.WriteString("name", task.Name);
        json.WriteString("host", task.Host);
        if (task.Period is { } period)
            json.WriteQuantity("period", period);
        if (task.ShortestGap is { } gap)
            json.WriteQuantity("min_gap", gap);

        json.WriteNumber("jobs", task.Responses.Count);
        WriteSeries("response", task.Responses, boundKey: "bound");
        WriteValue("deadline", task.Deadline ?? (object)NoValue.None, Dimension.Time);
        json.WriteNumber("misses", task.Misses);
        json.WriteNumber("skipped", task.Skipped);
        json.WriteString("verdict", DeadlineVerdicts.NameOf(task.Verdict));
    }

    private void WriteChain(ChainTiming chain)
    {
        json.WriteString("name", chain.Name);
        json.WriteStrings("members", chain.Path.Chain.Members);
        WriteSeries("reaction", chain.Reactions, boundKey: "reaction_bound");
        WriteSeries("age", chain.Ages, boundKey: "age_bound");
        WriteSeries("latency", chain.Latencies, boundKey: "latency_bound");
    }

    private void WriteQueue(QueueTiming queue)
    {
        json.WriteString("name", queue.Topic.Name);
        json.WriteBoolean("last_value", queue.Topic.IsLastValue);
        if (queue.Limit.IsBounded)
        {
            json.WriteNumber("capacity", queue.Limit.Capacity);
            json.WriteString("when_full", TaskWords.RulesWhenFull.WordFor(queue.Limit.WhenFull));
        }

        WriteMeasure("mean_backlog", queue.MeanBacklog);
        WriteMeasure("max_backlog", queue.MaxBacklog);
        WriteMeasure("max_backlog_bytes", queue.MaxBacklogBytes);
        WriteMeasure("drops", queue.Drops);
        WriteMeasure("messages_per_second", queue.Throughput);
    }

    private void WriteSeries(string key, BoundedSeries series, string boundKey)
    {
        WriteMeasure($"mean_{key}", series.Mean);
        WriteMeasure($"p99_{key}", series.P99);
        WriteMeasure($"max_{key}", series.Max);
        if (series.Longest is { IsCutShort: true } longest)
            json.WriteQuantity($"unfinished_{key}", longest.Time);

        if (series.Bound.Time is { } bound)
            json.WriteQuantity(boundKey, bound);
        else
            json.WriteString($"why_no_{boundKey}", series.Bound.Reason);

        if (timing.LimitOn(series) is { } limit)
        {
            json.WriteQuantity($"{key}_limit", limit.Most);
            json.WriteString($"{key}_verdict", DeadlineVerdicts.NameOf(limit.Verdict));
        }
    }

    private void WriteMeasure(string key, ReplicatedMeasure measure)
    {
        WriteValue(key, measure.Value, measure.Probe.Dimension);
        json.WriteRange(key, measure.Range);
        if (_design.IsReplicated && measure.Probe.IsMeanOfReplications)
            WriteValue($"{key}_margin", measure.Margin, measure.Probe.Dimension);
    }

    private void WriteValue(string key, object value, Dimension dimension)
    {
        if (value is NoValue)
            json.WriteNull(key + Figure.Suffix(dimension));
        else
            json.WriteQuantity(key, value);
    }
}
