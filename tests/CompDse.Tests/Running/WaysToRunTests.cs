using System.Diagnostics;

namespace CompDse.Tests;

/// <summary>However a sweep is run, its files are those of a plain run on one thread, byte for byte.</summary>
public sealed class WaysToRunTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string[] _sweep;
    private readonly string[] _search;

    public WaysToRunTests()
    {
        var model = _scratch["it's $(a) model"];
        RunTool("derive", Repository.SampleTraces, "-o", model).Succeeded();

        string[] measures = ["--measure", "utilisation:main", "--core-power", "*=1W:7.3W"];
        _sweep = ["simulate", model, "--map", "*=main,rt", "--cores", "main=1,2", .. measures];
        _search = ["search", model, "--map", "*=main,rt", "--cores", "*=1,2,3", "--evaluations", "60"];
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void On_several_threads_or_in_shards()
    {
        var expected = Files(_sweep, "--jobs", "1");
        Assert.Equal(expected, Files(_sweep, "--jobs", "4"));

        RunTool([.. _sweep, "--shard", "3/3", "-o", _scratch["shards/c"]]).Succeeded();
        RunTool([.. _sweep, "--shard", "1/3", "-o", _scratch["shards/a"]]).Succeeded();
        Assert.Contains("missing or unfinished: 2/3.", RunTool([.. _sweep, "--merge", _scratch["shards"]]).Errors);
        RunTool([.. _sweep, "--shard", "2/3", "-o", _scratch["shards/a"]]).Succeeded();

        Assert.Equal(expected, Files(_sweep, "--merge", _scratch["shards"]));
        Assert.Contains(
            "another model, other axes",
            RunTool([.. _sweep, "--clock", "rt=2GHz", "--merge", _scratch["shards"]]).Errors
        );
    }

    [Fact]
    public void Killed_and_resumed()
    {
        string[] sweep = [.. _sweep, "--clock", "rt=90%,100%,110%"];
        KillOnceSomePointsAreSaved([.. sweep, "--jobs", "1", "--checkpoint", _scratch["saved"]]);

        Assert.Equal(Files(sweep, "--jobs", "1"), Files(sweep, "--checkpoint", _scratch["saved"]));
        AssertEachPointIsSavedOnce(768);
    }

    [Needs("sh", "timeout")]
    public void After_Ctrl_C_the_same_command_resumes_without_having_asked_for_a_checkpoint()
    {
        // The sweep is far too long to finish. Each run is interrupted once the checkpoint has grown, and the second
        // run must have read the checkpoint of the first.
        const string Script = """
            export COMPDSE_CHECKPOINTS=saved
            size() { cat saved/* 2>/dev/null | wc -c; }
            for run in 1 2; do
                before=$(size)
                timeout -s INT 120 "$@" &
                until [ "$(size)" -gt "$((before + 500))" ] || ! kill -0 $!; do sleep 0.1; done
                kill -s ALRM $!; wait $!
            done
            """;
        var outcome = Shell.Run(
            _scratch.Root,
            "sh",
            ["-c", Script, "sh", "dotnet", Repository.Tool, .. _sweep, "--work", "*=50%,100%,150%"]
        );
        Assert.Contains("Resuming from", outcome.Errors);
        Assert.Distinct(SavedPoints());
    }

    [Needs(NeedsAttribute.Namespaces)]
    public void Resumed_after_a_full_disk()
    {
        const string Script = """
            mkdir small && mount -t tmpfs -o size=8k none small
            "$@" --checkpoint small; echo "exit code $?"
            cp -r small saved
            """;
        var outcome = Shell.Run(
            _scratch.Root,
            "unshare",
            ["--mount", "sh", "-c", Script, "sh", "dotnet", Repository.Tool, .. _sweep]
        );
        Assert.Equal("exit code 2\n", outcome.Output);
        Assert.Contains("error CDSE4007: the checkpoint cannot grow", outcome.Errors);

        Assert.Equal(Files(_sweep, "--jobs", "1"), Files(_sweep, "--checkpoint", _scratch["saved"]));
        AssertEachPointIsSavedOnce(256);
    }

    [Needs(NeedsAttribute.Namespaces, "ip", "slurmctld", "slurmd", "sbatch")]
    public void On_Slurm_with_a_task_that_fails_once()
    {
        var outcome = OnSlurm([.. _sweep, "--slurm", "3", "-o", "slurm"]);
        Assert.Contains("Retrying 1 shard ", outcome.Errors);
        Assert.Equal(Files(_sweep, "--jobs", "1"), Scratch.Snapshot(_scratch["slurm"]));
    }

    [Needs(NeedsAttribute.Namespaces, "ip", "slurmctld", "slurmd", "sbatch")]
    public void Islands_on_Slurm_give_what_they_give_as_shards()
    {
        OnSlurm([.. _search, "--slurm", "2", "-o", "slurm"]);
        Assert.Equal(Files(_search, "--merge", Islands(2)), Scratch.Snapshot(_scratch["slurm"]));
    }

    [Needs(NeedsAttribute.Namespaces, "ip", "slurmctld", "slurmd", "sbatch")]
    public void Worst_cases_on_Slurm_are_those_of_shards()
    {
        _scratch.Write("streams.txt", WcttCommandTests.Streams());
        string[] search = ["wctt", _scratch["streams.txt"], "--runs", "500"];
        OnSlurm([.. search, "--slurm", "2", "-o", "slurm"]);
        Assert.Equal(Files(search, "--merge", Islands(2, search)), Scratch.Snapshot(_scratch["slurm"]));
    }

    [Fact]
    public void Islands_share_the_budget_and_the_best_of_all_wins()
    {
        var merged = ToolJson([.. _search, "--merge", Islands(3)]);

        // Between its first and its last line, a shard's file has a line for each point: its choices, then its
        // makespan.
        var files = Directory.GetFiles(_scratch["islands"]);
        var lines = files.SelectMany(file => File.ReadAllLines(file)[1..^1]).Select(line => line.Split(' ')).ToList();
        var distinctPoints = lines.DistinctBy(words => words[0]).Count();
        var leastMakespan = lines.Select(words => words[1]).Min(StringComparer.Ordinal);

        Assert.Equal(60 + 2, lines.Count);
        Assert.Equal(distinctPoints, merged.GetProperty("search").GetProperty("evaluations").GetInt32());
        Assert.Equal(leastMakespan, merged.GetProperty("points")[0].GetProperty("makespan_s").GetRawText());
    }

    private void KillOnceSomePointsAreSaved(string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Repository.Tool, .. arguments]) { RedirectStandardError = true };
        using var tool = System.Diagnostics.Process.Start(start);
        while (!tool.HasExited && !HasSavedSomePoints())
            Thread.Sleep(1);

        tool.Kill();
        tool.WaitForExit();
    }

    private bool HasSavedSomePoints()
    {
        var folder = new DirectoryInfo(_scratch["saved"]);
        return folder.Exists && folder.GetFiles() is [{ Length: > 2000 }];
    }

    /// <summary>Runs a search as several shards, and returns the folder of their files.</summary>
    private string Islands(int count, string[] search = null)
    {
        for (var island = 1; island <= count; island++)
            RunTool([.. search ?? _search, "--shard", $"{island}/{count}", "-o", _scratch["islands"]]).Succeeded();
        return _scratch["islands"];
    }

    private Outcome OnSlurm(string[] arguments)
    {
        // Slurm's own configuration cannot hold a blank.
        var state = Directory.CreateTempSubdirectory("slurm").FullName;
        try
        {
            string[] namespaces = ["--net", "--pid", "--fork", "--mount-proc"];
            string[] cluster = ["sh", Repository.At("tests/CompDse.Tests/Running/slurm.sh"), state];
            string[] tool = ["timeout", "180", "dotnet", Repository.Tool, .. arguments];
            return Shell.Run(_scratch.Root, "unshare", [.. namespaces, .. cluster, .. tool]).Succeeded();
        }
        finally
        {
            Directory.Delete(state, recursive: true);
        }
    }

    private SortedDictionary<string, string> Files(string[] command, params string[] options)
    {
        var folder = _scratch[Path.GetRandomFileName()];
        RunTool([.. command, .. options, "-o", folder]).Succeeded();
        return Scratch.Snapshot(folder);
    }

    private List<string> SavedPoints()
    {
        var checkpoint = Directory.GetFiles(_scratch["saved"]).Single();
        var lines = File.ReadLines(checkpoint).Select(line => line.Split(' '));

        // A torn line has no whole checksum.
        var wholePoints = lines.Where(words => words is [not "end", _, _, { Length: 8 }]);
        return [.. wholePoints.Select(words => words[0])];
    }

    private void AssertEachPointIsSavedOnce(int pointCount)
    {
        var saved = SavedPoints();
        Assert.Equal(pointCount, saved.Count);
        Assert.Equal(pointCount, saved.Distinct().Count());
    }
}
