using System.Formats.Tar;
using System.IO.Compression;
using CompDse.Traces;

namespace CompDse.Tests;

/// <summary>An archive is read as the folder that it holds.</summary>
public sealed class ArchiveTests : IDisposable
{
    private static readonly string Traces = Repository.At("tests/released/0.1.0/traces");

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("run.tar", "")]
    [InlineData("run.tgz", "home/me/traces")]
    [InlineData("run.zip", "traces")]
    public void An_archive_gives_the_model_of_its_folder(string name, string wrappers)
    {
        _files.Copy(Traces, $"content/{wrappers}");
        _files.Write("content/README", "Two hosts.");
        _files.Write("content/__MACOSX/._traces", "");

        RunTool("derive", Traces, "-o", _files["expected"]).Succeeded();
        RunTool("derive", Pack(name), "-o", _files["actual"]).Succeeded();

        Assert.Equal(Scratch.Snapshot(_files["expected"]), Scratch.Snapshot(_files["actual"]));
    }

    [Fact]
    public void The_folders_of_one_mode_and_one_host_are_no_wrappers()
    {
        using var traces = new TraceFolder();
        traces.Process("a").Main(0, 3).Runs(0, 3);
        _files.Copy(traces.Write(), "content/traces");

        var design = Derive(Pack("run.tar")).AsTraced;

        Assert.Equal("m", design.Mode.Name);
        Assert.Equal("h", Assert.Single(design.Platform.Hosts).Name);
    }

    [Fact]
    public void A_survey_and_its_warnings_name_the_path_in_the_archive()
    {
        var archive = _files.WriteBytes("run.tar.xz", Archives.TarXz);

        var source = Assert.Single(TraceSurvey.Of(archive, ReadProgress.Silent).Sources);

        Assert.Equal(2, source.Events);
        Assert.Equal(Path.Combine(archive, "run", "execution.csv"), source.Source);

        _files.Write("content/execution.csv", "ts,process,location,class,id\n");
        var warning = Assert.Single(TraceSurvey.Of(Pack("empty.zip"), ReadProgress.Silent).Findings.Warnings);
        Assert.Equal(Path.Combine(_files["empty.zip"], "execution.csv"), warning.Location.File);
    }

    [Fact]
    public void An_error_names_the_path_in_the_archive_and_leaves_no_folder()
    {
        _files.Write("content/run/notes.txt", "");
        var archive = Pack("run.tar");
        var unpacked = "";

        var error = Assert.Throws<CompDseException>(() =>
            ArchiveContent.Read<int>(archive, new(new(), ReadProgress.Silent), (input, _) =>
            {
                unpacked = input.Path;
                Assert.True(Directory.Exists(unpacked));
                throw new CompDseException(ErrorCode.TraceValue, $"see '{unpacked}'.", new(unpacked, 7));
            })
        );

        Assert.Equal(Path.Combine(archive, "run"), error.File);
        Assert.Equal($"see '{error.File}'.", error.Message);
        Assert.False(Directory.Exists(Path.GetFullPath(Path.Combine(unpacked, "../../.."))));
    }

    [Theory]
    [InlineData("a/../../outside")]
    [InlineData(@"..\outside")]
    public void An_entry_cannot_lead_out_of_the_archive(string name)
    {
        var archive = _files.WriteBytes("run.tar", Archives.Tar(Archives.FileEntry(name, [1])));
        Fails("CDSE1001", () => Derive(archive), "leads out of the archive");
    }

    [Fact]
    public void A_link_is_skipped_and_an_absolute_name_stays_inside()
    {
        var outside = Directory.CreateDirectory(_files["outside"]).FullName;
        var link = new PaxTarEntry(TarEntryType.SymbolicLink, "link") { LinkName = outside };
        var content = Archives.Tar(link, Archives.FileEntry("link/a", [1]), Archives.FileEntry($"{outside}/b", [1]));
        var findings = new Findings();

        Fails("CDSE1001", () => ModelDerivation.Derive(_files.WriteBytes("run.tar", content), findings));

        Assert.Contains("'link' was skipped", Assert.Single(findings.Warnings).Message);
        Assert.Empty(Directory.GetFileSystemEntries(outside));
    }

    [Theory]
    [InlineData("run.tar")]
    [InlineData("run.tgz")]
    [InlineData("run.zip")]
    public void An_archive_that_is_cut_off_is_refused(string name)
    {
        _files.Write("content/execution.csv", string.Join('\n', Enumerable.Range(0, 50_000)));
        var whole = File.ReadAllBytes(Pack(name));
        Fails("CDSE1004", () => Derive(_files.WriteBytes(name, whole[..(whole.Length / 2)])), "damaged");
    }

    [Fact]
    public void A_wrong_checksum_is_refused()
    {
        _files.Write("content/execution.csv", "12345");
        var zip = File.ReadAllBytes(Pack("run.zip"));
        zip[zip.AsSpan().IndexOf("12345"u8)]++;
        Fails("CDSE1004", () => Derive(_files.WriteBytes("run.zip", zip)), "damaged");

        // The check of the only block comes before an index and a footer of 12 bytes each.
        byte[] xz = [.. Archives.TarXz];
        xz[^25]++;
        Fails("CDSE1004", () => Derive(_files.WriteBytes("run.tar.xz", xz)), "damaged");
    }

    [Fact]
    public void An_archive_over_a_limit_is_refused()
    {
        var tar = Archives.Tar(Archives.FileEntry("zeros", new byte[20_000_000]));
        var zeros = FormatSamples.Packed(tar, CompressionLevel.Optimal);
        Fails("CDSE1014", () => Derive(_files.WriteBytes("zeros.tgz", zeros)), "over 200 times");

        var folder = new UstarTarEntry(TarEntryType.Directory, "a");
        var folders = Archives.Tar(Enumerable.Repeat(folder, 100_001));
        Fails("CDSE1014", () => Derive(_files.WriteBytes("folders.tar", folders)), "entries");
    }

    [Fact]
    public void A_command_that_needs_a_model_says_what_to_do_with_an_archive() =>
        Assert.Contains(
            "'compdse derive ARCHIVE -o MODEL'",
            RunTool("simulate", _files.WriteBytes("run.tar.xz", Archives.TarXz)).Errors
        );

    private string Pack(string name) => _files.WriteBytes(name, Archives.Of(_files["content"], name));
}
