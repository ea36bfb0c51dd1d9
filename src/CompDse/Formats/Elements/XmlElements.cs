using System.Xml;

namespace CompDse;

internal static class XmlElements
{
    public static Element Read(string text, string path)
    {
        // A declaration must come first, and blank lines before it are harmless.
        var body = text.TrimStart();
        var above = text.AsSpan(0, text.Length - body.Length).Count('\n');
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            IgnoreComments = true,
            IgnoreWhitespace = true,
        };
        using var xml = XmlReader.Create(new StringReader(body), settings);
        try
        {
            xml.MoveToContent();
            var root = ReadElement(xml, path, above);
            while (xml.Read())
            {
                // Reading to the end shows whether anything follows the root.
            }

            return root;
        }
        catch (XmlException)
            when (xml.Depth == 0 && text.IndexOf("<!DOCTYPE", StringComparison.Ordinal) is >= 0 and var at)
        {
            throw new CompDseException(
                ErrorCode.NetworkFile,
                "this XML has a DTD, which could pull in other files. Remove its <!DOCTYPE>.",
                new(path, text.AsSpan(0, at).Count('\n') + 1)
            );
        }
        catch (XmlException e)
        {
            var cause = e.Message.Split(" Line ")[0].TrimEnd('.');
            throw new CompDseException(
                ErrorCode.NetworkFile,
                $"this is not valid XML: {cause}. Mend it, or copy the file again.",
                new(path, above + Math.Max(1, e.LineNumber))
            );
        }
    }

    /// <summary>As Python's ElementTree writes it, so that GeNSim's files come back byte for byte.</summary>
    public static void Write(TextWriter text, Element root)
    {
        using (
            var xml = XmlWriter.Create(
                text,
                new()
                {
                    Indent = true,
                    OmitXmlDeclaration = true,
                    NewLineChars = "\n",
                }
            )
        )
            WriteElement(xml, root);
        text.Write('\n');
    }

    private static Element ReadElement(XmlReader xml, string path, int above)
    {
        var children = new List<Element>();
        var isEmpty = xml.IsEmptyElement;
        var element = new Element(xml.LocalName, [], children, new(path, above + ((IXmlLineInfo)xml).LineNumber));
        if (xml.Depth > ElementFile.DeepestNesting)
            throw element.Error($"elements are nested more than {ElementFile.DeepestNesting} deep. Flatten the file.");

        while (xml.MoveToNextAttribute())
        {
            if (xml.Prefix == "" && xml.LocalName != "xmlns")
                element.Values.Add(new(xml.LocalName, xml.Value, Line: above + ((IXmlLineInfo)xml).LineNumber));
        }

        while (!isEmpty && xml.Read() && xml.NodeType != XmlNodeType.EndElement)
        {
            if (xml.NodeType == XmlNodeType.Element)
                children.Add(ReadElement(xml, path, above));
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                throw element.Error($"this {element.Type} has text inside. Write its values as attributes.");
        }

        return element;
    }

    private static void WriteElement(XmlWriter xml, Element element)
    {
        xml.WriteStartElement(element.Type.ToLowerInvariant());
        foreach (var (key, value, _, _) in element.Values.OrderBy(value => value.Key == "id"))
        {
            if (value.Any(c => !XmlConvert.IsXmlChar(c) && !char.IsSurrogate(c)))
            {
                throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"XML cannot hold a character of '{value}'. Rename it, or write JSON."
                );
            }
            xml.WriteAttributeString(key, value);
        }

        foreach (var child in element.Children)
            WriteElement(xml, child);
        xml.WriteEndElement();
    }
}
