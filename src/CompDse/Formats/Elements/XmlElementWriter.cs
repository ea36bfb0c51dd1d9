using System.Xml;

namespace CompDse;

/// <summary>Writes elements as Python's ElementTree does, so that GeNSim's files come back byte for byte.</summary>
internal static class XmlElementWriter
{
    public static void Write(TextWriter text, Element root)
    {
        var settings = new XmlWriterSettings
        {
            Indent = true,
            OmitXmlDeclaration = true,
            NewLineChars = "\n",
        };
        using (var xml = XmlWriter.Create(text, settings))
        {
            WriteElement(xml, root);
        }

        text.Write('\n');
    }

    private static void WriteElement(XmlWriter xml, Element element)
    {
        xml.WriteStartElement(element.Type.ToLowerInvariant());

        // GeNSim writes the id as the last attribute.
        foreach (var value in element.Values.OrderBy(value => value.Key == "id"))
        {
            CheckCharacters(value.Text);
            xml.WriteAttributeString(value.Key, value.Text);
        }

        foreach (var child in element.Children)
            WriteElement(xml, child);
        xml.WriteEndElement();
    }

    private static void CheckCharacters(string text)
    {
        if (!text.All(character => XmlConvert.IsXmlChar(character) || char.IsSurrogate(character)))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"XML cannot hold a character of '{text}'. Rename it, or write JSON."
            );
        }
    }
}
