using System.Xml;
using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// A UML file as Papyrus writes it. The file has the model's elements, and beside the model an <i>application</i> for
/// each stereotype that is applied to an element. That element is the application's <i>base</i>.
/// </summary>
internal sealed class Xmi
{
    /// <summary>An application names its base in an attribute such as <c>base_NamedElement</c>.</summary>
    private const string BasePrefix = "base_";

    private readonly Dictionary<string, XElement> _elementsById = [];
    private readonly ILookup<XElement, XElement> _applicationsByBase;

    public Xmi(string path)
    {
        Path = path;

        // A file without stereotypes has the model itself as its root.
        var root = XmiParser.ReadRoot(path);
        var topElements = root.Name.LocalName == "XMI" ? root.Elements().ToList() : [root];
        Models = topElements.FindAll(element => element.Name.LocalName is "Model" or "Package");
        if (Models.Count == 0)
        {
            throw Error(
                root,
                "this file has no UML model. Name the .uml file that Papyrus saves, and not its .di or .notation."
            );
        }

        IndexElementsById();
        Applications = [.. topElements.Except(Models)];
        _applicationsByBase = Applications
            .SelectMany(BasesOf, (application, element) => (Base: element, Application: application))
            .ToLookup(pair => pair.Base, pair => pair.Application);
    }

    public string Path { get; }

    /// <summary>The file's top-level models and packages.</summary>
    public List<XElement> Models { get; }

    /// <summary>The applications of stereotypes, in the order of the file.</summary>
    public List<XElement> Applications { get; }

    /// <summary>The element's UML type without its prefix, such as <c>Node</c> for <c>uml:Node</c>.</summary>
    public static string TypeOf(XElement element)
    {
        var type = XmiAttributeOf(element, "type");
        return type is null ? element.Name.LocalName : type.Split(':')[^1];
    }

    /// <summary>The element's name, or null if the name is missing or empty.</summary>
    public static string? NameOf(XElement element)
    {
        var name = element.Attribute("name")?.Value;
        return string.IsNullOrEmpty(name) ? null : name;
    }

    /// <summary>The name of the stereotype that an application applies.</summary>
    public static string StereotypeOf(XElement application) => application.Name.LocalName;

    public static int LineOf(XObject place) => ((IXmlLineInfo)place).LineNumber;

    /// <summary>Describes an element for a message, as in "the Node 'server'".</summary>
    public static string Describe(XElement element) =>
        NameOf(element) is { } name ? $"the {TypeOf(element)} '{name}'" : $"this {TypeOf(element)}";

    /// <summary>The tags of an application that have a value. A tag is an attribute or a child element.</summary>
    public static IEnumerable<UmlTag> TagsOf(XElement application)
    {
        var attributes = application
            .Attributes()
            .Where(attribute => attribute.Name.Namespace == XNamespace.None && attribute.Name != "xmlns");
        var tags = attributes.Select(TagFrom).Concat(application.Elements().Select(TagFrom));
        return tags.Where(tag => !NamesABase(tag.Name) && !string.IsNullOrWhiteSpace(tag.Value));
    }

    public static bool HasTag(XElement application, string tagName) =>
        TagsOf(application).Any(tag => tag.Name == tagName);

    /// <summary>The model's elements that have one of these UML types, in the order of the file.</summary>
    public IEnumerable<XElement> ElementsOfType(params string[] types) =>
        Models.Descendants().Where(element => types.Contains(TypeOf(element)));

    /// <summary>The elements that an application is applied to, without any that are not in the file.</summary>
    public IEnumerable<XElement> BasesOf(XElement application)
    {
        var references = application.Attributes().Where(attribute => NamesABase(attribute.Name.LocalName));
        var bases = references.Select(reference => _elementsById.GetValueOrDefault(reference.Value));
        return bases.OfType<XElement>().Distinct();
    }

    /// <summary>The applications of any of these stereotypes to an element.</summary>
    public IEnumerable<XElement> ApplicationsTo(XElement element, params string[] stereotypes) =>
        _applicationsByBase[element].Where(application => stereotypes.Contains(StereotypeOf(application)));

