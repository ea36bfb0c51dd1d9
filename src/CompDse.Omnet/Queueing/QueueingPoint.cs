using Scriban.Runtime;

namespace CompDse.Omnet;

/// <summary>
/// What the templates see of one design point of a queueing network: its modules and their connections.
/// </summary>
internal static class QueueingPoint
{
    /// <summary>
    /// The place of the first module in OMNeT++'s drawing, and the distance between modules, in pixels.
    /// </summary>
    private const int Left = 50;
    private const int Top = 40;
    private const int Spacing = 90;

    private const double PicosecondsPerSecond = 1e12;

    /// <summary>
    /// An unstable point keeps its place, so that the other points keep their numbers, but it gets no run.
    /// </summary>
    public static ScriptObject Unstable(string description, Problem overload) =>
        new()
        {
            ["settings"] = Ned.Text(description),
            ["unstable"] = Ned.Text(overload.Message),
            ["jobs"] = 0,
            ["warm_up"] = 0,
            ["modules"] = new ScriptArray(),
            ["links"] = new ScriptArray(),
        };

    public static ScriptObject Of(StepGraph graph, RunSettings settings, string description) =>
        new()
        {
            ["settings"] = Ned.Text(description),
            ["unstable"] = null,
            ["jobs"] = settings.Jobs,
            ["warm_up"] = settings.WarmUp(graph),
            ["modules"] = new ScriptArray(SharedModules(graph).Concat(StepModules(graph))),
            ["links"] = new ScriptArray(Links(graph)),
        };

    /// <summary>The stations and the job classes, which stand in the top row of the drawing.</summary>
    private static List<ScriptObject> SharedModules(StepGraph graph)
    {
        var modules = new List<ScriptObject>();
        foreach (var station in graph.Stations)
        {
            var type = station is Centre ? "Centre" : "Pool";
            Add(QueueingScalars.ModuleOf(station), type, [Label(station.Name), $"capacity = {station.Capacity}"]);
        }

        foreach (var jobs in graph.Classes)
            Add(QueueingScalars.ModuleOf(jobs), "JobClass", [Label(jobs.Name)]);
        return modules;

        // They stand in every second column, as their labels are wide.
        void Add(string name, string type, string[] parameters) =>
            modules.Add(Module(name, type, parameters, column: 2 * (modules.Count + 1), row: 0));
    }

    private static IEnumerable<ScriptObject> StepModules(StepGraph graph) =>
        graph.Nodes.Select(
            (node, index) =>
                Module(StepName(graph, index), $"{node.Kind}", Parameters(graph, node), node.Column, node.Row + 1)
        );

    private static IEnumerable<ScriptObject> Links(StepGraph graph)
    {
        foreach (var (index, node) in graph.Nodes.Index())
        {
            foreach (var target in node.Targets)
                yield return new() { ["from"] = StepName(graph, index), ["to"] = StepName(graph, target) };
        }
    }

    private static string StepName(StepGraph graph, int node) =>
        $"{graph.Nodes[node].Kind.ToString().ToLowerInvariant()}{node}";

    private static string Label(string name) => $"label = {Ned.Text(name)}";

    private static ScriptObject Module(string name, string type, string[] parameters, int column, int row) =>
        new()
        {
            ["name"] = name,
            ["type"] = type,
            ["parameters"] = new ScriptArray(parameters),
            ["x"] = Left + (Spacing * column),
            ["y"] = Top + (Spacing * row),
        };

    private static string[] Parameters(StepGraph graph, GraphNode node)
    {
        var step = node.Step;
        var jobs = graph.Classes[node.Class];
        var station = step.Station is null ? "" : $"station = \"{QueueingScalars.ModuleOf(step.Station)}\"";
        return node.Kind switch
        {
            StepKind.Source => [$"kind = \"{jobs.Source}\"", $"population = {step.Count}", Time(step.Time!)],
            StepKind.Sink => [$"jobClass = \"{QueueingScalars.ModuleOf(jobs)}\""],
            StepKind.Visit => [station, Time(step.Time!)],
            StepKind.Allocate or StepKind.Release => [station, $"count = {step.Count}"],
            StepKind.Repeat => [$"count = {step.Count}"],
            StepKind.Branch => [$"probabilities = {Ned.List(step.Probabilities.Select(Ned.Number))}"],
            _ => [],
        };
    }

    private static string Time(Distribution time)
    {
        var draw = time.Kind switch
        {
            DistributionKind.Constant => Seconds(time.Centre),
            DistributionKind.Exponential => $"exponential({Seconds(time.Centre)})",
            DistributionKind.Normal => $"truncnormal({Seconds(time.Centre)}, {Seconds(time.Spread)})",
            _ => $"pareto_shifted({Ned.Number(time.Spread)}, {Seconds(time.ParetoMinimum)}, 0s)",
        };
        return $"time = {draw}";
    }

    private static string Seconds(double picoseconds) => $"{Ned.Number(picoseconds / PicosecondsPerSecond)}s";
}
