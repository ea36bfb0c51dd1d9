namespace CompDse.Tests;

/// <summary>
/// Follows the README, the tutorial and the way to update word for word, in an empty folder and with an empty home.
/// </summary>
public class FirstStudyTests
{
    [Needs("git", "bash")]
    public void A_new_user_installs_from_a_git_URL_sees_a_regression_fail_and_updates()
    {
        using var scratch = new Scratch();
        var origin = scratch["origin.git"];
        var tutorial = Pages.Code("docs/tutorial.md", "sh");
        scratch.Write("home/.gitconfig", "[user]\nname = test\nemail = test@example.invalid\n");
        var environment = new Dictionary<string, string>
        {
            ["URL"] = new Uri(origin).AbsoluteUri,
            ["HOME"] = scratch["home"],
            ["DOTNET_CLI_HOME"] = scratch["home"],
            ["NUGET_PACKAGES"] = Repository.Packages,
            ["NuGetAudit"] = "false",
            ["MSBUILDDISABLENODEREUSE"] = "1",
        };

        // The origin gets the working tree as it is, committed or not. In the script, $0 is the repository's root.
        const string CommitWorkingTree = """
            git init --bare origin.git
            export GIT_DIR=$PWD/origin.git GIT_WORK_TREE=$0
            git add -A
            git commit -m Snapshot
            """;
        Bash(".", CommitWorkingTree).Succeeded();

        // The study's copy of the package must not reach the developer's cache.
        scratch.Write(
            "work/Directory.Build.props",
            """
            <Project><PropertyGroup><RestorePackagesPath>$(MSBuildThisFileDirectory)cache</RestorePackagesPath></PropertyGroup></Project>
            """
        );

        var quickStart = Bash("work", Pages.Code("README.md", "sh")[0]).Succeeded();
        Assert.Matches(@"(?m)^4 +[\d.]+ s +[\d.]+%", quickStart.Output);
        Assert.Contains("Machine.AsTraced", File.ReadAllText(scratch["work/study/report.html"]));
        Assert.True(File.Exists(scratch["work/study/omnet/Cores/omnetpp.ini"]));

        scratch.Write("work/study/Offload.cs", Assert.Single(Pages.Code("docs/tutorial.md", "csharp")));
        Assert.Matches(@"(?m)^vision +[\d.]+ s", Bash("work/study", tutorial[0]).Succeeded().Output);

        var regression = Bash("work/study", tutorial[1]);
        Assert.Equal(1, regression.ExitCode);
        Assert.Matches(@"Offload\.cs\(5\): error CDSE5002", regression.Errors);

        var committedFiles = Bash("work/study", "git ls-files").Output.Split('\n');
        var committed = committedFiles.Select(file => file.Split('/')[0]).Distinct();
        Assert.Equal(
            [
                ".gitattributes",
                ".gitignore",
                "Offload.cs",
                "Studies.cs",
                "baseline",
                "nuget.config",
                "packages",
                "study.csproj",
                "traces",
                "",
            ],
            committed
        );

        // The next commit changes a template, which both the tool and the package carry.
        Bash(".", "git clone origin.git next").Succeeded();
        scratch.Edit("next/templates/omnet/Makefile.scriban", text => text + "# From the next commit.\n");
        Bash("next", "git commit -am Next; git push").Succeeded();
        environment["PATH"] = $"{Environment.GetEnvironmentVariable("PATH")}:{scratch["home/.dotnet/tools"]}";
        Bash("work", Assert.Single(Pages.Code("docs/build.md", "sh"))).Succeeded();

        Bash("work", "dotnet build study -c Release; compdse omnet study/obj/compdse/Machine.model -o by-tool")
            .Succeeded();
        Assert.EndsWith("# From the next commit.\n", File.ReadAllText(scratch["work/study/omnet/Cores/Makefile"]));
        Assert.EndsWith("# From the next commit.\n", File.ReadAllText(scratch["work/by-tool/Makefile"]));

        Outcome Bash(string folder, string lines) =>
            Shell.Run(scratch[folder], environment, "bash", "-ec", lines, Repository.Root);
    }
}
