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
    [InlineData("amalthea/bbw/NXP_MPC5744P_BBW.amxmi")]
    [InlineData("amalthea/waters2019/mobstr-mapped.amxmi")]
    [InlineData("amalthea/democar/split")]
    [InlineData("btf/ta-simulator.btf.gz")]
    [InlineData("btf/freertos-1core.btf.gz")]
    [InlineData("btf/freertos-4cores.btf.gz")]
    [InlineData("kernel/scp")]
    [InlineData("kernel/wget.tar.gz")]
    public void Real_OMNeT_agrees_as_traced_and_on_a_faster_host(string source)
    {
        var design = Derive(Repository.At($"{Shared}/{source}")).AsTraced;
        var tasks = design.Workload.TaskSet;
        if (design.ReplicationCount > 1)
            design = design.With(Design.Replications, 2);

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
