using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// The <c>$variables</c> that the tags of a UML file declare or mention, and the values that its contexts give them.
/// </summary>
internal sealed partial class UmlVariables
{
    private readonly Xmi _xmi;

    /// <summary>By variable, the context that gave its values.</summary>
    private readonly Dictionary<string, XElement> _givenBy = [];

    public UmlVariables(Xmi xmi, IEnumerable<XElement> applications)
    {
        _xmi = xmi;
        var tags = applications
            .SelectMany(Xmi.TagsOf)
            .Where(tag => !UmlSurvey.Outputs.Contains(tag.Name))
            .ToLookup(tag => IsContext(tag.Name));
        foreach (var declaration in tags[true])
            Declare(declaration.Value, declaration.Place);
        foreach (var tag in tags[false])
            AddMentioned(tag.Value);
    }

    /// <summary>The variables by their names without the <c>$</c>.</summary>
    public OrderedDictionary<string, Variable<double>> ByName { get; } = [];

    /// <summary>By variable, the values that the file gives it.</summary>
    public Dictionary<string, double[]> Given { get; } = [];

    public List<Problem> Warnings { get; } = [];

    private static bool IsContext(string tag) => tag is "context" or "contextParams";

    [GeneratedRegex(@"\$(\w+)")]
    private static partial Regex Mention();

    [GeneratedRegex(
        @"\A\s*(?<direction>in|out|inout)?\s*\$(?<name>\w+)\s*(:[^=]*)?(=\s*(\{(?<list>.*)\}|(?<single>.*?))\s*)?\z",
        RegexOptions.Singleline
    )]
    private static partial Regex Declaration();

    private void Declare(string text, XObject place)
    {
        var declared = Declaration().Match(text);
        if (!declared.Success)
        {
            throw _xmi.Error(
                place,
                $"'{text}' declares no variable. Write it as in$rate, in$rate=0.5 or in$rate={{0.5, 1}}."
            );
        }
        if (declared.Groups["direction"].Value == "out")
            return;

        var at = _xmi.At(place);
        var list = declared.Groups["list"].Value.Trim();
        var single = declared.Groups["single"].Value.Trim();
        if (list != "")
            Give(declared.Groups["name"].Value, at.Blamed(() => Numeral.SplitList(list)), place);
        else if (single != "")
            Give(declared.Groups["name"].Value, [single], place);

        if (Numeral.ListWarning(list, at) is { } warning)
            Warnings.Add(warning);
        AddMentioned(text);
    }

    private void Give(string name, string[] texts, XObject place)
    {
        var values = Array.ConvertAll(texts, text => new Vsl(text, _xmi.At(place)).Number(FirstValue));
        if (_givenBy.GetValueOrDefault(name) == place.Parent && !Given[name].SequenceEqual(values))
        {
            throw _xmi.Error(
                place,
                $"this context gives ${name} a value twice. Keep one, or list both as in in${name}={{1, 2}}."
            );
        }

        Given[name] = values;
        _givenBy[name] = place.Parent!;
    }

    private void AddMentioned(string text)
    {
        foreach (var name in Mention().Matches(text).Select(match => match.Groups[1].Value))
            ByName.TryAdd(name, new(name, () => FirstValue(name)));
    }

    private double FirstValue(string name) =>
        Given.TryGetValue(name, out var values)
            ? values[0]
            : throw new CompDseException(
                ErrorCode.UnboundVariable,
                $"the variable ${name} has no value. Give it one: --set {name}=1 on the command line, With or Vary in code, or in${name}=1 in the file."
            );
}
