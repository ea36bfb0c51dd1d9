namespace CompDse;

/// <summary>
/// Reads measures off what a run has left behind, so that they cost the kernel nothing. Its twin is <c>Monitor.cc</c>.
/// </summary>
internal readonly ref struct Measurement(
    Design design,
    Script script,
    RunState state,
    Span<ProcessEntity> processes,
    Span<ChannelEntity> channels
)
{
    private readonly Span<ProcessEntity> _processes = processes;
    private readonly Span<ChannelEntity> _channels = channels;

    /// <summary>Throws if the measure makes no sense for the design. This needs no run.</summary>
    public void Check(Probe probe)
    {
        probe.RefuseIfOfFlows(design.Declaration);
        if (
            probe.IsMargin || probe.Kind is MeasureKind.Population or MeasureKind.ResponseTime or MeasureKind.Throughput
        )
        {
            throw Invalid($"'{probe.Name}' is a measure of queueing networks", "Take one of a channel or a host.");
        }
        if (probe.Kind == MeasureKind.Utilisation)
            design.Platform.Topology.HostIndex(probe.Host!);
        if (probe.From is null)
            return;

        var count = script.MessagesOn(design.Workload.IndexOf(probe.From));
        if (probe.Kind == MeasureKind.MeanInterval && count < 2)
        {
            throw Invalid(
                $"an interval needs two messages, but '{probe.From}' has {count}",
                "Measure another channel or mode."
            );
        }
        if (
            probe.To is not null
            && script.MessagesOn(design.Workload.IndexOf(probe.To)) is var other
            && (other != count || count == 0)
        )
        {
            throw Invalid(
                $"a latency pairs messages one to one, but '{probe.From}' has {count} and '{probe.To}' has {other}",
                "Choose two channels that each carry one message for every item."
            );
        }
    }

    public Ratio Utilisation(Probe probe, long makespan)
    {
        var host = design.Platform.Topology.HostIndex(probe.Host!);
        var busy = 0.0;
        foreach (ref var process in _processes)
            busy += process.Host == host ? process.Busy : 0;
        return new(makespan == 0 ? 0 : busy / ((double)makespan * design.Platform.HostSpecs[host].Cores.Length));
    }

    public double Cost(Probe probe) => probe.Tariff!.Cost(design);

    public Energy Energy(Probe probe, long makespan)
    {
        var run = state;
        var topology = design.Platform.Topology;
        return probe.Tariff!.Energy(design, new(makespan), (host, frequency) =>
            (double)
                host
                    .Cores.Index()
                    .Where(core => core.Item == frequency)
                    .Sum(core =>
                        new Duration(
                            run.Cores[run.Hosts[topology.HostIndex(host.Name)].FirstCore + core.Index].Busy
                        ).ExactSeconds
                    )
        );
    }

    public Duration Time(Probe probe, long makespan)
    {
        if (probe.Kind == MeasureKind.Makespan)
            return new(makespan);

        var from = design.Workload.IndexOf(probe.From!);
        var count = script.MessagesOn(from);
        if (probe.Kind == MeasureKind.MeanInterval)
            return new((Departure(from, count - 1) - Departure(from, 0)) / (count - 1));

        var firstArrival = script.FirstMessage[design.Workload.IndexOf(probe.To!)];
        var sum = Int128.Zero;
        var longest = long.MinValue;
        for (var n = 0; n < count; n++)
        {
            var latency = state.ArrivalOf(firstArrival + n) - Departure(from, n);
            sum = sum + latency;
            longest = Math.Max(longest, latency);
        }

        if (longest < 0)
        {
            throw Invalid(
                $"every message on '{probe.To}' comes before its counterpart on '{probe.From}'",
                "Swap the two channels."
            );
        }
        return new(probe.Kind == MeasureKind.MaxLatency ? longest : (long)(sum / count));
    }

    public long Departure(int channel, int n)
    {
        var message = script.FirstMessage[channel] + n;
        if (_channels[channel].Hop.Next == Hop.Queued)
            return state.Queued.Departures[message];

        var time = state.ArrivalOf(message);
        for (var hop = _channels[channel].Hop; ; hop = state.Hops[hop.Next])
        {
            time -= hop.TimeFor(script.MessageBytes, message);
            if (hop.Next < 0)
                return time;
        }
    }

    private CompDseException Invalid(string cause, string remedy) =>
        new(ErrorCode.InvalidMeasure, $"{cause} in mode '{design.Mode}'. {remedy}");
}
