namespace CompDse;

/// <summary>What a federation's run time depends on most.</summary>
public enum FederationBottleneck
{
    /// <summary>The speed of the hosts.</summary>
    Computing,

    /// <summary>The network's delay.</summary>
    Delay,

    /// <summary>The network's bandwidth.</summary>
    Bandwidth,
}

/// <summary>The answer to whether a simulation is worth distributing. Its text says so in a few sentences.</summary>
public sealed class FederationPrediction
{
    private static readonly string[] Remedies = ["hosts twice as fast", "half the delay", "twice the bandwidth"];
    private static readonly string[] Names = ["computing", "the network's delay", "the network's bandwidth"];

    private readonly Duration[] _improved;
    private readonly Centre? _busiest;

    internal FederationPrediction(Federation federation)
    {
        var platform = federation.Platform;
        var members = federation.Members;
        Details = federation.ToNetwork().Predict();

        // A federation that mostly waits has no busy centre, so each part is made better in turn. All runs see the same
        // luck.
        _improved = Array.ConvertAll(
            [platform.Improved(2, 1, 1), platform.Improved(1, 2, 1), platform.Improved(1, 1, 2)],
            better => federation.NetworkOn(better).Predict().Read(Design.Makespan)
        );
        var hosts = members.ConvertAll(member => platform.ProcessorOf(member.Host));
        _busiest = hosts
            .Select(host => host.Centre)
            .Where(centre => centre.Capacity > 0)
            .MaxBy(centre => Details.Read(centre.Utilisation));
        OnOneHost = (
            members.Sum(member =>
                member.Federate.Events
                * (member.Federate.Retrieve.MeanPicoseconds + member.Federate.Process.MeanPicoseconds)
            ) / hosts.Max(host => host.Speed)
        ).Picoseconds;
    }

    /// <summary>The mean time until the last federate has ended.</summary>
    public Duration Makespan => Details.Read(Design.Makespan);

    /// <summary>
    /// The time of one sequential program on the fastest of its hosts, which handles the same events without messages
    /// or waiting.
    /// </summary>
    public Duration OnOneHost { get; }

    /// <summary>That part which, if twice as good, shortens the run most.</summary>
    public FederationBottleneck Bottleneck => (FederationBottleneck)Array.IndexOf(_improved, _improved.Min());

    /// <summary>The figures of its centres and classes, and the margins.</summary>
    public Prediction Details { get; }

    /// <summary>The run time, the bottleneck, and the comparison with one host.</summary>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            $"It takes {TextTable.Figure(Makespan)} +/- {TextTable.Figure(Details.Read(Design.Makespan.Margin))}.",
            $"The bottleneck is {Names[(int)Bottleneck]}: it would take "
                + $"{string.Join(", ", Remedies.Zip(_improved, (remedy, time) => $"{TextTable.Figure(time)} with {remedy}"))}.",
            (
                _busiest is null
                    ? ""
                    : Problem.Printable(
                        $"The busiest host is '{_busiest}', at {TextTable.Figure(Details.Read(_busiest.Utilisation))}. "
                    )
            )
                + $"One program on one host takes {TextTable.Figure(OnOneHost)}, so distributing is {(Makespan < OnOneHost ? "faster" : "not faster")}."
        );
}
