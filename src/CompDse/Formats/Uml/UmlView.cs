using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// The part of a UML file that is analysed at one time. Each <c>GaAnalysisContext</c> on activities is an analysis of
/// its own, so the activities and variables of the other contexts are left out. An activity that is in no context takes
/// part in every analysis.
/// </summary>
internal sealed class UmlView
{
    private readonly Xmi _xmi;

    /// <summary>The contexts that have activities, by name and in the order of the file.</summary>
    private readonly OrderedDictionary<string, AnalysisContext> _contexts = [];

    /// <summary>The activities and the applications that belong only to other contexts.</summary>
    private readonly HashSet<XElement> _leftOut = [];

    /// <summary>The context that is analysed, or null if the file has none.</summary>
    private readonly AnalysisContext? _chosenContext;

    /// <param name="xmi">The file.</param>
    /// <param name="contextName">The context to analyse, or null for the first.</param>
    public UmlView(Xmi xmi, string? contextName)
    {
        _xmi = xmi;

        var runnableActivities = FindRunnableActivities();
        foreach (var application in xmi.Applications)
        {
            if (Xmi.StereotypeOf(application) == "GaAnalysisContext")
                AddContext(application, runnableActivities);
        }

        _chosenContext = contextName is null ? _contexts.Values.FirstOrDefault() : ContextNamed(contextName);
        if (_chosenContext is not null)
            LeaveOutOtherContexts(_chosenContext);
        Activities = [.. runnableActivities.Except(_leftOut)];

        if (contextName is null && _contexts.Count > 1)
            Warning = SeveralContextsWarning();
    }

    /// <summary>The activities of this analysis that have an initial node.</summary>
    public List<XElement> Activities { get; }

    public IReadOnlyList<string> ContextNames => _contexts.Keys;

    /// <summary>A warning if the file has several contexts and the user has chosen none, or else null.</summary>
    public Problem? Warning { get; }

    /// <summary>
    /// The applied stereotypes of this analysis. The chosen context comes last, so that its values replace those of a
    /// context around it.
    /// </summary>
    public IEnumerable<XElement> Applications =>
        _xmi.Applications.Where(TakesPart).OrderBy(application => application == _chosenContext?.Application);

    /// <summary>Whether an element is, or is inside, an activity that belongs only to other contexts.</summary>
    public bool IsLeftOut(XElement element) => element.AncestorsAndSelf().Any(_leftOut.Contains);

    private bool TakesPart(XElement application) =>
        !_leftOut.Contains(application) && !_xmi.BasesOf(application).Any(IsLeftOut);

    private List<XElement> FindRunnableActivities()
    {
        var activities = _xmi.ElementsOfType("Activity");
        var runnable = activities.Where(activity => UmlGraph.InitialNodesOf(activity).Count > 0).ToList();
        if (runnable.Count == 0)
        {
            throw _xmi.Error(
                _xmi.Models[0],
                "this model has no activity with an initial node. "
                    + "Add one; state machines and sequence diagrams are not read."
            );
        }

        return runnable;
    }

    /// <summary>
    /// A context has the activities in the element that it is applied to, and in its <c>workload</c>.
    /// </summary>
    private void AddContext(XElement application, List<XElement> runnableActivities)
    {
        var bases = _xmi.BasesOf(application).ToList();
        var containers = bases.Concat(_xmi.ReferencesOf(application, "workload"));
        var activities = containers.DescendantsAndSelf().Intersect(runnableActivities).ToHashSet();
        if (activities.Count == 0 || bases.Count == 0)
            return;

        var name = MakeUniqueName(UmlPlatform.Label(bases[0]));
        _contexts[name] = new AnalysisContext(application, activities);
    }

    private string MakeUniqueName(string label)
    {
        var name = label;
        var number = 1;
        while (_contexts.ContainsKey(name))
        {
            number++;
            name = $"{label} {number}";
        }

        return name;
    }

    private AnalysisContext ContextNamed(string name)
    {
        if (!_contexts.TryGetValue(name, out var context))
            throw Spelling.Unknown("analysis context", name, _contexts.Keys, at: new Location(_xmi.Path));

        return context;
    }

    private void LeaveOutOtherContexts(AnalysisContext chosen)
    {
        foreach (var other in _contexts.Values.Where(context => context != chosen))
        {
            _leftOut.UnionWith(other.Activities.Except(chosen.Activities));

            // A context inside or around the chosen one still declares variables for the activities that both have.
            var isNested =
                other.Activities.IsProperSubsetOf(chosen.Activities)
                || other.Activities.IsProperSupersetOf(chosen.Activities);
            if (!isNested)
                _leftOut.Add(other.Application);
        }
    }

    private Problem SeveralContextsWarning()
    {
        var choices = string.Join(" or ", ContextNames.Select(name => $"'{name}'"));
        var secondContext = _contexts[ContextNames[1]];
        return new(
            ErrorCode.SkippedInput,
            $"this file has {_contexts.Count} analysis contexts, and only the first, '{ContextNames[0]}', is analysed. "
                + $"Choose {choices} with --context, or in code with UmlModel.Load.",
            _xmi.LocationOf(secondContext.Application)
        );
    }

    /// <summary>The application of a <c>GaAnalysisContext</c>, and the activities that the context has.</summary>
    private sealed record AnalysisContext(XElement Application, HashSet<XElement> Activities);
}
