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

        var paths = Scratch
            .Snapshot(Files["omnet"])
            .Keys.Concat(Scratch.Snapshot(Files["obj/compdse/Odd.model"]).Keys)
            .Distinct()
            .ToList();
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
        var point = JsonDocument
            .Parse(File.ReadAllText(Files["out/results/Chain.json"]))
            .RootElement.GetProperty("points")[0];
        Assert.Equal(
            Names.Order(),
            point
                .GetProperty("measures")
                .EnumerateArray()
                .Select(measure => measure.GetProperty("name").GetString())
                .Order()
        );
        Assert.Equal(Built.Mode, point.GetProperty("mode").GetString());

        var timeline = JsonDocument
            .Parse(File.ReadAllText(Files["out/timeline.json"]))
            .RootElement.GetProperty("traceEvents")
            .EnumerateArray();
        Assert.Empty(Names.Except(timeline.Select(slice => slice.GetProperty("name").GetString())));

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

    public sealed class Built : IDisposable
    {
        public static readonly string Mode = OperatingSystem.IsWindows()
            ? "=mode"
            : "=$(touch pwned) \"m'; `touch pwned` <b>%41";

        // The processes pass a message down a chain. Each has a host of its own name, if a folder can have that.
        public Built()
        {
            using var traces = new TraceFolder();
            foreach (var (at, name) in Names.Index())
            {
                var host =
                    OperatingSystem.IsLinux() && name.Length < 100 && !name.AsSpan().ContainsAny('/', '\\')
                        ? name
                        : "plain";
                var process = traces
                    .Process(name, host, Mode)
                    .Runs(100 * at, (100 * at) + 50)
                    .Sends($"m{at}", (100 * at) + 40, (100 * at) + 50);
                process.Runs((100 * at) + 60, (100 * at) + 70).Main(100 * at, 100 * at);
                if (at > 0)
                    process.Receives($"m{at - 1}", 100 * at, (100 * at) + 1);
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
            Study
                .Run(
                    "-o out/results --report out/report.html --summary out/summary.md --timeline out/timeline.json --explain --code".Split(
                        ' '
                    )
                )
                .Succeeded();
        }

        internal StudyProject Study { get; } = new("""<CompDseTraces Include="traces" Name="Odd" />""");

        public void Dispose() => Study.Dispose();
    }
}
