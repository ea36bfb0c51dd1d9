namespace CompDse.Tests;

/// <summary>Real processes, killed with SIGKILL.</summary>
public class KillTests
{
    private static readonly string OldTraces = Repository.At("tests/released/0.1.0/traces"),
        NewTraces = Repository.At("tests/released/0.1.0/recorded");

    [Needs("strace")]
    public void A_derivation_killed_at_any_change_of_the_folder_leaves_the_old_model_or_the_new()
    {
        using var scratch = new Scratch();
        var old = Derive(OldTraces);
        var fresh = Derive(NewTraces);
        string[] versions = [Whole(old), Whole(fresh)];
        var seen = new List<int>();

        // strace kills the tool as it enters the n-th call of a kind.
        foreach (var call in (string[])["/^mkdir", "/^pwrite", "/^rename", "/^unlink", "?rmdir"])
        {
            for (var (nth, isKilled) = (1, true); isKilled; nth++)
            {
                old.Save(scratch["model"]);
                isKilled =
                    Shell
                        .Run(
                            scratch.Root,
                            new Dictionary<string, string> { ["DOTNET_EnableDiagnostics"] = "0" },
                            "strace",
                            "-o",
                            "/dev/null",
                            "-e",
                            $"trace={call}",
                            "-e",
                            $"inject={call}:signal=KILL:when={nth}",
                            "dotnet",
                            Repository.Tool,
                            "derive",
                            NewTraces,
                            "-o",
                            "model"
                        )
                        .ExitCode
                    == 128 + 9;
                if (isKilled)
                    seen.Add(Array.IndexOf(versions, Whole(Model.Load(scratch["model"]))));

                RunTool("derive", NewTraces, "-o", scratch["model"]).Succeeded();
                Assert.Equal(versions[1], Text(scratch["model"]));
            }
        }

        Assert.Equal([0, 1], seen.Distinct().Order());

        string Whole(Model model)
        {
            model.Save(scratch["copy"]);
            return Text(scratch["copy"]);
        }
    }

    [Fact]
    public void A_build_killed_at_each_of_its_stages_is_finished_by_the_next()
    {
        using var study = new StudyProject("""<CompDseTraces Include="traces" Name="Line" />""");
        var files = study.Files;
        files.Copy(OldTraces, "traces");
        files.Write(
            "Studies.cs",
            "class Studies { [Experiment] static Experiment Plain() => Experiment.From(Line.AsTraced); }"
        );
        study.Build().Succeeded();
        var old = Scratch.Snapshot(files["omnet/Plain"]);

        files.Copy(Repository.SampleTraces, "traces");
        var stages = new List<SortedDictionary<string, string>>();
        foreach (
            var sign in (string[])
                [
                    "obj/compdse/Line.model/.compdse-pending",
                    "omnet/.compdse-pending",
                    "omnet/.compdse-pending/.compdse-files",
                ]
        )
        {
            using var build = Shell.Start(files.Root, study.Environment, "dotnet", "build", "--no-restore");
            while (!build.HasExited && !Path.Exists(files[sign]))
                Thread.Sleep(1);
            build.Kill(entireProcessTree: true);
            build.WaitForExit();
            if (!File.Exists(files["omnet/.compdse-pending/.compdse-files"]))
                stages.Add(Scratch.Snapshot(files["omnet/Plain"]));
        }

        study.Build().Succeeded();
        var recovered = Text(files["omnet"]);
        var results = study.Run().Succeeded().Output;
        foreach (var folder in (string[])["bin", "obj", "omnet"])
            Directory.Delete(files[folder], recursive: true);
        study.Build().Succeeded();

        Assert.Equal((Text(files["omnet"]), study.Run().Output), (recovered, results));
        Assert.All(stages, stage =>
            Assert.True(stage.SequenceEqual(old) || stage.SequenceEqual(Scratch.Snapshot(files["omnet/Plain"])))
        );
    }

    [Needs("make")]
    public void A_project_that_a_kill_left_half_replaced_refuses_to_run()
    {
        using var scratch = new Scratch();
        OmnetProgram.Render(Experiment.From(On(Left, Busy(A, 1))), scratch.Root);
        scratch.Write(".compdse-pending/.compdse-files", File.ReadAllText(scratch[".compdse-files"]));
        Assert.Contains("Run the same build or command again", Shell.Run(scratch.Root, "make", "run").Errors);
    }

    private static string Text(string folder) => string.Concat(Scratch.Snapshot(folder));
}
