using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>A folder for a <see cref="Ros2Recording"/>, with the model and the warnings that it gives.</summary>
internal sealed class Ros2Folder : IDisposable
{
    public static readonly Host Robot = Host.Named("robot");

    public Scratch Files { get; } = new();

    public Model Model { get; private set; }

    public List<string> Warnings { get; private set; }

    public Design Design => Model.AsTraced;

    /// <summary>The times from 10 ms to 100 ms at which a timer of 10 ms expires.</summary>
    public static IEnumerable<double> Ticks => Enumerable.Range(1, 10).Select(tick => 10.0 * tick);

    /// <summary>
    /// A camera works for 2 ms in each period of 10 ms. A detector in another program starts 1 ms after each image and
    /// works for 3 ms, so an image is 6 ms old when the detector has finished.
    /// </summary>
    public static Ros2Recording CameraAndDetector(RosDistribution distribution = RosDistribution.Jazzy) =>
        AddCameraAndDetector(new(distribution));

    public static Ros2Recording AddCameraAndDetector(Ros2Recording recording)
    {
        var camera = recording.Node("camera", program: 10);
        var images = camera.Publisher("/image");
        var timer = camera.Timer(period: 10);
        var detect = recording.Node("detector", program: 21).Subscription("/image");
        foreach (var tick in Ticks)
        {
            timer.RunsAndPublishes(tick, tick + 2, images);
            detect.Handles(published: tick + 2, tick + 3, tick + 6);
        }

        return recording;
    }

    public static double Milliseconds(Design design, Measure<Duration> measure) =>
        TaskFixtures.Run(design).Milliseconds(measure);

    public Design Derive(Ros2Recording recording, double end = 109, DerivationOptions options = null)
    {
        recording.Save(Files["session/ust/uid/1000/64-bit"], end);
        return Derive(options);
    }

    /// <summary>The model is saved and loaded, so that a test also shows that the stored format holds it.</summary>
    public Design Derive(DerivationOptions options = null)
    {
        var findings = new Findings();
        ModelDerivation.Derive(Files["session"], findings, options: options).Save(Files["model"]);
        Model = Model.Load(Files["model"]);
        Warnings = [.. findings.Warnings.Select(warning => $"{warning.Id}: {warning.Message}")];
        return Design;
    }

    public Chain ChainNamed(string name) => new(Design.Workload.TaskSet.Chains.Single(chain => chain.Name == name));

    public TaskSpec TaskNamed(string name) => Assert.Single(Design.Workload.TaskSet.VersionsOf(name));

    /// <summary>
    /// The mean latency of a chain in the traced design, which must also be what the trace itself shows.
    /// </summary>
    public double MeanLatency(string chain)
    {
        var simulated = Milliseconds(Design, ChainNamed(chain).Latency.Mean);
        Assert.Equal(
            simulated,
            Model.Outline.ObservedChains.Single(observed => observed.Name == chain).Latency.Mean / 1e9,
            precision: 6
        );
        return simulated;
    }

    public void AssertWarns(string text) =>
        Assert.Contains(Warnings, warning => warning.Contains(text, StringComparison.Ordinal));

    public void Dispose() => Files.Dispose();
}
