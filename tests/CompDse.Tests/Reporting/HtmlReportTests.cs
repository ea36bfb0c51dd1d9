using System.Net;
using System.Text.RegularExpressions;

namespace CompDse.Tests;

/// <summary>What a browser draws of the report of a study.</summary>
public class HtmlReportTests
{
    [Needs("chromium")]
    public void The_samples_report_draws_every_chart_offline()
    {
        using var scratch = new Scratch();
        string[] arguments = ["--filter", "Clock*", "--filter", "Speed*", "--report", scratch["report.html"]];
        Assert.Equal(0, Study.Run(typeof(Line).Assembly, arguments, TextWriter.Null, TextWriter.Null));

        var page = Browser.Show(scratch, "report.html");

        // Each of the two experiments has two charts in its overview and four about a point. The validation has one.
        Assert.Equal(13, Regex.Count(page, "<svg"));
        string[] labels =
        [
            "all clocks",
            "400%",
            "waiting for a core",
            "environment",
            "front",
            "cost",
            "overlay",
            "77.3%",
            "under 1 ms",
            "-2.3%",
        ];
        Assert.All(labels, label => Assert.Contains($">{label}<", page));
    }

    [Needs("chromium")]
    public void Names_stay_text_and_a_search_without_a_result_is_drawn_too()
    {
        using var scratch = new Scratch();
        string[] names =
        [
            "</script><script>console.log(1)</script>",
            "<img src=x onerror=console.log(2)>",
            "<!--",
            "{a} {b|c}",
            .. AwkwardNames.All[8..12],
        ];
        var host = Host.Named(names[0]).WithCores(1, 1.GHz);
        var busyHost = On(host, [.. names.Select(name => Busy(Process.Named(name), 1))]);
        var sweep = Experiment.From(busyHost).Vary(names[1], names, (design, _) => design);
        scratch.Write("names.html", sweep.Measure(names[2], host.Utilisation).Run().ToHtml());
        scratch.Write("none.html", sweep.SubjectTo(Design.Makespan, atMost: 1.Nanoseconds).Run().ToHtml());

        var page = Browser.Show(scratch, "names.html");

        Assert.DoesNotContain("<img", page);
        Assert.All(names, name => Assert.Contains(name, WebUtility.HtmlDecode(page)));
        Assert.Contains("must be at most 1 ns", Browser.Show(scratch, "none.html"));
    }
}
