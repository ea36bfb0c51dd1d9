using System.Text.Encodings.Web;
using System.Text.Json;

namespace CompDse.Recorder;

/// <summary>Spells texts as the values of a host's file.</summary>
internal static class JsonText
{
    public static string Of(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    public static string OfList(IEnumerable<string> texts) => $"[{string.Join(", ", texts.Select(Of))}]";
}
