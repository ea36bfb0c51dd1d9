namespace CompDse.Tests;

/// <summary>Which folders <c>compdse record --runs</c> writes, keeps and removes.</summary>
public sealed class RecordedRunsTests : IDisposable
{
    private readonly RecordingFolder _folder = new();

    private IEnumerable<string> HostFolders =>
        Directory
            .GetDirectories(_folder.Files["traces"])
            .SelectMany(Directory.GetDirectories)
            .Select(path => Path.GetRelativePath(_folder.Files["traces"], path))
            .Order(StringComparer.Ordinal);

    public void Dispose() => _folder.Dispose();

    [Needs("root", "cc")]
    public void A_new_recording_removes_only_its_own_further_runs()
    {
        _folder
            .Run(
                "compdse record -o traces --runs 3 -- true && cp -r traces/normal@2/main traces/normal@2/other && "
                    + "compdse record -o traces --mode normal@7 -- true && compdse record -o traces -- true"
            )
            .Succeeded();
        Assert.Equal(["normal/main", "normal@2/other", "normal@7/main"], HostFolders);
    }

    [Needs("root", "cc")]
    public void A_run_with_another_exit_code_is_left_out_and_ends_the_series()
    {
        var outcome = _folder.Run(
            "compdse record -o traces --runs 5 -- sh -c 'echo >> runs; [ $(wc -l < runs) -lt 3 ] && exit 4; exit 5'"
        );

        Assert.Equal(5, outcome.ExitCode);
        Assert.Contains("run 3 is left out", outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(["normal/main", "normal@2/main"], HostFolders);
        Assert.Equal(3, File.ReadAllLines(_folder.Files["runs"]).Length);
    }
}
