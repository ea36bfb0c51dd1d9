namespace NetworkModels;

/// <summary>Three cameras send a picture to one server at the same moment, a hundred times.</summary>
internal static class Studies
{
    private static readonly Switch Rack = Switch.Named("rack");
    private static readonly Process Stitcher = Process.Named("stitcher");
    private static readonly Process[] Cameras =
    [
        Process.Named("left"),
        Process.Named("middle"),
        Process.Named("right"),
    ];

    /// <summary>Only the models with a queue see that the pictures wait for each other.</summary>
    [Experiment]
    public static Experiment DelayModels() =>
        Experiment
            .From(Inspection())
            .Vary(
                Rack.Model,
                [
                    DelayModel.ConstantDelay(5.Microseconds),
                    DelayModel.ConstantBandwidth(1.Gbps),
                    DelayModel.Congestion(5.Microseconds, 1.Gbps),
                    DelayModel.LatencyRate(5.Microseconds, 1.Gbps),
                    DelayModel.Ethernet(1.Gbps, delay: 5.Microseconds, header: 28.Bytes),
                ]
            )
            .Measure(
                "picture latency",
                Channel.Between(Cameras[^1], Stitcher).MeanLatencyTo(Channel.Between(Cameras[^1], Stitcher))
            );

    private static Design Inspection()
    {
        var workload = Workload.Of([
            Behaviour
                .Of(Stitcher)
                .Repeat(100, frame => Cameras.Aggregate(frame, (next, camera) => next.Read(camera)).Compute(3_000_000)),
            .. Cameras.Select(camera =>
                Behaviour.Of(camera).Repeat(100, frame => frame.Write(Stitcher, 200.KB).Sleep(10.Milliseconds))
            ),
        ]);
        return workload.Processes.Aggregate(workload.On(Platform.Empty.Add(Rack)), (design, process) =>
            design
                .Add(Host.Named(process.Name).WithCores(1, 2.GHz), on: Rack)
                .Map(process, to: Host.Named(process.Name))
        );
    }
}
