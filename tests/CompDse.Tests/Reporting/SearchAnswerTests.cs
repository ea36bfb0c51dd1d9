using System.Text.RegularExpressions;
using static CompDse.Tests.QueueingFixtures;

namespace CompDse.Tests;

/// <summary>
/// A search shows every axis of its answer, including those that it has left as they were at its start.
/// </summary>
public class SearchAnswerTests
{
    private static readonly Variable<int> Servers = new("servers", 2);

    [Fact]
    public void The_table_and_the_summary_show_an_answer_that_is_the_start()
    {
        var results = Cheapest();

        Assert.Matches(@"(?m)^point +servers ", results.ToString());
        Assert.Matches(@"(?m)^0 +2 ", results.ToString());
        Assert.Contains("| 0 | servers=2 | 800.00 |", results.Check().ToString());
    }

    [Fact]
    public void Many_axes_get_a_row_each() =>
        Assert.Equal(13, Regex.Count(ThirteenAxes().ToString(), @"(?m)^p\d+\.work +100% +100%\r?$"));

    [Needs("chromium")]
    public void The_report_shows_them_too()
    {
        using var scratch = new Scratch();
        ExperimentOutcome[] study = [new("few", Cheapest()), new("many", ThirteenAxes())];
        scratch.Write("report.html", HtmlReport.Of(Verdict.Of(study, baseline: null, default, isWhole: true)));

        var page = Browser.Show(scratch, "report.html");

        Assert.Contains("point 0: servers=2", page);
        Assert.Equal(13, Regex.Count(page, @"<td[^>]*>p\d+\.work</td><td[^>]*>100%"));
    }

    // One server takes 24 ms by Pollaczek and Khinchine, and two take little more than the 8 ms of service.
    private static Results Cheapest()
    {
        var shop = Design.Of(design => Open(10, Visit(Centre.Named("cpu", Servers.In(design)), 8)));
        return Experiment
            .From(shop.With(Design.MeasuredJobs, 1000))
            .Vary(Servers, [1, 2, 3, 4])
            .Minimise(Design.Computed("cost", design => 400 * Servers.In(design)))
            .SubjectTo(Jobs.ResponseTime, atMost: 15.Milliseconds)
            .Run();
    }

    // More work is never faster on one core, so the start is the best.
    private static Results ThirteenAxes()
    {
        var processes = Enumerable.Range(0, 13).Select(number => Process.Named($"p{number}")).ToList();
        var experiment = Experiment.From(On(Left, [.. processes.Select(process => Busy(process, 1))]));
        foreach (var process in processes)
            experiment = experiment.Vary(process.Work, [100.Percent, 200.Percent]);
        return experiment.Search(evaluations: 20).Run();
    }
}
