namespace CompDse.Tests;

/// <summary>The models of other people's traces and files run the same on real OMNeT++ as on the engine.</summary>
public sealed class ImportedModelAgreementTests : IDisposable
{
    private const string Shared = "../shared";
    private const int MostTasksMeasured = 40;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [NeedsTheory(NeedsAttribute.Omnet, "make", Shared)]
    [InlineData("ros2/three-nodes")]
    [InlineData("ros2/end-to-end")]
    [InlineData("ros2/intra-process")]
    [InlineData("ros2/autoware.tar.xz")]
    public void Real_OMNeT_agrees_as_traced_and_on_a_faster_host(string source)
    {
        var design = Derive(Repository.At($"{Shared}/{source}")).AsTraced;
        var tasks = design.Workload.TaskSet;
        if (design.Workload.TracedDuration(0) is null)
            design = design.With(Design.RunDuration, 1.Seconds).With(Design.Replications, 2);

        var host = design.Platform.Hosts[0];
        var experiment = Experiment
            .From(design)
            .Vary(host.Clock, [100.Percent, 300.Percent])
            .Measure("load", host.Utilisation);
        foreach (var task in tasks.Tasks.Take(MostTasksMeasured))
        {
            experiment = experiment.Measure(
                $"response of {task.Name}",
                RealTimeTask.Named(task.Name).ResponseTime.Mean
            );
        }

        foreach (var chain in tasks.Chains)
            experiment = experiment.Measure($"latency of {chain.Name}", new Chain(chain).Latency.Max);

        var job = new ExperimentJob(experiment, StudyCommandLine.Parse([], RunOptions.Shared));
        SharedOmnetBuild.RenderCompiled(experiment, _scratch[job.FileName]);
        var results = new OmnetRun(job, _scratch.Root, jobs: null, new(TextWriter.Null)).Run();

        Assert.True(results.Points[^1].IsStable);
        Assert.Equal(experiment.Run().ToCsv(), results.ToCsv());
    }
}
