using System.Text.Json;

namespace CompDse;

/// <summary>What the report's script gets of one experiment. It is private to the page, and no stored format.</summary>
internal sealed class ReportData(Utf8JsonWriter json, Results results)
{
    /// <summary>
    /// Each explained point costs a further run, and a browser slows down with more points or channels than these.
    /// </summary>
    private const int MostExplained = 24,
        MostPoints = 5000,
        MostChannels = 250,
        MostRows = 12;

    private readonly Experiment _experiment = results.Experiment;

    public static string Json(List<NamedResults> study, Verdict verdict) =>
        JsonText.Document(
            json =>
            {
                json.WriteObjects("experiments", study, experiment =>
                {
                    json.WriteString(
                        "name",
                        experiment.Name ?? (experiment.Results.Experiment.Plan is null ? "What-ifs" : "Search")
                    );
                    new ReportData(json, experiment.Results).Write();
                });
                json.WriteStrings(
                    "failures",
                    verdict
                        .Experiments.SelectMany(each =>
                            each.Findings.Select(finding =>
                                $"{each.Name}{(each.Name is null ? "" : ": ")}{finding.Sentence}"
                            )
                        )
                        .Take(100)
                );
                WriteValidation(json, study);
            },
            isIndented: false
        );

    // A model whose times were not kept can still be reported on.
    private static void WriteValidation(Utf8JsonWriter json, List<NamedResults> study)
    {
        try
        {
            var validations = ValidationReport.Json(
                StudyValidation.Of(study.Select(experiment => experiment.Results.Experiment))
            );
            json.WritePropertyName("validation");
            json.WriteRawValue(validations);
        }
        catch (CompDseException e)
        {
            json.WriteString("notValidated", e.Message);
        }
    }

