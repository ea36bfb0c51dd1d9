namespace NetworkModels;

/// <summary>Three cameras send a picture to one server at the same moment, a hundred times.</summary>
internal static class Studies
{
    private const int Pictures = 100;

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
    public static Experiment DelayModels()
    {
        DelayModel[] models =
        [
            DelayModel.ConstantDelay(5.Microseconds),
            DelayModel.ConstantBandwidth(1.Gbps),
            DelayModel.Congestion(5.Microseconds, 1.Gbps),
            DelayModel.LatencyRate(5.Microseconds, 1.Gbps),
            DelayModel.Ethernet(1.Gbps, delay: 5.Microseconds, header: 28.Bytes),
        ];
        var lastCameraChannel = Channel.Between(Cameras[^1], Stitcher);
        return Experiment
            .From(Inspection())
            .Vary(Rack.Model, models)
            .Measure("picture latency", lastCameraChannel.MeanLatencyTo(lastCameraChannel));
    }

    /// <summary>Each process runs on a host of its own, and all hosts are linked to one switch.</summary>
    private static Design Inspection()
    {
        var stitching = Behaviour.Of(Stitcher).Repeat(Pictures, Stitch);
        var filming = Cameras.Select(camera => Behaviour.Of(camera).Repeat(Pictures, SendPicture));
        var workload = Workload.Of([stitching, .. filming]);

        var design = workload.On(Platform.Empty.Add(Rack));
        foreach (var process in workload.Processes)
        {
            var host = Host.Named(process.Name).WithCores(1, 2.GHz);
            design = design.Add(host, on: Rack).Map(process, to: host);
        }

        return design;
    }

    private static Behaviour SendPicture(Behaviour camera) => camera.Write(Stitcher, 200.KB).Sleep(10.Milliseconds);

    private static Behaviour Stitch(Behaviour stitcher)
    {
        foreach (var camera in Cameras)
            stitcher = stitcher.Read(camera);
        return stitcher.Compute(3_000_000);
    }
}
