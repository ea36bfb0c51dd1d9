namespace CompDse.Tests;

/// <summary>A study program that is run with <c>--omnet</c>.</summary>
public class OmnetStudyTests
{
    [Needs(NeedsAttribute.Omnet, "make")]
    public void A_study_gives_the_same_results_on_real_OMNeT()
    {
        using var study = new StudyProject("");
        study.Files.Write(
            "Studies.cs",
            """
            static class Studies
            {
                static readonly Process A = Process.Named("a");
                static readonly Process B = Process.Named("b");
                static readonly Host Pc = Host.Named("main").WithCores(1, 1.1.GHz);
                static readonly Behaviour Sender = Behaviour.Of(A).Repeat(3, a => a.Write(B, cycles: 1000));
                static readonly Behaviour Receiver = Behaviour.Of(B).Repeat(3, b => b.Read(A, 700));

                [Experiment]
                public static Experiment Cores() => Experiment
                    .From(Workload.Of(Sender, Receiver).On(Platform.Empty.Add(Pc)).MapAll(to: Pc))
                    .Vary(Pc.Cores, [1, 2])
                    .Measure("cost", Prices.Empty.PerCore(5).Total)
                    .Measure("a \"busy\" share", Pc.Utilisation)
                    .Measure("energy", PowerDraw.Empty.PerCore(1.Watts, 7.Watts).Energy)
                    .Measure("interval", Channel.Between(A, B).MeanInterval);
            }
            """
        );
        study.Build().Succeeded();

        Assert.Equal(study.Run("--json").Succeeded().Output, study.Run("--json", "--omnet").Succeeded().Output);

        Assert.True(File.Exists(study.Files["omnet/Cores/results/point-1.sca"]));
        study.Files.Write("omnet/Cores/experiment.txt", "another");
        Assert.Contains("no up-to-date OMNeT++ project", study.Run("--omnet").Errors);
    }
}
