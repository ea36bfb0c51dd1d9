namespace CompDse.Tests;

/// <summary>Checks what real processes leave behind when they are killed with SIGKILL.</summary>
public class KillTests
{
    /// <summary>The exit code of a process that SIGKILL, which is signal 9, has ended.</summary>
    private const int KilledExitCode = 128 + 9;

    private static readonly string OldTraces = Repository.At("tests/released/0.1.0/traces");
    private static readonly string NewTraces = Repository.At("tests/released/0.1.0/recorded");

    /// <summary>The system calls that change a folder, in the syntax of strace.</summary>
    private static readonly string[] FolderChangingCalls = ["/^mkdir", "/^pwrite", "/^rename", "/^unlink", "?rmdir"];

    /// <summary>Each of these paths appears at one stage of a build.</summary>
    private static readonly string[] BuildStagePaths =
    [
        "obj/compdse/Line.model/.compdse-pending",
        "omnet/.compdse-pending",
        "omnet/.compdse-pending/.compdse-files",
    ];

    [Needs("strace")]
    public void A_derivation_killed_at_any_change_of_the_folder_leaves_the_old_model_or_the_new()
    {
        using var scratch = new Scratch();
        var old = Derive(OldTraces);
        var fresh = Derive(NewTraces);
        string[] versions = [TextOf(old), TextOf(fresh)];
        var versionsAfterKills = new List<int>();

        foreach (var call in FolderChangingCalls)
        {
            // The tool is killed at ever later calls, until it gets to its end.
            var nth = 0;
            var wasKilled = true;
            while (wasKilled)
            {
                nth++;
                old.Save(scratch["model"]);
                wasKilled = DeriveAndKill(scratch, call, nth);
                if (wasKilled)
                    versionsAfterKills.Add(Array.IndexOf(versions, TextOf(Model.Load(scratch["model"]))));

                RunTool("derive", NewTraces, "-o", scratch["model"]).Succeeded();
                Assert.Equal(versions[1], Text(scratch["model"]));
            }
        }

        Assert.Equal([0, 1], versionsAfterKills.Distinct().Order());

        string TextOf(Model model)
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
        foreach (var stagePath in BuildStagePaths)
        {
            using var build = Shell.Start(files.Root, study.Environment, "dotnet", "build", "--no-restore");
            while (!build.HasExited && !Path.Exists(files[stagePath]))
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

        Assert.Equal(Text(files["omnet"]), recovered);
        Assert.Equal(study.Run().Output, results);
        var fresh = Scratch.Snapshot(files["omnet/Plain"]);
        Assert.All(stages, stage => Assert.True(stage.SequenceEqual(old) || stage.SequenceEqual(fresh)));
    }

    [Needs("make")]
    public void A_project_that_a_kill_left_half_replaced_refuses_to_run()
    {
        using var scratch = new Scratch();
        OmnetProgram.Render(Experiment.From(On(Left, Busy(A, 1))), scratch.Root);
        scratch.Write(".compdse-pending/.compdse-files", File.ReadAllText(scratch[".compdse-files"]));
        Assert.Contains("Run the same build or command again", Shell.Run(scratch.Root, "make", "run").Errors);
    }

    /// <summary>
    /// Derives the new traces under strace, which kills the tool as it enters the n-th call of a kind.
    /// </summary>
    /// <returns>Whether the tool made that many calls, and so was killed.</returns>
    private static bool DeriveAndKill(Scratch scratch, string call, int nth)
    {
        var environment = new Dictionary<string, string> { ["DOTNET_EnableDiagnostics"] = "0" };
        string[] options = ["-o", "/dev/null", "-e", $"trace={call}", "-e", $"inject={call}:signal=KILL:when={nth}"];
        string[] derive = ["dotnet", Repository.Tool, "derive", NewTraces, "-o", "model"];
        return Shell.Run(scratch.Root, environment, "strace", [.. options, .. derive]).ExitCode == KilledExitCode;
    }

    private static string Text(string folder) => string.Concat(Scratch.Snapshot(folder));
}
