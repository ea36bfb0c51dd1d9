using static CompDse.Tests.FlowFixtures;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>
/// Three senders and one receiver on a switch. A frame takes 88 us on a link and its gap 12. So the brake's frame takes
/// 176 us alone, and 100 us more for each frame that is ahead of it at the switch.
/// </summary>
internal static class FlowExperimentFixtures
{
    public static readonly Node Pedal = Node.Named("pedal");
    public static readonly Node Radio = Node.Named("radio");
    public static readonly Node Camera = Node.Named("camera");
    public static readonly Node Wheel = Node.Named("wheel");
    public static readonly Node Hub = Node.Named("hub");

    /// <summary>A second switch between the pedal and the wheel, which no flow uses by default.</summary>
    public static readonly Node Spare = Node.Named("spare");

    public static readonly Flow Brake = Flow.Sporadic("brake", Pedal, Slot, Period)
        .To(Wheel)
        .WithDeadline(300.Microseconds);
    public static readonly Flow Music = Flow.Sporadic("music", Radio, Slot, Period).To(Wheel);
    public static readonly Flow Video = Flow.Sporadic("video", Camera, Slot, Period).To(Wheel);

    public static readonly FlowSet Car = FlowSet.On(CarNetwork()).Add(Brake, Music, Video);

    public static readonly Design CarDesign = Design.Of(Car).With(Design.WorstCaseRuns, 50);

    /// <summary>The values of a measure at all points, in microseconds.</summary>
    public static double?[] Microseconds(Results results, Measure<Duration> measure) =>
        [.. results.Points.Select(point => point.Has(measure) ? Us(point.Read(measure)) : null)];

    private static Network CarNetwork()
    {
        var network = Hosts(Pedal, Radio, Camera, Wheel).AddSwitch(Hub).AddSwitch(Spare);
        foreach (var host in network.Hosts)
            network = network.Link(host, Hub, BytePerUs);
        return network.Link(Pedal, Spare, BytePerUs).Link(Spare, Wheel, BytePerUs);
    }
}