    public bool HasStereotype(XElement element, string stereotype) => ApplicationsTo(element, stereotype).Any();

    /// <summary>The value that any of these stereotypes gives a tag of the element, or null if none does.</summary>
    public Vsl? Tag(XElement element, string tagName, params string[] stereotypes)
    {
        var allTags = ApplicationsTo(element, stereotypes).SelectMany(TagsOf);
        var tags = allTags.Where(tag => tag.Name == tagName).ToList();
        if (tags.Count == 0)
            return null;
        if (tags.Count > 1)
            throw Error(tags[1].Place, $"{Describe(element)} has more than one '{tagName}'. Keep the mean.");

        return new Vsl(tags[0].Value, LocationOf(tags[0].Place));
    }

    /// <summary>The value of a tag of an action or an edge that is a step, or null if the tag has none.</summary>
    public Vsl? StepTag(XElement element, string tagName) => Tag(element, tagName, MarteProfile.StepStereotypes);

    /// <summary>
    /// The elements whose ids an attribute lists. The id of an application stands for the application's base.
    /// </summary>
    public List<XElement> ReferencesOf(XElement element, string attribute)
    {
        var idList = element.Attribute(attribute)?.Value ?? "";
        var referenced = new List<XElement>();

        // A null separator splits at any white space.
        foreach (var id in idList.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (FindById(id) is not { } target)
            {
                throw Error(
                    element,
                    $"'{attribute}' of {Describe(element)} names an element that is not in the file. Mend the model."
                );
            }

            referenced.Add(target);
        }

        return referenced;
    }

    public Location LocationOf(XObject place) => new(Path, LineOf(place));

    /// <summary>An error for a mistake in the file.</summary>
    public CompDseException Error(XObject place, string message) => new(ErrorCode.UmlFile, message, LocationOf(place));

    /// <summary>An error for valid UML that the import cannot turn into a queueing network.</summary>
    public CompDseException NotModelledError(XObject place, string subject, string remedy) =>
        new(ErrorCode.NotModelled, $"{subject} is not modelled. {remedy}", LocationOf(place));

    /// <summary>A warning that the prediction may differ from what the file's author means.</summary>
    public Problem Warning(XObject place, string message) => new(ErrorCode.NotModelled, message, LocationOf(place));

    /// <summary>A warning that the import does not use something that the file says.</summary>
    public Problem UnusedWarning(XObject place, string subject) =>
        Warning(place, $"{subject} plays no part in the prediction.");

    private static bool NamesABase(string name) => name.StartsWith(BasePrefix, StringComparison.Ordinal);

    private static UmlTag TagFrom(XAttribute attribute) => new(attribute.Name.LocalName, attribute.Value, attribute);

    private static UmlTag TagFrom(XElement child)
    {
        // A child with attributes is no plain text, so its whole XML counts as its value.
        var value = child.HasAttributes ? child.ToString() : child.Value;
        return new(child.Name.LocalName, value, child);
    }

    /// <summary>The value of an attribute such as <c>xmi:id</c>, in the namespace of any version of XMI.</summary>
    private static string? XmiAttributeOf(XElement element, string name)
    {
        var found = element
            .Attributes()
            .FirstOrDefault(attribute =>
                attribute.Name.LocalName == name
                && attribute.Name.NamespaceName.Contains("XMI", StringComparison.Ordinal)
            );
        return found?.Value;
    }

    private void IndexElementsById()
    {
        foreach (var element in Models.DescendantsAndSelf())
        {
            var id = XmiAttributeOf(element, "id");
            if (id is not null && !_elementsById.TryAdd(id, element))
            {
                throw Error(
                    element,
                    $"the id '{id}' is there twice. Save the model again, or resolve its merge conflict."
                );
            }
        }
    }

    private XElement? FindById(string id)
    {
        if (_elementsById.TryGetValue(id, out var element))
            return element;

        var applications = Applications.Where(application => XmiAttributeOf(application, "id") == id);
        return applications.SelectMany(BasesOf).FirstOrDefault();
    }
}
