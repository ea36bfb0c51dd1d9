namespace CompDse.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Folder => _scratch["out"];

    private IEnumerable<string> Contents =>
        Scratch
            .Snapshot(Folder)
            .Where(file => file.Key != Manifest.FileName)
            .Select(file => $"{file.Key}={file.Value}");

    public void Dispose() => _scratch.Dispose();

    /// <summary>Makes a file from an entry of the form <c>path=content</c>.</summary>
    private static OutputFile Text(string entry)
    {
        var parts = entry.Split('=');
        return new OutputFile(parts[0], text => text.Write(parts[1]));
    }

    private List<string> Write(params string[] entries) => OutputFolder.Replace(Folder, "test", entries.Select(Text));

    [Fact]
    public void Stale_files_go_and_foreign_files_stay()
    {
        Write("a=1", "old/deep/b=2");
        _scratch.Write("out/results/mine", "3");
        Write("a=4");
        Assert.Equal(["a=4", "results/mine=3"], Contents);
        Assert.False(Directory.Exists(_scratch["out/old"]));
    }

    [Fact]
    public void An_unchanged_file_keeps_its_time_stamp()
    {
        Write("a=1", "b=2");
        File.SetLastWriteTimeUtc(_scratch["out/a"], DateTime.UnixEpoch);
        Write("a=1", "b=3");
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(_scratch["out/a"]));
    }

    [Theory]
    [InlineData("b", "did not write")]
    [InlineData("a", "was edited")]
    [InlineData("b/inner", "where a file must go")]
    [InlineData("c", "where a folder must go")]
    public void A_file_of_the_user_stops_the_whole_change(string theirs, string cause)
    {
        Write("first=1", "a=1");
        _scratch.Write($"out/{theirs}", "mine");
        var before = Scratch.Snapshot(Folder);
        Fails("CDSE4001", () => Write("first=2", "a=2", "b=2", "c/d=2"), cause);
        Assert.Equal(before, Scratch.Snapshot(Folder));
    }

    [Fact]
    public void A_failure_while_writing_changes_nothing_and_creates_no_folder()
    {
        OutputFile[] failing = [Text("a=2"), new("b", _ => throw new IOException("disk full"))];
        Assert.Throws<IOException>(() => OutputFolder.Replace(Folder, "test", failing));
        Assert.False(Directory.Exists(Folder));

        Write("a=1");
        Assert.Throws<IOException>(() => OutputFolder.Replace(Folder, "test", failing));
        Assert.Equal(["a=1"], Contents);
    }

    [Theory]
    [InlineData(false, "old")]
    [InlineData(true, "new")]
    public void What_a_killed_process_left_counts_only_if_it_was_committed(bool committed, string expected)
    {
        Write("a=old", "b=old");
        OutputFolder.Replace(_scratch["out/.compdse-pending"], "test", [Text("a=new"), Text("b=new")]);
        if (committed)
            File.Move(_scratch["out/.compdse-pending/a"], _scratch["out/a"], overwrite: true);
        else
            File.Delete(_scratch["out/.compdse-pending/.compdse-files"]);

        Assert.Equal(expected, File.ReadAllText(OutputFolder.PathToRead(Folder, "a")));
        Assert.Equal(expected, File.ReadAllText(OutputFolder.PathToRead(Folder, "b")));

        Write("a=next");
        Assert.Equal(["a=next"], Contents);
    }

    [Fact]
    public void Writers_take_turns()
    {
        Write("a=0", "b=0");
        Parallel.For(1, 9, n => Write($"a={n}", $"b={n}"));
        Assert.Equal(File.ReadAllText(_scratch["out/a"]), File.ReadAllText(_scratch["out/b"]));
    }

    [Fact]
    public void One_kind_of_output_never_replaces_another()
    {
        Write("a=1");
        Fails("CDSE4001", () => OutputFolder.Replace(Folder, "other", []), "other output");
    }

    [Fact]
    public void A_manifest_cannot_reach_outside_its_folder()
    {
        var outside = _scratch.Write("precious", "1");
        Write("a=1");
        _scratch.Edit("out/.compdse-files", text => text.Replace(" a\n", " ../precious\n"));
        Fails("CDSE2003", () => Write("b=2"));
        Assert.True(File.Exists(outside));
    }

    [Fact]
    public void Cleaning_spares_what_the_user_changed()
    {
        Write("a=1", "b=2");
        _scratch.Write("out/b", "mine");
        OutputFolder.Clean(Folder, "test");
        Assert.Equal(["b"], Scratch.Snapshot(Folder).Keys);
    }
}
