using System.Xml;
using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// A UML file as Papyrus writes it: the model's elements, and beside the model the stereotypes that are applied to
/// them.
/// </summary>
internal sealed class Xmi
{
    private readonly Dictionary<string, XElement> _byId = [];
    private readonly ILookup<XElement, XElement> _applied;

    public Xmi(string path)
    {
        Path = path;
        var root = Parse(
            ElementFile.Counted(ElementFile.ReadText(path, Limits.UmlFile), Limits.ElementsInAUmlFile, path)
        );
        var tops = root.Name.LocalName == "XMI" ? root.Elements().ToList() : [root];
        Models = tops.FindAll(top => top.Name.LocalName is "Model" or "Package");
        if (Models is [])
        {
            throw Error(
                root,
                "this file has no UML model. Name the .uml file that Papyrus saves, and not its .di or .notation."
            );
        }

        foreach (var element in Models.DescendantsAndSelf())
        {
            if (Own(element, "id") is { } id && !_byId.TryAdd(id, element))
            {
                throw Error(
                    element,
                    $"the id '{id}' is there twice. Save the model again, or resolve its merge conflict."
                );
            }
        }

        Applications = [.. tops.Except(Models)];
        _applied = Applications
            .SelectMany(each => BasesOf(each).Select(element => (element, each)))
            .ToLookup(pair => pair.element, pair => pair.each);
    }

    public string Path { get; }

    public List<XElement> Models { get; }

    public List<XElement> Applications { get; }

    public static string TypeOf(XElement element) => Own(element, "type")?.Split(':')[^1] ?? element.Name.LocalName;

    public static string? NameOf(XElement element) =>
        element.Attribute("name")?.Value is { Length: > 0 } name ? name : null;

    /// <summary>For a message.</summary>
    public static string Describe(XElement element) =>
        NameOf(element) is { } name ? $"the {TypeOf(element)} '{name}'" : $"this {TypeOf(element)}";

    /// <summary>
    /// The tags of an applied stereotype that have a value, which may be in an attribute or in an element.
    /// </summary>
    public static IEnumerable<(string Name, string Value, XObject Place)> TagsOf(XElement application) =>
        application
            .Attributes()
            .Where(attribute => attribute.Name.Namespace == XNamespace.None && attribute.Name != "xmlns")
            .Select(attribute => (Name: attribute.Name.LocalName, attribute.Value, Place: (XObject)attribute))
            .Concat(
                application
                    .Elements()
                    .Select(child =>
                        (
                            Name: child.Name.LocalName,
                            Value: child.HasAttributes ? $"{child}" : child.Value,
                            Place: (XObject)child
                        )
                    )
            )
            .Where(tag => !tag.Name.StartsWith("base_", StringComparison.Ordinal) && tag.Value.Trim() != "");

    public IEnumerable<XElement> All(params string[] types) =>
        Models.Descendants().Where(element => types.Contains(TypeOf(element)));

    public IEnumerable<XElement> BasesOf(XElement application) =>
        application
            .Attributes()
            .Where(attribute => attribute.Name.LocalName.StartsWith("base_", StringComparison.Ordinal))
            .Select(attribute => _byId.GetValueOrDefault(attribute.Value))
            .OfType<XElement>()
            .Distinct();

    public IEnumerable<XElement> StereotypesOf(XElement element, params string[] names) =>
        _applied[element].Where(each => names.Contains(each.Name.LocalName));

    /// <summary>A tag's value, whichever of these stereotypes has it.</summary>
    public Vsl? Tag(XElement element, string tag, params string[] stereotypes) =>
        StereotypesOf(element, stereotypes).SelectMany(TagsOf).Where(each => each.Name == tag).ToList() switch
        {
            [] => null,
            [var only] => new(only.Value, At(only.Place)),
            [_, var second, ..] => throw Error(
                second.Place,
                $"{Describe(element)} has more than one '{tag}'. Keep the mean."
            ),
        };

    /// <summary>
    /// The elements that an attribute names. In place of an applied stereotype, it is the element that has it.
    /// </summary>
    public List<XElement> Referred(XElement element, string attribute) =>
        [
            .. (
                element.Attribute(attribute)?.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? []
            ).Select(id =>
                _byId.GetValueOrDefault(id)
                ?? Applications.Where(application => Own(application, "id") == id).SelectMany(BasesOf).FirstOrDefault()
                ?? throw Error(
                    element,
                    $"'{attribute}' of {Describe(element)} names an element that is not in the file. Mend the model."
                )
            ),
        ];

    public Location At(XObject place) => new(Path, ((IXmlLineInfo)place).LineNumber);

    public CompDseException Error(XObject place, string message) => new(ErrorCode.UmlFile, message, At(place));

    private static string? Own(XElement element, string name) =>
        element
            .Attributes()
            .FirstOrDefault(attribute =>
                attribute.Name.LocalName == name
                && attribute.Name.NamespaceName.Contains("XMI", StringComparison.Ordinal)
            )
            ?.Value;

    private XElement Parse(string text)
    {
        var body = text.TrimStart();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            LineNumberOffset = text.AsSpan(0, text.Length - body.Length).Count('\n'),
        };
        try
        {
            // Loading takes the square of the depth, so that is looked at first.
            using (var scan = XmlReader.Create(new StringReader(body), settings))
            {
                while (scan.Read())
                {
                    if (scan.Depth > Limits.NestedSteps)
                    {
                        throw new XmlException(
                            $"its elements are nested more than {Limits.NestedSteps} deep",
                            null,
                            ((IXmlLineInfo)scan).LineNumber,
                            0
                        );
                    }
                }
            }

            using var xml = XmlReader.Create(new StringReader(body), settings);
            return XDocument.Load(xml, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException e)
        {
            var cause = body.Contains("<!DOCTYPE", StringComparison.Ordinal)
                ? "it has a DTD, which could pull in other files"
                : e.Message.Split(" Line ")[0].TrimEnd('.');
            throw new CompDseException(
                ErrorCode.UmlFile,
                $"this is no UML file in XMI: {cause}. Save it again with Papyrus.",
                new(Path, Math.Max(1, e.LineNumber))
            );
        }
    }
}
