namespace CompDse;

/// <summary>
/// Reads measures off what a run has left behind, so that they cost the kernel nothing. Its counterpart in C++ is
/// <c>Monitor.cc</c>.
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
        probe.RefuseIfOfAnotherKind(design.Declaration);
        var isQueueingKind = probe.Kind is MeasureKind.Population or MeasureKind.ResponseTime or MeasureKind.Throughput;
        if (isQueueingKind || (probe.IsMargin && design.Workload.TaskSet.IsEmpty))
            throw Invalid($"'{probe.Name}' is a measure of queueing networks", "Take one of a channel or a host.");

        // The lookup throws if the platform has no such host.
        if (probe.Kind == MeasureKind.Utilisation)
            design.Platform.Topology.HostIndex(probe.Subject!);

        if (probe.IsOfJobs || probe.IsOfDeadlines)
            JobMeasurement.Check(probe, design);
        else if (probe.From is not null)
            CheckMessageCounts(probe);
    }

    public Ratio Utilisation(Probe probe, long makespan)
    {
        var host = design.Platform.Topology.HostIndex(probe.Subject!);
        if (makespan == 0)
            return new(0);

        var busy = 0.0;
        foreach (ref var process in _processes)
        {
            if (process.Host == host)
                busy += process.Busy;
        }

        // The time on accelerators is part of the processes' busy time, but not of the cores'.
        var firstAccelerator = state.Hosts[host].FirstCore + design.Platform.HostSpecs[host].Cores.Length;
        for (var accelerator = firstAccelerator; accelerator < state.Hosts[host].EndCore; accelerator++)
            busy -= state.Cores[accelerator].Busy;

        var available = (double)makespan * design.Platform.HostSpecs[host].Cores.Length;
        return new(busy / available);
    }

    public double Cost(Probe probe) => probe.Tariff!.Cost(design);

    public Energy Energy(Probe probe, long makespan)
    {
        // A lambda cannot use the fields of a ref struct, so it gets copies.
        var runState = state;
        var topology = design.Platform.Topology;
        return probe.Tariff!.Energy(design, new(makespan), (host, frequency) =>
            BusySeconds(runState, topology.HostIndex(host.Name), host, frequency)
        );
    }

    /// <summary>The value of a measure whose dimension is time.</summary>
    public Duration Time(Probe probe, long makespan) =>
        probe.Kind switch
        {
            MeasureKind.Makespan => new(makespan),
            MeasureKind.MeanInterval => MeanInterval(design.Workload.IndexOf(probe.From!)),
            _ => Latency(probe),
        };

    /// <summary>When a message left, given its position among the messages of its channel.</summary>
    public long Departure(int channel, int position)
    {
        var message = script.FirstMessage[channel] + position;
        if (state.HasJobs && state.Jobs.Graph.Topics[channel].Inboxes.Count > 0)
            return state.Jobs.Queues.DepartureOf(message);

        return state.Fabric.DepartureOf(message, _channels[channel].FirstHop, state.ArrivalOf(message));
    }

    /// <summary>The seconds for which a host's cores of one frequency ran processes, added up.</summary>
    private static double BusySeconds(RunState state, int hostIndex, HostSpec host, Frequency frequency)
    {
        var firstCore = state.Hosts[hostIndex].FirstCore;
        var seconds = 0m;
        for (var core = 0; core < host.Cores.Length; core++)
        {
            if (host.Cores[core] == frequency)
                seconds += new Duration(state.Cores[firstCore + core].Busy).ExactSeconds;
        }

        return (double)seconds;
    }

    private void CheckMessageCounts(Probe probe)
    {
        var fromCount = script.MessagesOn(design.Workload.IndexOf(probe.From!));
        if (probe.Kind == MeasureKind.MeanInterval && fromCount < 2)
        {
            throw Invalid(
                $"an interval needs two messages, but '{probe.From}' has {fromCount}",
                "Measure another channel or mode."
            );
        }

        if (probe.To is null)
            return;

        var toCount = script.MessagesOn(design.Workload.IndexOf(probe.To));
        if (toCount != fromCount || fromCount == 0)
        {
            throw Invalid(
                $"a latency pairs messages one to one, but '{probe.From}' has {fromCount} "
                    + $"and '{probe.To}' has {toCount}",
                "Choose two channels that each carry one message for every item."
            );
        }
    }

    private Duration MeanInterval(int channel)
    {
        var intervalCount = script.MessagesOn(channel) - 1;
        var firstToLast = Departure(channel, intervalCount) - Departure(channel, 0);
        return new(firstToLast / intervalCount);
    }

    /// <summary>
    /// The mean or longest time from the n-th departure on one channel to the n-th arrival on another.
    /// </summary>
    private Duration Latency(Probe probe)
    {
        var fromChannel = design.Workload.IndexOf(probe.From!);
        var firstToMessage = script.FirstMessage[design.Workload.IndexOf(probe.To!)];
        var count = script.MessagesOn(fromChannel);

        var sum = Int128.Zero;
        var longest = long.MinValue;
        for (var position = 0; position < count; position++)
        {
            var arrival = state.ArrivalOf(firstToMessage + position);
            if (arrival == Picoseconds.Never)
            {
                throw Invalid(
                    $"a message on '{probe.To}' was still under way when the run ended",
                    "Give a longer duration."
                );
            }

            var latency = arrival - Departure(fromChannel, position);
            sum += latency;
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

    private CompDseException Invalid(string cause, string remedy) =>
        new(ErrorCode.InvalidMeasure, $"{cause} in mode '{design.Mode}'. {remedy}");
}
