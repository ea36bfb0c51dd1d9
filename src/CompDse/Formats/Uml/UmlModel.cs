using System.Xml.Linq;

namespace CompDse;

/// <summary>The activities and the deployment of a UML file with MARTE annotations, as Papyrus saves it.</summary>
public sealed class UmlModel : IQueueingSource
{
    private readonly Xmi _xmi;
    private readonly UmlPlatform _platform;
    private readonly UmlVariables _variables;

    /// <summary>The activities that are simulated.</summary>
    private readonly List<XElement> _activities;

    /// <summary>Set if no step takes time. Such a file can be described, but not simulated.</summary>
    private readonly Problem? _noWork;

    private UmlModel(Xmi xmi, string? context)
    {
        var view = new UmlView(xmi, context);
        _xmi = xmi;
        _platform = new(xmi);
        _variables = new(xmi, view.Applications);
        Contexts = view.ContextNames;

        var survey = new UmlSurvey(xmi, _platform, view);
        _noWork = survey.FindLackOfWork();
        _activities = _noWork is null ? [.. view.Activities.Except(survey.IdleActivities)] : view.Activities;
        Problem?[] ofTheWhole = [view.Warning, _noWork];
        Problems =
        [
            .. ofTheWhole.OfType<Problem>(),
            .. survey.FindWarnings().Concat(_variables.Warnings).OrderBy(problem => problem.Location.Line),
        ];

        var design = Design.Of(Network);
        Design = design.With(QueueingDesign.Of(design, "a UML model") with { Source = this });
    }

    /// <summary>
    /// The design, in which each variable has the value that the file gives it, or the first of several.
    /// </summary>
    public Design Design { get; }

    /// <summary>Its <c>$variables</c>, by their names without the <c>$</c>.</summary>
    public IReadOnlyDictionary<string, Variable<double>> Variables => _variables.ByName;

    /// <summary>
    /// The names of the file's analysis contexts, each after the element that it is applied to. One is analysed at a
    /// time.
    /// </summary>
    public IReadOnlyList<string> Contexts { get; }

    /// <summary>
    /// What the file says that plays no part, and what is assumed where it says nothing. Each is one line.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. Problems.Select(problem => problem.AsWarning())];

    string IQueueingSource.Path => _xmi.Path;

    List<Problem> IQueueingSource.Problems => Problems;

    internal List<Problem> Problems { get; }

    /// <summary>By variable, the values that the file gives it.</summary>
    internal Dictionary<string, double[]> Given => _variables.ValuesByName;

    /// <summary>Each activity's response time and throughput, and the utilisations that the file asks for.</summary>
    internal IEnumerable<Probe> Outputs =>
        [
            .. _activities
                .Select(activity => JobClass.Named(UmlPlatform.Label(activity)))
                .SelectMany(jobs => new[] { jobs.ResponseTime.Probe, jobs.Throughput.Probe }),
            .. _platform
                .Hosts.Where(host =>
                    _xmi.Tag(host, "utilization", "GaExecHost") is not null
                    && Nodes.Any(node => _platform.HostOf(node)?.Name == UmlPlatform.Label(host))
                )
                .Concat(Nodes.SelectMany(_platform.PoolsOf).Distinct())
                .Select(station => Centre.Named(UmlPlatform.Label(station)).Utilisation.Probe),
        ];

    private IEnumerable<XElement> Nodes => _activities.Elements("node");

    /// <summary>Reads a <c>.uml</c> file. Of several analysis contexts it takes the first, with a warning.</summary>
    /// <exception cref="CompDseException">The file is invalid, or has no activity.</exception>
    public static UmlModel Load(string path) => new(new(path), context: null);

    /// <summary>Reads a <c>.uml</c> file for one of its <see cref="Contexts"/>.</summary>
    /// <exception cref="CompDseException">The file is invalid, or has no activity or no such context.</exception>
    public static UmlModel Load(string path, string context) => new(new(path), context);

    /// <summary>The variable of that name, with or without its <c>$</c>.</summary>
    public Variable<double> Variable(string name) =>
        Variables.GetValueOrDefault(name.TrimStart('$')) ?? throw Spelling.Unknown("variable", name, Variables.Keys);

    private static bool TakesTime(Step step) =>
        step.Time?.MeanPicoseconds > 0 || step.Bodies.Any(body => body.Any(TakesTime));

    private QueueingNetwork Network(Design design)
    {
        if (_noWork is not null)
            throw new CompDseException(_noWork);

        var platform = _platform.Build(UmlPlatform.Label(_xmi.Models[0]), ValueOf);
        var network = _activities
            .Aggregate(platform, (next, activity) => new UmlActivity(_xmi, _platform, activity, ValueOf).AddTo(next))
            .ToNetwork();

        // Arrivals and think times give a run its length even if the steps take no time. Without them, the throughput
        // would be infinite.
        if (network.Classes.TrueForAll(each => each.Jobs.Source == JobSource.Once && !each.Route.Steps.Any(TakesTime)))
        {
            throw _xmi.Error(
                _activities[0],
                "no step has a demand above zero, so there is nothing to predict. Give a step some time."
            );
        }
        return network;

        double ValueOf(string name) => Variable(name).In(design);
    }
}
