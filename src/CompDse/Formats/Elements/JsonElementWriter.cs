using System.Text.Encodings.Web;
using System.Text.Json;

namespace CompDse;

/// <summary>Writes elements as Python's json module does, so that GeNSim's files come back byte for byte.</summary>
internal static class JsonElementWriter
{
    public static void Write(TextWriter text, Element root)
    {
        WriteObject(text, root, indent: "");
        text.Write('\n');
    }

    private static void WriteObject(TextWriter text, Element element, string indent)
    {
        text.Write($"{{\n{indent}  \"type\": \"{element.Type}\"");
        foreach (var value in element.Values)
        {
            var literal = value.IsNumber ? value.Text : Quote(value.Text);
            text.Write($",\n{indent}  \"{value.Key}\": {literal}");
        }

        if (element.ChildrenKey is not null)
            WriteChildren(text, element, indent);

        text.Write($"\n{indent}}}");
    }

    private static void WriteChildren(TextWriter text, Element parent, string indent)
    {
        text.Write($",\n{indent}  \"{parent.ChildrenKey}\": [");

        var childIndent = indent + "    ";
        var isEmpty = true;
        foreach (var child in parent.Children)
        {
            text.Write(isEmpty ? "\n" : ",\n");
            text.Write(childIndent);
            WriteObject(text, child, childIndent);
            isEmpty = false;
        }

        text.Write(isEmpty ? "]" : $"\n{indent}  ]");
    }

    private static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
