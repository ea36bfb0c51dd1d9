using System.Text.RegularExpressions;
using System.Xml.Linq;
using CompDse.Queueing;

namespace CompDse;

/// <summary>The activities and the deployment of a UML file with MARTE annotations, as Papyrus saves it.</summary>
public sealed partial class UmlModel
{
    private readonly Xmi _xmi;
    private readonly UmlPlatform _platform;
    private readonly List<XElement> _activities;
    private readonly OrderedDictionary<string, Variable<double>> _variables = [];

    private UmlModel(Xmi xmi)
    {
        (_xmi, _platform, _activities) = (xmi, new(xmi), [.. xmi.All("Activity").Where(activity => UmlGraph.StartsOf(activity) is not [])]);
        if (_activities is [])
            throw xmi.Error(xmi.Models[0], "this model has no activity with an initial node. Add one; state machines and sequence diagrams are not read.");

        Problems = new UmlSurvey(xmi, _platform, _activities).Problems();
        foreach (var (tag, value, place) in xmi.Applications.SelectMany(Xmi.TagsOf).Where(tag => !UmlSurvey.Outputs.Contains(tag.Name))
            .OrderBy(tag => !IsContext(tag.Name)))
            Declare(value, place, IsContext(tag));
        var design = Design.Of(Network);
        Design = design.With(design.Queueing! with { Source = this });
    }

    /// <summary>The design, in which each variable has the value that the file gives it, or the first of several.</summary>
    public Design Design { get; }

    /// <summary>Its <c>$variables</c>, by their names without the <c>$</c>.</summary>
    public IReadOnlyDictionary<string, Variable<double>> Variables => _variables;

    /// <summary>What the file says that plays no part, and what is assumed where it says nothing. Each is one line.</summary>
    public IReadOnlyList<string> Warnings => [.. Problems.Select(problem => problem.AsWarning())];

    internal string Path => _xmi.Path;

    internal List<Problem> Problems { get; }

    /// <summary>By variable, the values that the file gives it.</summary>
    internal Dictionary<string, double[]> Given { get; } = [];

    /// <summary>Each activity's response time and throughput, and the utilisations that the file asks for.</summary>
    internal IEnumerable<Probe> Outputs =>
    [
        .. _activities.Select(activity => JobClass.Named(UmlPlatform.Label(activity)))
            .SelectMany(jobs => new[] { jobs.ResponseTime.Probe, jobs.Throughput.Probe }),
        .. _platform.Hosts.Where(
            host => _xmi.Tag(host, "utilization", "GaExecHost") is not null && Nodes.Any(node => _platform.HostOf(node)?.Name == UmlPlatform.Label(host)))
            .Concat(Nodes.SelectMany(_platform.PoolsOf).Distinct())
            .Select(station => Centre.Named(UmlPlatform.Label(station)).Utilisation.Probe),
    ];

    private IEnumerable<XElement> Nodes => _activities.Elements("node");

    /// <summary>Reads a <c>.uml</c> file.</summary>
    /// <exception cref="CompDseException">It is invalid, or has no activity.</exception>
    public static UmlModel Load(string path) => new(new(path));

    /// <summary>The variable of that name, with or without its <c>$</c>.</summary>
    public Variable<double> Variable(string name) =>
        _variables.GetValueOrDefault(name.TrimStart('$')) ?? throw Spelling.Unknown("variable", name, _variables.Keys);

    private static bool IsContext(string tag) => tag is "context" or "contextParams";

    [GeneratedRegex(@"\$(\w+)")]
    private static partial Regex Mention();

    [GeneratedRegex(@"\A\s*(?<direction>in|out|inout)?\s*\$(?<name>\w+)\s*(:[^=]*)?(=\s*(\{(?<values>.*)\}|(?<values>.*?))\s*)?\z", RegexOptions.Singleline)]
    private static partial Regex Declaration();

    private void Declare(string text, XElement place, bool isContext)
    {
        var (declared, at) = (Declaration().Match(text), _xmi.At(place));
        if (isContext && !declared.Success)
            throw _xmi.Error(place, $"'{text}' declares no variable. Write it as in$rate, in$rate=0.5 or in$rate={{0.5, 1}}.");
        if (isContext && declared.Groups["direction"].Value == "out")
            return;
        if (isContext && declared.Groups["values"].Value.Trim() is not "" and var values)
        {
            Given[declared.Groups["name"].Value] = Array.ConvertAll(values.Split(','), value =>
                new Vsl(value, at).Number(other => Given.TryGetValue(other, out var known) ? known[0] : throw Unbound(other)));
        }

        foreach (var name in Mention().Matches(text).Select(match => match.Groups[1].Value))
            _variables.TryAdd(name, new(name, () => Given.TryGetValue(name, out var given) ? given[0] : throw Unbound(name)));

        static CompDseException Unbound(string name) =>
            new(ErrorCode.UnboundVariable,
                $"the variable ${name} has no value. Give it one: --set {name}=1 on the command line, With or Vary in code, or in${name}=1 in the file.");
    }

    private QueueingNetwork Network(Design design)
    {
        var platform = _platform.Build(UmlPlatform.Label(_xmi.Models[0]), ValueOf);
        return _activities.Aggregate(platform, (next, activity) => new UmlActivity(_xmi, _platform, activity, ValueOf).AddTo(next)).ToNetwork();

        double ValueOf(string name) => Variable(name).In(design);
    }
}
