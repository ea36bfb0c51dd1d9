namespace FederationSample;

/// <summary>
/// The example of Gianni, Bocciarelli and D'Ambrogio: one federate simulates a production station, and another
/// simulates the two stations that maintain its tools. The hosts, the network and the counts are those of their tables
/// 1 and 2.
/// </summary>
public static class Manufacturing
{
    public static readonly Node Host1 = Node.Named("host 1");
    public static readonly Node Host2 = Node.Named("host 2");

    public static readonly Variable<Duration> Latency = new("latency", 20.Milliseconds);

    /// <summary>
    /// The paper assumes the largest lookahead (sections 3.2 and 4.2) and gives no figure, so the default is the whole
    /// simulated time.
    /// </summary>
    public static readonly Variable<Ratio> Lookahead = new("lookahead", 100.Percent);

    /// <summary>The 60 months that the paper's counts are for.</summary>
    public static readonly TimeSpan SimulatedTime = TimeSpan.FromDays(5 * 365.25);

    // The paper's demands are not available, so each step is assumed to take one processing unit of 10 ms, with a
    // deviation of 1 ms.
    private static readonly Distribution Unit = Distribution.Normal(10.Milliseconds, 1.Milliseconds);

    /// <summary>The paper gives the bandwidth as 0.094 MB/s.</summary>
    private static readonly DataRate Bandwidth = (0.094 * 8).Mbps;

    public static Design Design { get; } = Design.Of(design => In(design).ToNetwork());

    /// <summary>The federation with the latency and the lookahead that a design has.</summary>
    public static Federation In(Design design)
    {
        var platform = Deployment
            .Named("manufacturing")
            .AddHost(Host1)
            .AddHost(Host2)
            .WithNetwork(Distribution.Pareto(Latency.In(design)), Bandwidth);

        var production = Federate
            .Named("station 1", sent: 163, timeAdvances: 741, received: 208)
            .WithDemands(retrieve: Unit, process: Unit, callback: Unit);
        var maintenance = Federate
            .Named("stations 2 and 3", sent: 208, timeAdvances: 580, received: 163)
            .WithDemands(retrieve: Unit, process: Unit, callback: Unit);

        return Federation
            .On(platform, messageSize: 90.Bytes)
            .Add(production, on: Host1)
            .Add(maintenance, on: Host2)
            .WithLookahead(Lookahead.In(design));
    }

    [Experiment]
    public static Experiment NetworkAndLookahead() =>
        Experiment
            .From(Design)
            .Vary(Latency, [20.Milliseconds, 5.Milliseconds, 1.Milliseconds])
            .Vary(Lookahead, [0.Percent, 0.2.Percent, 1.Percent, 100.Percent])
            .Measure("host 1 busy", Centre.Named(Host1.Name).Utilisation);
}
