using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>Imports a network with flows from a list of TSN streams.</summary>
internal sealed partial class TsnStreamsImporter : FlowSetImporter
{
    public override FileFormat Format { get; } =
        FileFormat.Readable("a list of TSN streams", "Give it to 'compdse wctt'.", IsStreamList);

    public override string ShortName => Format.Name;

    public override FlowSet Parse(string text, string path) => TsnStreamsReader.Read(text, path);

    private static bool IsStreamList(FileHead head)
    {
        if (head.Json.IsJson || head.IsXml)
            return false;
        if (StreamLine().IsMatch(head.Text))
            return true;

        // The first stream may lie beyond the head, after a long comment.
        var isAllComment = head.Text.StartsWith("/*", StringComparison.Ordinal) && !head.Contains("*/");
        return isAllComment && !head.IsWholeFile;
    }

    /// <summary>Matches the line that begins a stream, or the line that gives its traffic class.</summary>
    [GeneratedRegex(@"(?:\A|[\r\n]|\*/)[ \t]*TSN_Stream\s|\.trafficClass\s*=")]
    private static partial Regex StreamLine();
}
