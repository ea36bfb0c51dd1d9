using System.IO.Compression;
using CompDse.Cli;

namespace CompDse.Tests;

/// <summary>
/// The versions and the notices of the packages. A small repository with the real <c>Package.props</c> stands for a
/// checkout.
/// </summary>
public sealed class PackageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Needs("git", "bash")]
    public void Each_commit_has_a_higher_version_even_within_a_second_or_with_a_wrong_clock()
    {
        StartRepository();
        Commit("2027-03-04T05:06:07Z");
        Commit("2027-03-04T05:06:07Z");
        Assert.Equal("0.1.20270304.50608", VersionIn("origin"));

        Commit("2020-01-01T00:00:00Z");
        Assert.Equal("0.1.20270304.50609", VersionIn("origin"));
    }

    [Needs("git", "bash", "tar")]
    public void A_shallow_clone_and_an_archive_have_the_version_of_their_commit()
    {
        StartRepository();
        Commit("2027-03-04T05:06:07Z");
        Commit("2027-03-05T02:00:00+02:00");
        Bash("git clone --depth 1 file://\"$PWD\"/origin shallow");
        Bash("mkdir origin/archive; git -C origin archive HEAD | tar -x -C origin/archive");

        // The archive now lies in a repository with a later commit, which is not its own.
        Commit("2028-01-01T12:00:00Z");

        Assert.Equal("0.1.20270305", VersionIn("shallow"));
        Assert.Equal("0.1.20270305", VersionIn("origin/archive"));
    }

    [Fact]
    public void The_notices_in_the_package_name_every_assembly_of_others()
    {
        using var package = new ZipArchive(typeof(Tool).Assembly.GetManifestResourceStream("CompDse.Codegen"));
        using var reader = new StreamReader(package.GetEntry("THIRD-PARTY-NOTICES.txt").Open());
        var notices = reader.ReadToEnd();

        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;
        var toolFolder = Repository.At($"src/CompDse.Cli/bin/{configuration}/net10.0");
        var inTool = Directory.GetFiles(toolFolder, "*.dll").Select(Path.GetFileName);
        var inPackage = package.Entries.Select(entry => entry.Name);
        var others = inPackage.Concat(inTool).Where(IsAssemblyOfOthers).ToList();

        Assert.Contains("System.CommandLine.dll", others);
        Assert.All(others, name => Assert.Contains(name, notices));
        Assert.Contains("Apache ECharts\nCopyright", notices);
    }

    private static bool IsAssemblyOfOthers(string file) =>
        file.EndsWith(".dll", StringComparison.Ordinal) && !file.StartsWith("CompDse.", StringComparison.Ordinal);

    private void StartRepository()
    {
        foreach (var file in (string[])["src/Package.props", "src/CommitVersion.cs"])
            _scratch.Write($"origin/{file}", File.ReadAllText(Repository.At(file)));
        _scratch.Write(
            "origin/version.proj",
            """
            <Project>
              <PropertyGroup><VersionPrefix>0.1.0</VersionPrefix><PackageVersion>0.1.0</PackageVersion></PropertyGroup>
              <Import Project="src/Package.props" />
            </Project>
            """
        );
        Bash("git init origin; git -C origin add .");
    }

    private void Commit(string time) =>
        Bash(
            $"GIT_COMMITTER_DATE={time} git -C origin -c user.name=test -c user.email=test@example.invalid commit --allow-empty -m Change"
        );

    private string VersionIn(string folder)
    {
        string[] arguments = ["msbuild", "version.proj", "-t:SetPackageVersion", "-getProperty:PackageVersion"];
        return Shell.Run(_scratch[folder], "dotnet", arguments).Succeeded().Output.Trim();
    }

    private void Bash(string lines) => Shell.Run(_scratch.Root, "bash", "-ec", lines).Succeeded();
}
