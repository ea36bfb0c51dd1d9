using System.Text.Json;

namespace CompDse;

/// <summary>A queueing network's results as text and as JSON, and its drawing for the report.</summary>
internal static class PredictionReport
{
    private const int MostDrawn = 600;

    public static string Headline(Prediction prediction)
    {
        var settings = prediction.Settings;
        var time = Cell(prediction, Design.Makespan.Probe);
        var runs = prediction.Graph.Terminates
            ? $"{prediction.Replications.Count} replications, which take {time}"
            : $"{prediction.Replications.Count} replications of {Wording.Count(settings.Jobs, "job")} "
                + $"after a warm-up of {Wording.Number(settings.WarmUp(prediction.Graph))}";
        var busiest = prediction.Bottleneck is { } station
            ? $" The busiest is '{station}', at {TextTable.Figure(prediction.Read(station.Utilisation))}."
            : "";
        return Problem.Printable(
            $"{prediction.Graph.Name}: {runs}.{busiest} Each margin is of a 95% confidence interval."
        );
    }

    public static string Text(Prediction prediction)
    {
        var classes = prediction.Graph.Classes;
        var stations = prediction.Graph.Stations;
        return string.Join(
            Environment.NewLine,
            Headline(prediction) + Environment.NewLine,
            new TextTable()
                .Text("job class", classes.Select(jobs => jobs.Name))
                .Figures("response time", classes.Select(jobs => Cell(prediction, jobs.ResponseTime.Probe)))
                .Figures(
                    "jobs a second",
                    classes.Select(jobs =>
                        TakesTime(prediction) ? Cell(prediction, jobs.Throughput.Probe) : "no time passed"
                    )
                ),
            new TextTable()
                .Text("station", stations.Select(station => station.Name))
                .Text("kind", stations.Select(Kind))
                .Figures(
                    "utilisation",
                    stations.Select(station => station.IsLimited ? Cell(prediction, station.Utilisation.Probe) : "")
                )
                .Figures("population", stations.Select(station => Cell(prediction, station.Population.Probe)))
        );
    }

    public static void Write(Utf8JsonWriter json, Prediction prediction)
    {
        json.WriteString("bottleneck", prediction.Bottleneck?.Name);
        json.WriteObjects("classes", prediction.Graph.Classes, jobs =>
        {
            json.WriteString("name", jobs.Name);
            Write("response_time", jobs.ResponseTime.Probe);
            if (TakesTime(prediction))
                Write("throughput", jobs.Throughput.Probe);
        });
        json.WriteObjects("stations", prediction.Graph.Stations, station =>
        {
            json.WriteString("name", station.Name);
            json.WriteString("kind", Kind(station));
            if (station.IsLimited)
                Write("utilisation", station.Utilisation.Probe);
            Write("population", station.Population.Probe);
        });

        void Write(string key, Probe probe)
        {
            if (prediction.Estimate(probe) is not var (mean, margin))
                return;
            json.WriteQuantity(key, Figure.Of(probe.Dimension, mean));
            json.WriteQuantity($"{key}_margin", Figure.Of(probe.Dimension, margin));
        }
    }

    /// <summary>The way on from a fork or a repetition is drawn from the ends of its bodies.</summary>
    public static void WriteDrawing(Utf8JsonWriter json, StepGraph graph)
    {
        json.WriteNumber("stepCount", graph.Nodes.Count);
        json.WriteObjects("steps", graph.Nodes.Take(MostDrawn), node =>
        {
            json.WriteString("kind", node.Step.Station is Centre { Capacity: 0 } ? "Delay" : $"{node.Kind}");
            json.WriteString("label", Label(graph, node));
            json.WriteStrings(
                "tip",
                [$"{node.Kind} in {graph.Classes[node.Class]}", Label(graph, node), $"{node.Step.Time}"]
            );
            json.WriteNumbers("place", [node.Column, node.Row]);
            var targets =
                node.Kind == StepKind.Return ? graph.Nodes[node.Owner].Targets[..1]
                : node.Kind is StepKind.Fork or StepKind.Repeat ? node.Targets[1..]
                : node.Targets;
            json.WriteNumbers("targets", targets.Select(target => (double)target));
            json.WriteNumbers("probabilities", node.Step.Probabilities);
        });
    }

    public static string Kind(Station station) =>
        station switch
        {
            Centre => station.Capacity == 0 ? "delay" : Wording.Count(station.Capacity, "server"),
            _ => station.IsLimited ? Wording.Count(station.Capacity, "token") : "signals",
        };

    private static string Label(StepGraph graph, GraphNode node) =>
        node.Kind switch
        {
            StepKind.Source or StepKind.Start => node.Step.Name!,
            StepKind.Repeat => $"{Wording.Number(node.Step.Count)} times",
            StepKind.Return when graph.Nodes[node.Owner].Kind == StepKind.Repeat => "again",
            _ => node.Step.Station?.Name ?? "",
        };

    /// <summary>A run in which no time passes has no throughput.</summary>
    private static bool TakesTime(Prediction prediction) =>
        prediction.Estimate(Design.Makespan.Probe) is not { Mean: 0 };

    private static string Cell(Prediction prediction, Probe probe) =>
        prediction.Estimate(probe) is var (mean, margin)
            ? $"{TextTable.Figure(Figure.Of(probe.Dimension, mean))} +/- {TextTable.Figure(Figure.Of(probe.Dimension, margin))}"
            : "none ended";
}
