using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// The part of a UML file that is analysed at one time. Each <c>GaAnalysisContext</c> on activities is an analysis of
/// its own, so the activities and variables of the others are left out. An activity that is in no context takes part in
/// every analysis.
/// </summary>
internal sealed class UmlView
{
    private readonly Xmi _xmi;

    /// <summary>The contexts that have activities, by name and in the order of the file.</summary>
    private readonly OrderedDictionary<string, AnalysisContext> _contexts = [];
    private readonly HashSet<XElement> _leftOut = [];
    private readonly AnalysisContext? _chosen;

    /// <param name="xmi">The file.</param>
    /// <param name="contextName">The context to analyse, or null for the first.</param>
    public UmlView(Xmi xmi, string? contextName)
    {
        _xmi = xmi;
        var runnable = xmi.All("Activity").Where(activity => UmlGraph.StartsOf(activity) is not []).ToList();
        if (runnable is [])
        {
            throw xmi.Error(
                xmi.Models[0],
                "this model has no activity with an initial node. Add one; state machines and sequence diagrams are not read."
            );
        }

        foreach (
            var application in xmi.Applications.Where(application => application.Name.LocalName == "GaAnalysisContext")
        )
        {
            AddContext(application, runnable);
        }

        _chosen = contextName is null ? _contexts.Values.FirstOrDefault() : Named(contextName);
        if (_chosen is not null)
            LeaveOutOtherContexts(_chosen);
        Activities = [.. runnable.Except(_leftOut)];
        Warning = contextName is null && _contexts.Count > 1 ? FirstOfSeveral() : null;
    }

    /// <summary>The activities that have an initial node.</summary>
    public List<XElement> Activities { get; }

    public IReadOnlyList<string> ContextNames => _contexts.Keys;

    /// <summary>Set if the file has several contexts and the user has chosen none.</summary>
    public Problem? Warning { get; }

    /// <summary>
    /// The applied stereotypes. The chosen context comes last, so that its values replace those of a context around it.
    /// </summary>
    public IEnumerable<XElement> Applications =>
        _xmi
            .Applications.Where(application =>
                !_leftOut.Contains(application) && !_xmi.BasesOf(application).Any(IsLeftOut)
            )
            .OrderBy(application => application == _chosen?.Application);

    public bool IsLeftOut(XElement element) => element.AncestorsAndSelf().Any(_leftOut.Contains);

    private void AddContext(XElement application, List<XElement> runnable)
    {
        var bases = _xmi.BasesOf(application).ToList();
        var activities = bases
            .Concat(_xmi.Referred(application, "workload"))
            .DescendantsAndSelf()
            .Intersect(runnable)
            .ToHashSet();
        if (activities.Count == 0 || bases is [])
            return;

        var label = UmlPlatform.Label(bases[0]);
        var name = label;
        for (var number = 2; _contexts.ContainsKey(name); number++)
            name = $"{label} {number}";
        _contexts[name] = new(application, activities);
    }

    private AnalysisContext Named(string name) =>
        _contexts.GetValueOrDefault(name)
        ?? throw Spelling.Unknown("analysis context", name, _contexts.Keys, at: new(_xmi.Path));

    private void LeaveOutOtherContexts(AnalysisContext chosen)
    {
        foreach (var other in _contexts.Values.Where(other => other != chosen))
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

    private Problem FirstOfSeveral() =>
        new(
            ErrorCode.SkippedInput,
            $"this file has {_contexts.Count} analysis contexts, and only the first, '{ContextNames[0]}', is analysed. "
                + $"Choose {string.Join(" or ", ContextNames.Select(name => $"'{name}'"))} with --context, or in code with UmlModel.Load.",
            _xmi.At(_contexts.GetAt(1).Value.Application)
        );

    private sealed record AnalysisContext(XElement Application, HashSet<XElement> Activities);
}
