using System.Net;

namespace CompDse;

/// <summary>
/// A reference to an element. It is mostly <c>NAME?type=CLASS</c>, in which the name is encoded as in a URL and may
/// follow those of its owners, as in <c>Core/port</c>. It may also be an identifier that the file gives the element.
/// </summary>
/// <param name="Id">The reference without the file that it leads to.</param>
/// <param name="From">The element that has the reference.</param>
/// <param name="LeavesFile">Whether it leads to another file.</param>
internal sealed record AmaltheaReference(string Id, AmaltheaElement From, bool LeavesFile)
{
    private const string TypeMark = "?type=";

    /// <summary>The class of the target, or "" if the reference does not give it.</summary>
    public string Type => Id.Split(TypeMark) is [_, var type] ? type : "";

    /// <summary>The names of the target's owners or namespaces, and then its own.</summary>
    public string[] Path => Array.ConvertAll(Id.Split(TypeMark)[0].Split('/'), name => WebUtility.UrlDecode(name));

    /// <summary>
    /// The references of one role. They are an attribute with blanks between them, unless any leads to another file.
    /// Each is an element of its own then.
    /// </summary>
    public static IEnumerable<AmaltheaReference> Of(AmaltheaElement element, string role)
    {
        var inElements = element.All(role).Select(OfLink).OfType<AmaltheaReference>();
        return InAttribute(element.Text(role) ?? "", element).Concat(inElements);
    }

    /// <summary>All references of an element that can be told from other text without the metamodel.</summary>
    public static IEnumerable<AmaltheaReference> AllOf(AmaltheaElement element)
    {
        if (OfLink(element) is { } link)
            return [link];

        // The value of a custom property is free text, and may well hold a URL.
        var values = element.Type == "StringObject" ? [] : element.PlainValues;
        return values
            .Where(value => value.Contains(TypeMark, StringComparison.Ordinal))
            .SelectMany(value => InAttribute(value, element))
            .Where(reference => reference.Type != "");
    }

    private static AmaltheaReference? OfLink(AmaltheaElement element) =>
        element.Text("href") is { } target ? FromText(target, element) : null;

    private static IEnumerable<AmaltheaReference> InAttribute(string value, AmaltheaElement element) =>
        value
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Where(word => !word.StartsWith("am:", StringComparison.Ordinal))
            .Select(word => FromText(word, element));

    private static AmaltheaReference FromText(string text, AmaltheaElement element)
    {
        var endOfFile = text.IndexOf('#', StringComparison.Ordinal);
        return new(text[(endOfFile + 1)..], element, LeavesFile: endOfFile > 0);
    }
}
