using System.Text.Json;
using System.Text.RegularExpressions;

namespace CompDse.Tests;

/// <summary>
/// Awkward names as processes, hosts, a mode, an axis and measures, from the traces through the build to every output.
/// </summary>
public sealed class AwkwardNameTests(AwkwardNameTests.Built built) : IClassFixture<AwkwardNameTests.Built>
{
    private static readonly string[] Names = AwkwardNames.All;

    private Scratch Files => built.Study.Files;

    [Fact]
    public void The_build_and_the_run_write_only_where_they_should()
    {
        Assert.Equal(
            [
                "Directory.Build.props",
                "Studies.cs",
                "Study.csproj",
                "bin",
                "nuget.config",
                "obj",
                "omnet",
                "out",
                "traces",
            ],
            Directory.GetFileSystemEntries(Files.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );

        var renderedPaths = Scratch.Snapshot(Files["omnet"]).Keys;
        var modelPaths = Scratch.Snapshot(Files["obj/compdse/Odd.model"]).Keys;
        var paths = renderedPaths.Union(modelPaths).ToList();
        Assert.All(paths, path => Assert.Matches(@"\A[\w.+/-]+\z", path));
        Assert.Distinct(paths, StringComparer.OrdinalIgnoreCase);
        Assert.Equal(
            Names.Length,
            paths.Count(path =>
                path.StartsWith("Chain/events/", StringComparison.Ordinal) && !path.Contains(".relaxed")
            )
        );
    }

    [Fact]
    public void The_results_have_every_name_as_text()
    {
        var point = ReadJson("out/results/Chain.json").GetProperty("points")[0];
        Assert.Equal(Names.Order(), NamesIn(point.GetProperty("measures")).Order());
        Assert.Equal(Built.Mode, point.GetProperty("mode").GetString());

        var slices = ReadJson("out/timeline.json").GetProperty("traceEvents");
        Assert.Empty(Names.Except(NamesIn(slices)));

        using var table = new Microsoft.VisualBasic.FileIO.TextFieldParser(Files["out/results/Chain.csv"])
        {
            Delimiters = [","],
        };
        string[][] rows = [table.ReadFields(), table.ReadFields()];
        Assert.Equal(rows[0].Length, rows[1].Length);
        Assert.DoesNotContain(rows.SelectMany(row => row), cell => cell is ['=' or '+' or '-' or '@', ..]);
        Assert.Contains("'" + Built.Mode, rows[1]);

        Assert.DoesNotMatch(@"(?<!\\)<script", File.ReadAllText(Files["out/summary.md"]));
    }

    [Needs("chromium")]
    public void The_report_runs_none_of_them()
    {
        using var scratch = new Scratch();
        File.Copy(Files["out/report.html"], scratch["report.html"]);
        var page = System.Net.WebUtility.HtmlDecode(Browser.Show(scratch, "report.html"));
        Assert.All(Names.Where(name => !Regex.IsMatch(name, @"\n")), name => Assert.Contains(name, page));
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void The_project_builds_and_agrees_on_real_OMNeT()
    {
        Assert.Equal(
            built.Study.Run("--json").Succeeded().Output,
            built.Study.Run("--json", "--omnet").Succeeded().Output
        );
        Assert.Empty(Directory.GetFiles(Files.Root, "pwned", SearchOption.AllDirectories));
    }

    private static IEnumerable<string> NamesIn(JsonElement array) =>
        array.EnumerateArray().Select(element => element.GetProperty("name").GetString());

    private JsonElement ReadJson(string file) => JsonDocument.Parse(File.ReadAllText(Files[file])).RootElement;

    /// <summary>The study that all these tests look at, built and run once.</summary>
    public sealed class Built : IDisposable
    {
        public static readonly string Mode = OperatingSystem.IsWindows()
            ? "=mode"
            : "=$(touch pwned) \"m'; `touch pwned` <b>%41";

        // The processes pass a message down a chain. Each has a host of its own name, if a folder can have that.
        public Built()
        {
            using var traces = new TraceFolder();
            foreach (var (index, name) in Names.Index())
            {
                var canNameFolder =
                    OperatingSystem.IsLinux() && name.Length < 100 && !name.AsSpan().ContainsAny('/', '\\');
                var process = traces.Process(name, canNameFolder ? name : "plain", Mode);

                var start = 100 * index;
                process.Runs(start, start + 50).Sends($"m{index}", start + 40, start + 50);
                process.Runs(start + 60, start + 70).Main(start, start);
                if (index > 0)
                    process.Receives($"m{index - 1}", start, start + 1);
            }

            Study.Files.Copy(traces.Write(), "traces");
            Study.Files.Write(
                "Studies.cs",
                """
                static class Studies
                {
                    [Experiment]
                    static Experiment Chain() => Odd.Workload.Processes.Aggregate(
                        Experiment.From(Odd.AsTraced).Vary("=\"</script>", ["+1\n$(touch pwned)", "<script>"], (design, _) => design)
                            .Require(Design.Makespan, atMost: 1.Seconds),
                        (next, process) => next.Measure(process.Name, Odd.AsTraced.HostOf(process).Utilisation));
                }
                """
            );
            Study.Build().Succeeded();

            const string Options =
                "-o out/results --report out/report.html --summary out/summary.md --timeline out/timeline.json --explain --code";
            Study.Run(Options.Split(' ')).Succeeded();
        }

        internal StudyProject Study { get; } = new("""<CompDseTraces Include="traces" Name="Odd" />""");

        public void Dispose() => Study.Dispose();
    }
}
