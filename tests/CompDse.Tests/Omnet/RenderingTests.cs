using CompDse.Omnet;

namespace CompDse.Tests;

public sealed class RenderingTests : IDisposable
{
    private static readonly Experiment Cores = Experiment.From(Line.AsTraced).Vary(Line.Hosts.Main.Cores, [1, 2]);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private SortedDictionary<string, string> Render(
        Experiment experiment,
        string folder = "out",
        params string[] templates
    )
    {
        var templateSet = new TemplateSet(OmnetProject.Kind, templates.Select(name => _scratch[name]));
        OutputFolder.Replace(_scratch[folder], OmnetProject.Kind, OmnetProject.Files("test", experiment, templateSet));
        return Scratch.Snapshot(_scratch[folder]);
    }

    [Fact]
    public void A_project_is_the_same_bytes_in_any_folder() =>
        Assert.Equal(Render(Cores, "here"), Render(Cores, "some/where else"));

    [Fact]
    public void What_varies_is_an_iteration_and_what_does_not_is_a_value()
    {
        var ini = Render(Cores)["omnetpp.ini"].Split('\n');
        Assert.Contains("*.point = ${point=0..1}", ini);
        Assert.Contains("*.hostMain.cores = ${[2096000000Hz], [2096000000Hz, 2096000000Hz] ! point}", ini);
        Assert.Contains("*.hostRt.cores = [2096000000Hz]", ini);
    }

    [Fact]
    public void A_template_of_the_user_replaces_the_built_in_one_or_adds_a_file()
    {
        _scratch.Write("mine/omnet/src/Switch.ned.scriban", "// {{ for host in hosts }}{{ host.module }} {{ end }}");
        _scratch.Write("mine/omnet/notes/points.txt.scriban", "{{ point_count }}");
        var files = Render(Cores, "out", "mine");
        Assert.Equal("// hostMain hostRt ", files["src/Switch.ned"]);
        Assert.Equal("2", files["notes/points.txt"]);
    }

    [Theory]
    [InlineData("omnet/Makefile.scriban", "one\n{{ for }}", 2)]
    [InlineData("omnet/Makefile.scriban", "one\ntwo\n{{ hots }}", 3)]
    [InlineData("omnet/Makefile.scriban", "{{ hosts[0].modul }}", 1)]
    [InlineData("Makefile.scriban", "misplaced", 0)]
    public void A_bad_template_is_reported_at_its_line_and_changes_nothing(string file, string text, int line)
    {
        var before = Render(Cores);
        var path = _scratch.Write($"mine/{file}", text);
        var error = Fails("CDSE4003", () => Render(Cores, "out", "mine"));
        Assert.Equal(Path.GetFullPath(path), Path.GetFullPath(error.File));
        Assert.Equal(line, error.Line);
        Assert.Equal(before, Scratch.Snapshot(_scratch["out"]));
    }

    [Fact]
    public void More_processes_than_Scriban_would_loop_over_are_all_rendered()
    {
        var design = On(Left, [.. Enumerable.Range(0, 1100).Select(n => Behaviour.Of(Process.Named($"p{n}")))]);
        Assert.Equal(1100, Render(Experiment.From(design))["src/System.ned"].Split(": Process {").Length - 1);
    }

    [Fact]
    public void A_name_is_only_ever_text()
    {
        var host = Host.Named("${x}").WithCores(1, 1.GHz);
        var design = On(host, [.. AwkwardNames.All.Select(name => Behaviour.Of(Process.Named(name)))]);

        var files = Render(Experiment.From(design));

        Assert.Equal(
            AwkwardNames.All.Length,
            files.Keys.Count(path => path.StartsWith("events/default/", StringComparison.Ordinal))
        );
        Assert.All(files.Values, text => Assert.DoesNotMatch(@"\$\(shell touch|\$\{x|two\nlines|say ""hi", text));
    }

    [Fact]
    public void Every_point_is_checked_before_anything_is_rendered()
    {
        var island = Experiment.From(Line.AsTraced.Add(Left)).Vary(Line.Processes.Dose.Host, [Line.Hosts.Rt, Left]);
        Fails("CDSE3005", () => Render(island), "at dose.host=left");
        Fails("CDSE3007", () => Render(Experiment.From(On(Left, Behaviour.Of(A).Read(A)))));
        Fails("CDSE3001", () => Render(Cores.Measure("busy", Left.Utilisation)));
        Assert.False(Directory.Exists(_scratch["out"]));
    }
}
