using Scriban.Runtime;

namespace CompDse.Omnet;

/// <summary>
/// Renders an experiment on queueing networks from <c>templates/queueing</c>, with a NED network for each point.
/// docs/queueing.md lists what the templates see.
/// </summary>
internal sealed class QueueingRenderer : IProjectRenderer
{
    public const string Templates = "queueing";

    private const int MostRuns = 20_000;
    private const int MostModules = 200_000;

    /// <summary>
    /// A design's seed owns this many of OMNeT++'s seed sets, which is the most replications that it can have.
    /// </summary>
    private const int SeedSetsPerSeed = 10_000;

    public IModelKind Kind => QueueingModelKind.Instance;

    public IEnumerable<OutputFile> Files(string name, Experiment experiment, TemplateSet templates)
    {
        var variables = Variables(name, experiment);
        var files = templates.Of(Templates).Render(variables);

        // The project is built like a workload's, unless the user has given it a Makefile of its own.
        var sharedMakefile = templates.Render(variables).Where(file => file.Path == "Makefile");
        return files.Concat(sharedMakefile).DistinctBy(file => file.Path);
    }

    private static ScriptObject Variables(string name, Experiment experiment)
    {
        var points = new ScriptArray();
        var runs = new ScriptArray();
        var modules = 0;
        for (var point = 0; point < experiment.PointCount; point++)
        {
            var choices = experiment.ChoicesAt(point);
            var description = Wording.Settings(experiment.SettingsAt(choices));
            if (OmnetProject.CheckPoint(experiment, choices) is { } overload)
            {
                points.Add(QueueingPoint.Unstable(description, overload));
                continue;
            }

            var design = experiment.DesignAt(choices);
            var graph = QueueingDesign.GraphOf(design);
            points.Add(QueueingPoint.Of(graph, RunSettings.Of(design), description));
            runs.AddRange(RunsOf(point, design));
            modules += graph.Nodes.Count;
            if (runs.Count > MostRuns || modules > MostModules)
            {
                throw new CompDseException(
                    ErrorCode.NotRendered,
                    $"its OMNeT++ project would have more than {MostRuns} runs or {MostModules} modules."
                );
            }
        }

        if (runs.Count == 0)
            throw OmnetProject.AllPointsUnstable();
        return new()
        {
            ["name"] = Ned.Text(name),
            ["points"] = points,
            ["runs"] = runs,
        };
    }

    private static IEnumerable<ScriptObject> RunsOf(int point, Design design)
    {
        var firstSeedSet = (long)(uint)design.RandomSeed * SeedSetsPerSeed;
        for (var replication = 0; replication < design.ReplicationCount; replication++)
        {
            yield return new()
            {
                ["point"] = point,
                ["replication"] = replication,
                ["seed"] = (firstSeedSet + replication) % int.MaxValue,
            };
        }
    }
}
