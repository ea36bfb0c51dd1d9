namespace CompDse;

/// <summary>The answer to whether a simulation is worth distributing. Its text says so in a few sentences.</summary>
public sealed class FederationPrediction
{
    // These arrays, and the improved makespans, are in the order of FederationBottleneck.
    private static readonly string[] BottleneckNames = ["computing", "the network's delay", "the network's bandwidth"];
    private static readonly string[] Improvements = ["hosts twice as fast", "half the delay", "twice the bandwidth"];

    /// <summary>The makespan with each of the <see cref="Improvements"/>.</summary>
    private readonly Duration[] _improvedMakespans;

    /// <summary>The host with the highest utilisation, or null if every host has as many cores as it needs.</summary>
    private readonly Centre? _busiestHost;

    internal FederationPrediction(Federation federation)
    {
        Details = federation.ToNetwork().Predict();
        _improvedMakespans = PredictImprovedMakespans(federation);

        var hosts = federation.Members.Select(member => federation.Platform.ProcessorOf(member.Host)).ToList();
        var limitedHosts = hosts.Select(host => host.Centre).Where(centre => centre.IsLimited);
        _busiestHost = limitedHosts.MaxBy(centre => Details.Read(centre.Utilisation));

        var sequentialPicoseconds = federation.Federates.Sum(PicosecondsForAllEvents);
        var highestSpeed = hosts.Max(host => host.Speed);
        OnOneHost = (sequentialPicoseconds / highestSpeed).Picoseconds;
    }

    /// <summary>The mean time until the last federate has ended.</summary>
    public Duration Makespan => Details.Read(Design.Makespan);

    /// <summary>
    /// The time that one sequential program takes on the federation's fastest host. That program handles the same
    /// events without messages or waiting.
    /// </summary>
    public Duration OnOneHost { get; }

    /// <summary>The part of the platform that shortens the run most if it is made twice as good.</summary>
    public FederationBottleneck Bottleneck =>
        (FederationBottleneck)Array.IndexOf(_improvedMakespans, _improvedMakespans.Min());

    /// <summary>The figures of the federation's centres and job classes, with their margins.</summary>
    public Prediction Details { get; }

    /// <summary>Describes the run time, the bottleneck, and the comparison with one host.</summary>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            DescribeMakespan(),
            DescribeBottleneck(),
            DescribeBusiestHost() + DescribeOneHost()
        );

    /// <summary>
    /// A federation that mostly waits has no busy centre, so utilisations do not show its bottleneck. Each part of the
    /// platform is therefore improved in turn. All runs use the same random streams.
    /// </summary>
    private static Duration[] PredictImprovedMakespans(Federation federation)
    {
        Deployment[] improvedPlatforms =
        [
            federation.Platform.Improved(speed: 2, delay: 1, bandwidth: 1),
            federation.Platform.Improved(speed: 1, delay: 2, bandwidth: 1),
            federation.Platform.Improved(speed: 1, delay: 1, bandwidth: 2),
        ];
        return Array.ConvertAll(improvedPlatforms, platform =>
            federation.ToNetworkOn(platform).Predict().Read(Design.Makespan)
        );
    }

    /// <summary>The time to retrieve and process all of a federate's events on a host with a speed of 100%.</summary>
    private static double PicosecondsForAllEvents(Federate federate) =>
        federate.Events * (federate.RetrieveDemand.MeanPicoseconds + federate.ProcessDemand.MeanPicoseconds);

    private string DescribeMakespan()
    {
        var margin = Details.Read(Design.Makespan.Margin);
        return $"It takes {TextTable.Figure(Makespan)} +/- {TextTable.Figure(margin)}.";
    }

    private string DescribeBottleneck()
    {
        var outcomes = _improvedMakespans.Zip(Improvements, (makespan, improvement) =>
            $"{TextTable.Figure(makespan)} with {improvement}"
        );
        return $"The bottleneck is {BottleneckNames[(int)Bottleneck]}: it would take {string.Join(", ", outcomes)}.";
    }

    private string DescribeBusiestHost()
    {
        if (_busiestHost is null)
            return "";

        var utilisation = Details.Read(_busiestHost.Utilisation);
        return Problem.Printable($"The busiest host is '{_busiestHost}', at {TextTable.Figure(utilisation)}. ");
    }

    private string DescribeOneHost()
    {
        var verdict = Makespan < OnOneHost ? "faster" : "not faster";
        return $"One program on one host takes {TextTable.Figure(OnOneHost)}, so distributing is {verdict}.";
    }
}
