using System.Text.Json;

namespace CompDse;

/// <summary>A queueing network's results as text and as JSON, and its drawing for the report.</summary>
internal static class PredictionReport
{
    private const int MostStepsDrawn = 600;

    public static string Headline(Prediction prediction)
    {
        var runs = DescribeRuns(prediction);
        var busiest = prediction.Bottleneck is { } station
            ? $" The busiest is '{station}', at {TextTable.Figure(prediction.Read(station.Utilisation))}."
            : "";
        return Problem.Printable(
            $"{prediction.Graph.Name}: {runs}.{busiest} Each margin is of a 95% confidence interval."
        );
    }

    public static string Text(Prediction prediction)
    {
        var headline = Headline(prediction) + Environment.NewLine;
        return string.Join(Environment.NewLine, headline, JobClassTable(prediction), StationTable(prediction));
    }

    public static void Write(Utf8JsonWriter json, Prediction prediction)
    {
        json.WriteString("bottleneck", prediction.Bottleneck?.Name);
        json.WriteObjects("classes", prediction.Graph.Classes, jobClass =>
        {
            json.WriteString("name", jobClass.Name);
            WriteEstimate(json, "response_time", prediction, jobClass.ResponseTime.Probe);
            if (HasThroughput(prediction))
                WriteEstimate(json, "throughput", prediction, jobClass.Throughput.Probe);
        });
        json.WriteObjects("stations", prediction.Graph.Stations, station =>
        {
            json.WriteString("name", station.Name);
            json.WriteString("kind", Kind(station));
            if (station.IsLimited)
                WriteEstimate(json, "utilisation", prediction, station.Utilisation.Probe);
            WriteEstimate(json, "population", prediction, station.Population.Probe);
        });
    }

    /// <summary>Writes the steps as the report's script draws them.</summary>
    public static void WriteDrawing(Utf8JsonWriter json, StepGraph graph)
    {
        json.WriteNumber("stepCount", graph.Nodes.Count);
        json.WriteObjects("steps", graph.Nodes.Take(MostStepsDrawn), node =>
        {
            var isDelay = node.Step.Station is Centre { Capacity: 0 };
            var label = LabelOf(graph, node);
            json.WriteString("kind", isDelay ? "Delay" : $"{node.Kind}");
            json.WriteString("label", label);
            json.WriteStrings("tip", [$"{node.Kind} in {graph.Classes[node.Class]}", label, $"{node.Step.Time}"]);
            json.WriteNumbers("place", [node.Column, node.Row]);
            json.WriteNumbers("targets", DrawnTargets(graph, node).Select(target => (double)target));
            json.WriteNumbers("probabilities", node.Step.Probabilities);
        });
    }

    public static string Kind(Station station) =>
        station switch
        {
            Centre { Capacity: 0 } => "delay",
            Centre => Wording.Count(station.Capacity, "server"),
            { IsLimited: true } => Wording.Count(station.Capacity, "token"),
            _ => "signals",
        };

    private static string DescribeRuns(Prediction prediction)
    {
        var replications = $"{prediction.Replications.Count} replications";
        if (prediction.Graph.Terminates)
            return $"{replications}, which take {FormatEstimate(prediction, Design.Makespan.Probe)}";

        var jobs = Wording.Count(prediction.Settings.Jobs, "job");
        var warmUp = Wording.Number(prediction.Settings.WarmUp(prediction.Graph));
        return $"{replications} of {jobs} after a warm-up of {warmUp}";
    }

    private static TextTable JobClassTable(Prediction prediction)
    {
        var classes = prediction.Graph.Classes;
        return new TextTable()
            .Text("job class", classes.Select(jobClass => jobClass.Name))
            .Figures("response time", classes.Select(ResponseTimeOf))
            .Figures("jobs a second", classes.Select(ThroughputOf));

        string ResponseTimeOf(JobClass jobClass) => FormatEstimate(prediction, jobClass.ResponseTime.Probe);

        string ThroughputOf(JobClass jobClass) =>
            HasThroughput(prediction) ? FormatEstimate(prediction, jobClass.Throughput.Probe) : "no time passed";
    }

    private static TextTable StationTable(Prediction prediction)
    {
        var stations = prediction.Graph.Stations;
        return new TextTable()
            .Text("station", stations.Select(station => station.Name))
            .Text("kind", stations.Select(Kind))
            .Figures("utilisation", stations.Select(UtilisationOf))
            .Figures("population", stations.Select(PopulationOf));

        string UtilisationOf(Station station) =>
            station.IsLimited ? FormatEstimate(prediction, station.Utilisation.Probe) : "";

        string PopulationOf(Station station) => FormatEstimate(prediction, station.Population.Probe);
    }

    /// <summary>
    /// The first target of a fork or a repetition is the step that follows it. The link to that step is drawn from the
    /// ends of its bodies, and not from the fork or the repetition itself.
    /// </summary>
    private static int[] DrawnTargets(StepGraph graph, GraphNode node) =>
        node.Kind switch
        {
            StepKind.Fork or StepKind.Repeat => node.Targets[1..],
            StepKind.Return => graph.Nodes[node.Owner].Targets[..1],
            _ => node.Targets,
        };

    private static string LabelOf(StepGraph graph, GraphNode node) =>
        node.Kind switch
        {
            StepKind.Source or StepKind.Start => node.Step.Name!,
            StepKind.Repeat => $"{Wording.Number(node.Step.Count)} times",
            StepKind.Return when graph.Nodes[node.Owner].Kind == StepKind.Repeat => "again",
            _ => node.Step.Station?.Name ?? "",
        };

    /// <summary>A run in which no time passes has no throughput.</summary>
    private static bool HasThroughput(Prediction prediction) =>
        prediction.Estimate(Design.Makespan.Probe) is not { Mean: 0 };

    private static void WriteEstimate(Utf8JsonWriter json, string key, Prediction prediction, Probe probe)
    {
        if (prediction.Estimate(probe) is not { } estimate)
            return;

        json.WriteQuantity(key, Figure.Of(probe.Dimension, estimate.Mean));
        json.WriteQuantity($"{key}_margin", Figure.Of(probe.Dimension, estimate.Margin));
    }

    private static string FormatEstimate(Prediction prediction, Probe probe)
    {
        if (prediction.Estimate(probe) is not { } estimate)
            return "none ended";

        var mean = TextTable.Figure(Figure.Of(probe.Dimension, estimate.Mean));
        var margin = TextTable.Figure(Figure.Of(probe.Dimension, estimate.Margin));
        return $"{mean} +/- {margin}";
    }
}
