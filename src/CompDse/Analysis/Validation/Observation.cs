namespace CompDse;

/// <summary>What a trace shows of one mode, in the terms of a design's workload.</summary>
internal sealed class Observation
{
    private readonly Design _design;
    private readonly ModelOutline _outline;

    public Observation(Design design, Workload recorded)
    {
        var trace = recorded.Trace
            ?? throw new CompDseException(
                ErrorCode.NotValidatable,
                "the workload was written by hand, so there is no trace to compare with. Validate a derived model."
            );
        var mode = recorded.IndexOf(design.Mode);
        var script = Script.Of(design);
        var times = recorded
            .Channels.Zip(trace.MessageTimes(mode))
            .Where(channel => channel.Second.Length > 0)
            .ToDictionary();
        _design = design;
        _outline = trace.Outline;
        Duration = new(trace.Outline.Modes[mode].Duration);
        Times = [.. design.Workload.Channels.Select(channel => times.GetValueOrDefault(channel, []))];
        Processes = trace.Outline.Mappings.FindAll(entry => entry.Mode == design.Mode.Name);

        if (
            Processes.Find(entry => entry.Running > Duration.TotalPicoseconds * (double)Limits.CoresOnAHost) is { } busy
        )
        {
            throw new CompDseException(
                ErrorCode.NotValidatable,
                $"'{busy.Process}' ran far longer than its mode lasted. Restore the model, or derive it again."
            );
        }

        var modelled = design
            .Workload.Channels.Select((channel, at) => (channel, script.MessagesOn(at)))
            .ToDictionary();
        foreach (var channel in modelled.Keys.Union(times.Keys))
        {
            if (modelled.GetValueOrDefault(channel) != times.GetValueOrDefault(channel, []).Length)
            {
                throw new CompDseException(
                    ErrorCode.NotValidatable,
                    $"channel '{channel}' has {modelled.GetValueOrDefault(channel)} messages in the model, "
                        + $"but {times.GetValueOrDefault(channel, []).Length} in the traces. "
                        + "Name traces of the same run of work. If you named none, the model's .times file is damaged: derive it again."
                );
            }
        }
    }

    public Duration Duration { get; }

    /// <summary>By channel, as in <see cref="ITraceFacts.MessageTimes"/>.</summary>
    public long[][] Times { get; }

    public List<MappingEntry> Processes { get; }

    /// <summary>
    /// A trace shows when a message was taken, but not when it arrived, so a latency gets its last leg from the
    /// simulation.
    /// </summary>
    public object Measure(Probe probe, Simulator simulator)
    {
        if (probe.Kind == MeasureKind.Utilisation)
        {
            var cores = _outline.Hosts.Find(host => host.Name == probe.Host)?.CoreHertz.Length ?? 1;
            return new Ratio(
                Processes.Where(entry => entry.Host == probe.Host).Sum(entry => (double)entry.Running)
                    / Math.Max(1, Duration.TotalPicoseconds)
                    / cores
            );
        }

        var first = Times[_design.Workload.IndexOf(probe.From!)];
        if (probe.To is not { } last)
            return new Duration((first[^1] - first[0]) / (first.Length - 1));

        var latencies = Times[_design.Workload.IndexOf(last)].Zip(first, (end, start) => (decimal)end - start);
        return (probe.Kind == MeasureKind.MaxLatency ? latencies.Max() : latencies.Average()).Picoseconds
            + simulator.Read(last.MeanLatencyTo(last));
    }
}