    public static IEnumerable<int> Spread(int count, int most) =>
        count <= most
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, most).Select(at => (int)((long)at * (count - 1) / (most - 1)));

    private void Write()
    {
        json.WriteString("model", Fingerprint.OfModel(_experiment));
        json.WriteString("headline", ResultTable.Headline(results));
        json.WriteStrings("warnings", results.Problems.Select(warning => warning.Message));
        json.WriteObjects("axes", _experiment.Axes, axis =>
        {
            json.WriteString("name", axis.Name);
            json.WriteStrings("labels", axis.Labels);
            json.WriteBoolean("ordered", axis.Ranking is not null);
        });
        json.WriteObjects("columns", _experiment.Columns, column =>
        {
            json.WriteString("name", column.Name);
            json.WriteString("dimension", column.Probe.Dimension.ToString());
            json.WriteBoolean("margin", column.Probe.IsMargin);
        });
        WritePoints();
        WriteSearch();
    }

    // Of a large sweep it keeps the points that differ from the best on one axis, which make its curves, and an even
    // sample.
    private void WritePoints()
    {
        var points = results.Points;
        var best = results.Best;
        var centre = results.Answer[Math.Max(best, 0)].Choices;
        var near = Enumerable
            .Range(0, points.Count)
            .Where(at => points[at].Choices.Zip(centre).Count(pair => pair.First != pair.Second) <= 1)
            .ToList();
        var pool =
            _experiment.Plan is null && points.Count > MostExplained ? near : [.. Enumerable.Range(0, points.Count)];
        var explained = Spread(pool.Count, MostExplained).Select(at => pool[at]).Append(best).ToHashSet();
        var kept = Spread(points.Count, MostPoints)
            .Union(Spread(near.Count, MostPoints).Select(at => near[at]))
            .Union(explained)
            .Where(at => at >= 0)
            .Order();
        json.WriteNumber("total", points.Count);
        json.WriteNumber("best", best);
        json.WriteObjects("points", kept, at => WritePoint($"{at}", points[at], explained.Contains(at)));
    }

    private void WriteSearch()
    {
        if (_experiment.Plan is not { } plan)
            return;

        json.WriteStartObject("search");
        json.WriteObjects("objectives", plan.Objectives, objective =>
        {
            json.WriteNumber("column", objective.Column);
            json.WriteBoolean("maximised", objective.IsMaximised);
        });
        json.WriteObjects("start", new[] { results.Start }.OfType<PointResult>(), start =>
            WritePoint("start", start, isExplained: true)
        );

        var least = double.PositiveInfinity;
        var records = results
            .Evaluated.Index()
            .Where(each =>
                plan.Violation(each.Item) == 0 && least > (least = Math.Min(least, plan.Objectives[0].Score(each.Item)))
            )
            .ToList();
        var tried = Spread(results.Evaluated.Count, MostPoints)
            .Union(records.Select(each => each.Index))
            .Where(at => results.Evaluated[at].IsStable);
        json.WriteObjects("tried", tried.Order(), at =>
        {
            json.WriteNumber("number", at + 1);
            json.WriteBoolean("allowed", plan.Violation(results.Evaluated[at]) == 0);
            json.WriteNumbers("values", results.Evaluated[at].Values.Select(Figure.Number));
        });
        json.WriteEndObject();
    }

    private void WritePoint(string id, PointResult point, bool isExplained)
    {
        json.WriteString("id", id);
        json.WriteNumbers("choices", point.Choices.Select(choice => (double)choice));
        json.WriteNumbers("values", point.IsStable ? point.Values.Select(Figure.Number) : []);
        json.WriteBoolean("unstable", !point.IsStable);
        if (!isExplained || !point.IsStable)
            return;

        json.WriteStartObject("detail");
        if (point.Design.Queueing is null)
            WriteExplanation(point);
        else
            WritePrediction(Prediction.Run(point.Design));
        json.WriteEndObject();
    }

    private void WritePrediction(Prediction prediction)
    {
        json.WriteString("headline", PredictionReport.Headline(prediction));
        json.WriteBoolean("steady", !prediction.Graph.Terminates);
        PredictionReport.Write(json, prediction);
        PredictionReport.WriteDrawing(json, prediction.Graph);
    }

    private void WriteExplanation(PointResult point)
    {
        var explanation = point.Explain();
        json.WriteString("code", point.ToCode());
        json.WriteString("verdict", ExplanationReport.Verdict(explanation));
        json.WriteNumbers("causes", ExplanationReport.Totals(explanation).Select(time => time.TotalSeconds));
        var byProcess = explanation.By(part => part.Process.Name);
        var byHost = explanation.By(part => part.Host.Name);
        foreach (var (key, rows) in new[] { ("pathByProcess", byProcess), ("pathByHost", byHost) })
        {
            json.WriteObjects(key, ExplanationReport.Shortened(rows, MostRows), row =>
            {
                json.WriteString("name", row.Name);
                json.WriteNumbers("causes", row.Times.Select(time => time.TotalSeconds));
            });
        }

        WriteSystem(explanation);
    }

    private void WriteSystem(Explanation explanation)
    {
        var design = explanation.Design;
        var script = Script.Of(explanation.Design);
        json.WriteObjects("hosts", design.Platform.HostSpecs, host =>
        {
            json.WriteString("name", host.Name);
            json.WriteString("description", host.DescribeCores());
            json.WriteNumber("cores", host.Cores.Length);
        });
        json.WriteObjects("processes", design.Workload.Processes.Zip(explanation.Processes), process =>
        {
            json.WriteString("name", process.First.Name);
            json.WriteNumber("host", process.Second.Host);
            json.WriteNumber("busy", process.Second.BusyTime.TotalSeconds);
        });
        json.WriteStrings("endpoints", design.Workload.Endpoints.Select(endpoint => endpoint.Name));

        var used = design.Workload.Wiring.Index().Where(channel => script.MessagesOn(channel.Index) > 0).ToList();
        json.WriteNumber("channelCount", used.Count);
        json.WriteObjects(
            "channels",
            used.OrderByDescending(channel => script.MessagesOn(channel.Index)).Take(MostChannels),
            channel =>
            {
                json.WriteNumber("from", channel.Item.Source);
                json.WriteNumber("to", channel.Item.Target);
                json.WriteNumber("messages", script.MessagesOn(channel.Index));
            }
        );
    }
}
