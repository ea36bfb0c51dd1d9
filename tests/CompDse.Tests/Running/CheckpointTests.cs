namespace CompDse.Tests;

public sealed class CheckpointTests : IDisposable
{
    private static readonly Design Jobs = On(Left, Busy(A, 4), Busy(B, 3), Busy(C, 2));
    private static readonly Experiment Sweep = Experiment
        .From(Jobs)
        .Vary(Left.Cores, [1, 2, 3])
        .Measure("busy", Left.Utilisation);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_checkpoint_cut_at_any_byte_resumes_with_nothing_lost_or_repeated(bool isSearch)
    {
        var experiment = isSearch
            ? Sweep.Vary(A.Work, Enumerable.Range(1, 50).Select(n => n.Percent)).Search(7)
            : Sweep;
        var uninterrupted = Resume(experiment, "whole");
        var whole = File.ReadAllText(_scratch["whole"]);
        for (var length = 0; length <= whole.Length; length++)
        {
            _scratch.Write("cut", whole[..length]);
            var linesAfterHeader = whole[..length].Split('\n').Skip(1);
            var keptPoints = linesAfterHeader.Intersect(whole.Split('\n')).Count();

            var resumed = Resume(experiment, "cut");
            Assert.Equal(uninterrupted.Json, resumed.Json);
            Assert.Equal(uninterrupted.EvaluatedPoints - keptPoints, resumed.EvaluatedPoints);

            var repeated = Resume(experiment, "cut");
            Assert.Equal(uninterrupted.Json, repeated.Json);
            Assert.Equal(0, repeated.EvaluatedPoints);
        }
    }

    [Fact]
    public void A_damaged_value_is_evaluated_again()
    {
        var expected = Resume(Sweep, "saved").Json;
        _scratch.Edit("saved", text => text.Replace("0.009", "0.008"));

        var resumed = Resume(Sweep, "saved");
        Assert.Equal(expected, resumed.Json);
        Assert.Equal(1, resumed.EvaluatedPoints);
    }

    // Stored files hold this digest and these lines, so neither may change.
    [Fact]
    public void A_checkpoint_of_version_1_is_recognised_and_read()
    {
        Assert.Equal("1d7e66e0f92aa86806752439950c046b", ExperimentFingerprint.Of(Sweep));
        _scratch.Write(
            "old",
            "compdse-checkpoint 1\n0 0.009,1 12 15756149\n2 0.004,0.75 15 ef78388f\n1 0.005,0.9 15 010ba6a4\nend - 16 8e6ffa67"
        );

        var resumed = Resume(Sweep, "old");
        Assert.Equal(Sweep.Run().ToJson(), resumed.Json);
        Assert.Equal(0, resumed.EvaluatedPoints);
    }

    [Fact]
    public void Whatever_changes_the_results_changes_the_fingerprint()
    {
        Experiment[] experiments =
        [
            Sweep,
            Sweep.Search(),
            Sweep.Search(seed: 2),
            Sweep.KeepApart(A, B),
            Sweep.Measure("cost", Prices.Empty.PerCore(1).Total),
            Sweep.Measure("cost", Prices.Empty.PerCore(2).Total),
            Experiment.From(Jobs),
            Experiment.From(Jobs.With(A.Nice, 1)),
            Experiment.From(On(Left, Busy(A, 4), Busy(B, 3), Busy(C, 1))),
            Sweep.Vary("own", [1, 2], (design, n) => design.With(A.Work, n.Percent)),
            Sweep.Vary("own", [1, 2], (design, n) => design.With(B.Work, n.Percent)),
        ];
        Assert.Distinct(experiments.Select(ExperimentFingerprint.Of));
    }

    [Fact]
    public void Two_runs_cannot_share_a_checkpoint()
    {
        using var first = Checkpoint.Open(_scratch["busy"]);
        Fails("CDSE4007", () => Checkpoint.Open(_scratch["busy"]), "another run");
    }

    [Fact]
    public void Progress_counts_the_points_and_gives_the_time_left()
    {
        var progressLines = new List<string>();
        Sweep.RunShare(Shard.Whole, new(Jobs: 1) { Progress = new(progressLines.Add, TimeSpan.Zero) });
        Assert.Equal(3, progressLines.Count);
        Assert.Equal("3 of 3 points, 0 s left", progressLines[^1]);
    }

    private ResumedRun Resume(Experiment experiment, string file)
    {
        // Without an interval, the progress has one line for each point that is evaluated.
        using var checkpoint = Checkpoint.Open(_scratch[file]);
        var progressLines = new List<string>();
        var context = new RunContext(Jobs: 1) { Saved = checkpoint, Progress = new(progressLines.Add, TimeSpan.Zero) };
        var points = experiment.RunShare(Shard.Whole, context);
        return new ResumedRun(Results.Of(experiment, [points]).ToJson(), progressLines.Count);
    }

    /// <summary>A run's results, and the number of points that it did not find in its checkpoint.</summary>
    private sealed record ResumedRun(string Json, int EvaluatedPoints);
}
