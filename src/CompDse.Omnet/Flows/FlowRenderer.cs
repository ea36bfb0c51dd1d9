using Scriban.Runtime;

namespace CompDse.Omnet;

/// <summary>
/// Renders an experiment on a flow set as an INET project that replays each point's worst cases. The simulator is built
/// once, in a folder of its own, and each replay has a folder with its topology and its messages. Both come from
/// <c>templates/inet</c>, and the Makefile that runs them from <c>templates/flows</c>.
/// </summary>
internal sealed class FlowRenderer : IProjectRenderer
{
    public const string Templates = "flows";

    private const string SimulatorFolder = "simulator";
    private const int MostPoints = 100;

    /// <summary>The worst cases are searched for during the build, which must not take minutes.</summary>
    private const int MostSearchRuns = 200_000;

    public IModelKind Kind => FlowModelKind.Instance;

    public IEnumerable<OutputFile> Files(string name, Experiment experiment, TemplateSet templates)
    {
        var runs = new List<PlannedRun>();
        foreach (var point in StablePoints(experiment))
        {
            var choices = experiment.ChoicesAt(point);
            var cases = experiment.AtPoint(choices, design => FlowModelKind.FindWorstCases(design));
            var settings = Wording.Settings(experiment.SettingsAt(choices));
            foreach (var run in FlowReplays.RunsOf(experiment, point, cases))
                runs.Add(new(run, point, settings, InetReplay.ProjectOf(run.Replay)));
        }

        var inetTemplates = templates.Of(InetProject.Kind);
        return
        [
            .. templates.Of(Templates).Render(Variables(name, runs)),
            .. SimulatorFiles(runs, inetTemplates),
            .. runs.SelectMany(run => RunFiles(run, inetTemplates)),
        ];
    }

    /// <summary>
    /// Checks every point, and that the build can afford to search the stable points for their worst cases.
    /// </summary>
    private static List<int> StablePoints(Experiment experiment)
    {
        if (experiment.PointCount > MostPoints)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                $"an INET project holds at most {MostPoints} design points, not {experiment.PointCount}. "
                    + "Use fewer axes or values, or split it."
            );
        }

        var points = Enumerable.Range(0, experiment.PointCount);
        var stable = points
            .Where(point => OmnetProject.CheckPoint(experiment, experiment.ChoicesAt(point)) is null)
            .ToList();
        if (stable.Count == 0)
            throw OmnetProject.AllPointsUnstable();

        var searchRuns = stable.Sum(point => (long)FlowModelKind.PlanOf(experiment.DesignAt(point)).Runs);
        if (searchRuns > MostSearchRuns)
        {
            throw new CompDseException(
                ErrorCode.NotRendered,
                $"its INET project needs a search of {Wording.Number(searchRuns)} runs for worst cases, but a build does at "
                    + $"most {Wording.Number(MostSearchRuns)}. Use fewer points, or lower Design.WorstCaseRuns."
            );
        }

        return stable;
    }

    private static ScriptObject Variables(string name, List<PlannedRun> runs) =>
        new()
        {
            ["name"] = Problem.Printable(name),
            ["runs"] = new ScriptArray(
                runs.Select(planned => new ScriptObject
                {
                    ["folder"] = planned.Run.Folder,
                    ["point"] = planned.Point,
                    ["settings"] = Problem.Printable(planned.Settings),
                    ["reception"] = Problem.Printable($"{planned.Run.Replay.Result.Reception}"),
                    ["observed"] = $"{planned.Run.Replay.Result.Observed}",
                })
            ),
        };

    /// <summary>
    /// The C++ of the shaper is rendered only for a network that has one, so such a run stands for all.
    /// </summary>
    private static IEnumerable<OutputFile> SimulatorFiles(List<PlannedRun> runs, TemplateSet templates)
    {
        var run = runs.Find(run => run.Project.HasShapers) ?? runs[0];
        return Inside(SimulatorFolder, run.Project.Files(templates).Where(IsForBuilding));
    }

    private static IEnumerable<OutputFile> RunFiles(PlannedRun run, TemplateSet templates) =>
        Inside(run.Run.Folder, run.Project.Files(templates).Where(file => !IsForBuilding(file)));

    private static bool IsForBuilding(OutputFile file) =>
        file.Path == "Makefile" || Path.GetExtension(file.Path) is ".cc" or ".h";

    private static IEnumerable<OutputFile> Inside(string folder, IEnumerable<OutputFile> files) =>
        files.Select(file => file with { Path = $"{folder}/{file.Path}" });

    private sealed record PlannedRun(InetRun Run, int Point, string Settings, InetProject Project);
}
