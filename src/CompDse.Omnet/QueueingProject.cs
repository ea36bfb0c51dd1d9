using Scriban.Runtime;

namespace CompDse.Omnet;

/// <summary>
/// An experiment on queueing networks as an OMNeT++ project, with a NED network for each point. docs/queueing.md lists
/// what its templates see.
/// </summary>
internal static class QueueingProject
{
    public const string Kind = "queueing";

    private const int MostRuns = 20_000,
        MostModules = 200_000;

    public static IEnumerable<OutputFile> Files(string name, Experiment experiment, TemplateSet templates)
    {
        var points = new ScriptArray();
        var runs = new ScriptArray();
        var modules = 0;
        for (var point = 0; point < experiment.PointCount; point++)
        {
            var choices = experiment.ChoicesAt(point);
            var description = Wording.Settings(experiment.SettingsAt(choices));
            if (!experiment.HasOnePoint && experiment.AtPoint(choices, QueueingDesign.OverloadOf) is { } overload)
            {
                points.Add(UnstablePoint(description, overload));
                continue;
            }

            var (graph, settings) = experiment.AtPoint(choices, design =>
                (Checked(design, experiment), design.Queueing!.Settings)
            );
            points.Add(Point(graph, settings, description));
            var seed = (long)(uint)settings.Seed * 10_000;
            runs.AddRange(
                Enumerable
                    .Range(0, settings.Replications)
                    .Select(replication => new ScriptObject
                    {
                        ["point"] = point,
                        ["replication"] = replication,
                        ["seed"] = (seed + replication) % int.MaxValue,
                    })
            );
            if (runs.Count > MostRuns || (modules += graph.Nodes.Count) > MostModules)
            {
                throw new CompDseException(
                    ErrorCode.NotRendered,
                    $"its OMNeT++ project would have more than {MostRuns} runs or {MostModules} modules."
                );
            }
        }

        if (runs.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                "all its points are unstable, so OMNeT++ would have nothing to run."
            );
        }

        var variables = new ScriptObject
        {
            ["name"] = Ned.Text(name),
            ["points"] = points,
            ["runs"] = runs,
        };
        return templates
            .Render(variables)
            .Where(file => file.Path == "Makefile")
            .Concat(templates.Of(Kind).Render(variables))
            .Reverse()
            .DistinctBy(file => file.Path);
    }

    private static StepGraph Checked(Design design, Experiment experiment)
    {
        var graph = QueueingDesign.GraphOf(design);
        foreach (var column in experiment.Columns.Where(column => column.Probe.Function is null))
            graph.FigureOf(column.Probe);
        return graph;
    }

    // It keeps its place among the points, so that the others keep their numbers, but it gets no run.
    private static ScriptObject UnstablePoint(string description, Problem overload) =>
        new()
        {
            ["settings"] = Ned.Text(description),
            ["unstable"] = Ned.Text(overload.Message),
            ["jobs"] = 0,
            ["warm_up"] = 0,
            ["modules"] = new ScriptArray(),
            ["links"] = new ScriptArray(),
        };

    private static ScriptObject Point(StepGraph graph, RunSettings settings, string description)
    {
        var shared = graph
            .Stations.Select(station =>
                (
                    OmnetRun.ModuleOf(station),
                    station is Centre ? "Centre" : "Pool",
                    new[] { Label(station.Name), $"capacity = {station.Capacity}" }
                )
            )
            .Concat(graph.Classes.Select(jobs => (OmnetRun.ModuleOf(jobs), "JobClass", new[] { Label(jobs.Name) })));
        return new()
        {
            ["settings"] = Ned.Text(description),
            ["unstable"] = null,
            ["jobs"] = settings.Jobs,
            ["warm_up"] = settings.WarmUp(graph),
            ["modules"] = new ScriptArray(
                shared
                    .Select((each, at) => Module(each.Item1, each.Item2, each.Item3, 2 * (at + 1), 0))
                    .Concat(
                        graph.Nodes.Select(
                            (node, at) =>
                                Module(Name(at), $"{node.Kind}", Parameters(graph, node), node.Column, node.Row + 1)
                        )
                    )
            ),
            ["links"] = new ScriptArray(
                graph.Nodes.SelectMany(
                    (node, at) =>
                        node.Targets.Select(target => new ScriptObject { ["from"] = Name(at), ["to"] = Name(target) })
                )
            ),
        };

        string Name(int node) => $"{graph.Nodes[node].Kind.ToString().ToLowerInvariant()}{node}";

        static string Label(string name) => $"label = {Ned.Text(name)}";
    }

    private static ScriptObject Module(string name, string type, string[] parameters, int column, int row) =>
        new()
        {
            ["name"] = name,
            ["type"] = type,
            ["parameters"] = new ScriptArray(parameters),
            ["x"] = 50 + (90 * column),
            ["y"] = 40 + (90 * row),
        };

    private static string[] Parameters(StepGraph graph, GraphNode node)
    {
        var step = node.Step;
        var jobs = graph.Classes[node.Class];
        var station = step.Station is null ? "" : $"station = \"{OmnetRun.ModuleOf(step.Station)}\"";
        return node.Kind switch
        {
            StepKind.Source => [$"kind = \"{jobs.Source}\"", $"population = {step.Count}", Time(step.Time!)],
            StepKind.Sink => [$"jobClass = \"{OmnetRun.ModuleOf(jobs)}\""],
            StepKind.Visit => [station, Time(step.Time!)],
            StepKind.Allocate or StepKind.Release => [station, $"count = {step.Count}"],
            StepKind.Repeat => [$"count = {step.Count}"],
            StepKind.Branch => [$"probabilities = {Ned.List(step.Probabilities.Select(Ned.Number))}"],
            _ => [],
        };
    }

    private static string Time(Distribution time)
    {
        return "time = "
            + time.Kind switch
            {
                DistributionKind.Constant => Seconds(time.Centre),
                DistributionKind.Exponential => $"exponential({Seconds(time.Centre)})",
                DistributionKind.Normal => $"truncnormal({Seconds(time.Centre)}, {Seconds(time.Spread)})",
                _ => $"pareto_shifted({Ned.Number(time.Spread)}, {Seconds(time.Least)}, 0s)",
            };

        static string Seconds(double picoseconds) => $"{Ned.Number(picoseconds / 1e12)}s";
    }
}
