using System.Text.Json;

namespace CompDse;

/// <summary>
/// A part of the report under a heading of its own. Its data is private to the page, and no stored format.
/// </summary>
/// <param name="Kind">The name under which the report's script has the function that draws the section.</param>
/// <param name="Title">The heading.</param>
/// <param name="WriteData">Writes the members of the object that the function gets.</param>
internal sealed record ReportSection(string Kind, string Title, Action<Utf8JsonWriter> WriteData);

/// <summary>
/// The report: one page of sections, with their data, their scripts and the charting library inside. The files in
/// <c>Page</c> draw it.
/// </summary>
internal static class HtmlReport
{
    public const string Mark = "<!doctype html><!-- Written by CompDse.";

    private const int MostFailures = 100;

    /// <summary>
    /// The scripts in the order in which they run. Each kind of section or of cards registers itself.
    /// </summary>
    private static readonly string[] Scripts =
    [
        "echarts.js",
        "page.js",
        "charts.js",
        "experiment.js",
        "workload.js",
        "queueing.js",
        "worst-cases.js",
        "schedule.js",
        "timing.js",
        "validation.js",
        "calibration.js",
        "report.js",
    ];

    /// <summary>
    /// The report of a run: its failed checks, a section for each job, and the validation of its traced models.
    /// </summary>
    public static string Of(Verdict verdict)
    {
        var outcomes = verdict.Jobs.Select(job => job.Outcome).OfType<IOutcome>().ToList();
        var experiments = outcomes.OfType<ExperimentOutcome>().Select(outcome => outcome.Results.Experiment);
        var sections = outcomes
            .Select(outcome => Presentations.Of(outcome).Section())
            .Concat(ValidationSection.Of(experiments));
        var failures = verdict.Jobs.SelectMany(job => job.Findings.Select(finding => Describe(job, finding)));
        return Of(sections, failures.Take(MostFailures));
    }

    public static string Of(ReportSection section) => Of([section], failures: []);

    private static string Describe(CheckedJob job, Finding finding) =>
        job.Name is null ? finding.Sentence : $"{job.Name}: {finding.Sentence}";

    private static string Of(IEnumerable<ReportSection> sections, IEnumerable<string> failures)
    {
        return Page(JsonText.Document(WriteData, isIndented: false));

        void WriteData(Utf8JsonWriter json)
        {
            json.WriteStrings("failures", failures);
            json.WriteObjects("sections", sections, section =>
            {
                json.WriteString("kind", section.Kind);
                json.WriteString("title", section.Title);
                json.WriteStartObject("data");
                section.WriteData(json);
                json.WriteEndObject();
            });
        }
    }

    // The JSON escapes '<', and the page puts names into text nodes only, so no name can become markup.
    private static string Page(string json)
    {
        const string Policy =
            "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";
        var scripts = string.Join('\n', Scripts.Select(name => $"<script>{Resource(name)}</script>"));
        return $"""
            {Mark} Charts by Apache ECharts, under the Apache License 2.0. -->
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>CompDse report</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <noscript>This report needs JavaScript to draw its charts.</noscript>
            <script type="application/json" id="data">{json}</script>
            {scripts}
            </body>
            </html>

            """;
    }

    private static string Resource(string name)
    {
        using var text = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return text.ReadToEnd();
    }
}
