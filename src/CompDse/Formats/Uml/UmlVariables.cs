using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// The <c>$variables</c> that the tags of a UML file declare or mention, and the values that its contexts give them.
/// </summary>
internal sealed partial class UmlVariables
{
    private readonly Xmi _xmi;

    /// <summary>The context that gave each variable its values, by the variable's name.</summary>
    private readonly Dictionary<string, XElement> _givingContexts = [];

    /// <param name="xmi">The file.</param>
    /// <param name="applications">The applied stereotypes. A later context's values replace an earlier one's.</param>
    public UmlVariables(Xmi xmi, IEnumerable<XElement> applications)
    {
        _xmi = xmi;

        var tags = applications.SelectMany(Xmi.TagsOf);
        var inputTags = tags.Where(tag => !MarteProfile.ResultTags.Contains(tag.Name)).ToList();
        foreach (var declaration in inputTags.Where(IsDeclaration))
            Declare(declaration);
        foreach (var tag in inputTags.Where(tag => !IsDeclaration(tag)))
            AddMentionedVariables(tag.Value);
    }

    /// <summary>The variables by their names without the <c>$</c>.</summary>
    public OrderedDictionary<string, Variable<double>> ByName { get; } = [];

    /// <summary>The values that the file gives each variable, by the variable's name.</summary>
    public Dictionary<string, double[]> ValuesByName { get; } = [];

    public List<Problem> Warnings { get; } = [];

    private static bool IsDeclaration(UmlTag tag) => tag.Name is "context" or "contextParams";

    [GeneratedRegex(@"\$(?<name>\w+)")]
    private static partial Regex MentionPattern();

    /// <summary>
    /// Matches a declaration such as <c>$rate</c>, <c>in$rate:Real=0.5</c> or <c>in$rate={0.5, 1}</c>.
    /// </summary>
    [GeneratedRegex(
        @"\A\s*(?<direction>in|out|inout)?\s*\$(?<name>\w+)\s*(:[^=]*)?(=\s*(\{(?<list>.*)\}|(?<single>.*?))\s*)?\z",
        RegexOptions.Singleline
    )]
    private static partial Regex DeclarationPattern();

    private void Declare(UmlTag declaration)
    {
        var match = DeclarationPattern().Match(declaration.Value);
        if (!match.Success)
        {
            throw _xmi.Error(
                declaration.Place,
                $"'{declaration.Value}' declares no variable. Write it as in$rate, in$rate=0.5 or in$rate={{0.5, 1}}."
            );
        }

        // A result is no variable of the design.
        if (match.Groups["direction"].Value == "out")
            return;

        var location = _xmi.LocationOf(declaration.Place);
        var name = match.Groups["name"].Value;
        var valueList = match.Groups["list"].Value.Trim();
        var singleValue = match.Groups["single"].Value.Trim();
        if (valueList != "")
        {
            var valueTexts = location.LocateErrors(() => Numeral.SplitList(valueList));
            SetValues(name, valueTexts, declaration.Place);
        }
        else if (singleValue != "")
        {
            SetValues(name, [singleValue], declaration.Place);
        }

        if (Numeral.ListWarning(valueList, location) is { } warning)
            Warnings.Add(warning);
        AddMentionedVariables(declaration.Value);
    }

    private void SetValues(string name, string[] valueTexts, XObject place)
    {
        var location = _xmi.LocationOf(place);
        var values = Array.ConvertAll(valueTexts, text => new Vsl(text, location).ToNumber(FirstValueOf));

        var context = place.Parent!;
        var isGivenBySameContext = _givingContexts.GetValueOrDefault(name) == context;
        if (isGivenBySameContext && !ValuesByName[name].SequenceEqual(values))
        {
            throw _xmi.Error(
                place,
                $"this context gives ${name} a value twice. Keep one, or list both as in in${name}={{1, 2}}."
            );
        }

        ValuesByName[name] = values;
        _givingContexts[name] = context;
    }

    private void AddMentionedVariables(string text)
    {
        foreach (Match mention in MentionPattern().Matches(text))
        {
            var name = mention.Groups["name"].Value;
            ByName.TryAdd(name, new Variable<double>(name, () => FirstValueOf(name)));
        }
    }

    private double FirstValueOf(string name)
    {
        if (!ValuesByName.TryGetValue(name, out var values))
        {
            throw new CompDseException(
                ErrorCode.UnboundVariable,
                $"the variable ${name} has no value. Give it one: --set {name}=1 on the command line, "
                    + $"With or Vary in code, or in${name}=1 in the file."
            );
        }

        return values[0];
    }
}
