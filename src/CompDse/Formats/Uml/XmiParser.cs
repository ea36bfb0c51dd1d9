using System.Xml;
using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Parses a UML or Amalthea file as XML, within the limits on its size and depth, and keeps the line numbers.
/// </summary>
internal static class XmiParser
{
    public static XElement ReadRoot(string path)
    {
        var fileText = ElementFile.ReadText(path, Limits.UmlFile);
        var text = ElementFile.Counted(fileText, Limits.ElementsInAUmlFile, path);
        return Parse(text, path, ErrorCode.UmlFile, "UML file", editor: "Papyrus");
    }

    /// <summary>
    /// Returns the root element. An error says that the text is no such kind of file, and names its editor.
    /// </summary>
    public static XElement Parse(string text, string path, ErrorCode code, string kind, string editor)
    {
        // XML allows no white space before its declaration. The lines that are cut off still count in line numbers.
        var xml = text.TrimStart();
        var leadingSpace = text.AsSpan(0, text.Length - xml.Length);
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            LineNumberOffset = leadingSpace.Count('\n'),
        };

        try
        {
            CheckDepth(xml, settings);
            using var reader = XmlReader.Create(new StringReader(xml), settings);
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException error)
        {
            throw new CompDseException(
                code,
                $"this is no {kind} in XMI: {CauseOf(error, xml)}. Save it again with {editor}.",
                new Location(path, Math.Max(1, error.LineNumber))
            );
        }
    }

    /// <summary>
    /// The time to load a document grows with the square of its depth, so the depth is checked first.
    /// </summary>
    private static void CheckDepth(string xml, XmlReaderSettings settings)
    {
        using var reader = XmlReader.Create(new StringReader(xml), settings);
        while (reader.Read())
        {
            if (reader.Depth > Limits.NestedSteps)
            {
                throw new XmlException(
                    $"its elements are nested more than {Limits.NestedSteps} deep",
                    innerException: null,
                    ((IXmlLineInfo)reader).LineNumber,
                    linePosition: 0
                );
            }
        }
    }

    private static string CauseOf(XmlException error, string xml)
    {
        if (xml.Contains("<!DOCTYPE", StringComparison.Ordinal))
            return "it has a DTD, which could pull in other files";

        // The parser's message ends with the line and the position, and the error's location gives the line already.
        return error.Message.Split(" Line ")[0].TrimEnd('.');
    }
}
