using System.Xml;

namespace CompDse;

/// <summary>Parses XML into elements that know their lines. Values must be attributes, and a DTD is refused.</summary>
internal sealed class XmlElementReader(XmlReader xml, string path, int skippedLines)
{
    private const string DtdStart = "<!DOCTYPE";

    private int CurrentLine => skippedLines + ((IXmlLineInfo)xml).LineNumber;

    public static Element Read(string text, string path)
    {
        // XML allows nothing before its declaration. Blank lines there are harmless, so they are skipped.
        var body = text.TrimStart();
        var skippedLines = LinesBefore(text, text.Length - body.Length);

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            IgnoreComments = true,
            IgnoreWhitespace = true,
        };
        using var xml = XmlReader.Create(new StringReader(body), settings);
        try
        {
            return new XmlElementReader(xml, path, skippedLines).ReadDocument();
        }
        catch (XmlException) when (xml.Depth == 0 && text.Contains(DtdStart, StringComparison.Ordinal))
        {
            var dtdOffset = text.IndexOf(DtdStart, StringComparison.Ordinal);
            throw new CompDseException(
                ErrorCode.NetworkFile,
                "this XML has a DTD, which could pull in other files. Remove its <!DOCTYPE>.",
                new Location(path, LinesBefore(text, dtdOffset) + 1)
            );
        }
        catch (XmlException error)
        {
            // The message of .NET ends in the position, which the location already gives.
            var cause = error.Message.Split(" Line ")[0].TrimEnd('.');
            throw new CompDseException(
                ErrorCode.NetworkFile,
                $"this is not valid XML: {cause}. Mend it, or copy the file again.",
                new Location(path, skippedLines + Math.Max(1, error.LineNumber))
            );
        }
    }

    private static int LinesBefore(string text, int offset) => text.AsSpan(0, offset).Count('\n');

    private Element ReadDocument()
    {
        xml.MoveToContent();
        var root = ReadElement();
        while (xml.Read())
        {
            // Reading to the end throws if anything follows the root.
        }

        return root;
    }

    private Element ReadElement()
    {
        var children = new List<Element>();
        var element = new Element(xml.LocalName, Values: [], children, new Location(path, CurrentLine));
        if (xml.Depth > ElementFile.DeepestNesting)
            throw element.Error($"elements are nested more than {ElementFile.DeepestNesting} deep. Flatten the file.");

        // The reader can tell this only while it is on the element, before it moves to the attributes.
        var isEmpty = xml.IsEmptyElement;
        ReadAttributes(element.Values);
        if (isEmpty)
            return element;

        while (xml.Read() && xml.NodeType != XmlNodeType.EndElement)
        {
            if (xml.NodeType == XmlNodeType.Element)
                children.Add(ReadElement());
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                throw element.Error($"this {element.Type} has text inside. Write its values as attributes.");
        }

        return element;
    }

    private void ReadAttributes(List<ElementValue> values)
    {
        while (xml.MoveToNextAttribute())
        {
            var belongsToNamespaces = xml.Prefix != "" || xml.LocalName == "xmlns";
            if (!belongsToNamespaces)
                values.Add(new ElementValue(xml.LocalName, xml.Value, Line: CurrentLine));
        }
    }
}
