namespace CompDse;

/// <summary>
/// The report: one page with its data, its script and the charting library inside. The files in <c>Page</c> draw it.
/// </summary>
internal static class HtmlReport
{
    public const string Mark = "<!doctype html><!-- Written by CompDse.";

    private static readonly string[] Scripts = ["echarts.js", "page.js", "charts.js", "point.js", "queueing.js"];

    public static string Format(List<NamedResults> study, Verdict verdict) =>
        Page("report.js", ReportData.Json(study, verdict));

    // The JSON escapes '<', and the page puts names into text nodes only, so no name can become markup.
    public static string Page(string script, string json) =>
        $"""
            {Mark} Charts by Apache ECharts, under the Apache License 2.0. -->
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
            <title>CompDse report</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <noscript>This report needs JavaScript to draw its charts.</noscript>
            <script type="application/json" id="data">{json}</script>
            {string.Join('\n', Scripts.Append(script).Select(name => $"<script>{Resource(name)}</script>"))}
            </body>
            </html>

            """;

    private static string Resource(string name)
    {
        using var text = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream(name)!);
        return text.ReadToEnd();
    }
}
