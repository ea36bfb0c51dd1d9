using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The syntax of a list of TSN streams: <c>TSN_Stream NAME</c>, then lines of <c>NAME.KEY = VALUE</c>, with comments
/// anywhere.
/// </summary>
internal static partial class TsnStreamList
{
    private const string Keyword = "TSN_Stream";

    /// <summary>
    /// The keys of a stream. The <c>utility</c> ranks streams for dropping after a fault, and has no bearing on
    /// latency.
    /// </summary>
    private static readonly string[] Keys =
    [
        "source",
        "period",
        "minFrameSize",
        "maxFrameSize",
        "trafficClass",
        "utility",
        "path",
    ];

    /// <summary>Gives each stream as an element with its <c>name</c> and its values.</summary>
    public static List<Element> Parse(string text, string path)
    {
        var lines = RemoveComments(text.ReplaceLineEndings("\n"), path).Split('\n', StringSplitOptions.TrimEntries);
        var streams = new List<Element>();
        foreach (var (index, line) in lines.Index())
        {
            var location = new Location(path, index + 1);
            if (SplitAtBlanks(line) is [Keyword, var name])
                streams.Add(new("stream", [new("name", name)], [], location));
            else if (line != "")
                AddValue(streams.LastOrDefault(), line, location);
        }

        if (streams.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.NetworkFile,
                $"this file has no stream outside its comments. Begin each with '{Keyword} NAME'.",
                new(path)
            );
        }

        return streams;
    }

    public static string[] SplitAtBlanks(string text) =>
        text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// Adds a line of the form <c>NAME.KEY = VALUE</c> to the stream that was begun last, if there is one.
    /// </summary>
    private static void AddValue(Element? stream, string line, Location location)
    {
        var prefix = $"{stream?.Text("name") ?? "NAME"}.";
        if (stream is null || !line.StartsWith(prefix, StringComparison.Ordinal))
            throw UnknownLine(prefix, location);

        var keyAndValue = line[prefix.Length..].Split('=', 2, StringSplitOptions.TrimEntries);
        if (keyAndValue is not [var key, var value])
            throw UnknownLine(prefix, location);

        if (!Keys.Contains(key))
        {
            throw new CompDseException(
                ErrorCode.NotModelled,
                $"'{key}' of a stream is not modelled. Remove it, and keep only {string.Join(", ", Keys)}.",
                location
            );
        }

        if (stream.Optional(key) is not null)
            throw new CompDseException(ErrorCode.NetworkFile, $"the stream has '{key}' twice. Keep one.", location);

        stream.Values.Add(new(key, value, Line: location.Line));
    }

    private static CompDseException UnknownLine(string prefix, Location location) =>
        new(
            ErrorCode.NetworkFile,
            $"this line is neither '{Keyword} NAME' nor '{prefix}KEY = VALUE'. Mend it, or name a WOPANet file or a list of TSN streams.",
            location
        );

    /// <summary>
    /// Replaces each comment with a blank and its own line breaks, so that the lines keep their numbers.
    /// </summary>
    private static string RemoveComments(string text, string path)
    {
        return Comment().Replace(text, Replacement);

        string Replacement(Match comment)
        {
            CheckComment(comment, text, path);
            return " " + new string('\n', comment.ValueSpan.Count('\n'));
        }
    }

    private static void CheckComment(Match comment, string text, string path)
    {
        if (comment.Groups["unclosed"].Success)
        {
            throw new CompDseException(
                ErrorCode.NetworkFile,
                "this comment is never closed. End it with */.",
                LocationOf(comment.Index, text, path)
            );
        }

        // The challenge's own file states its units in a comment, which must not contradict how the file is read.
        var contradiction = StatementOfOtherUnits().Match(comment.Value);
        if (contradiction.Success)
        {
            throw new CompDseException(
                ErrorCode.NotModelled,
                $"the comment says '{contradiction.Value.Trim()}', but streams are read in nanoseconds and bytes, on links of 1 Gbit/s. "
                    + "Convert the values and the comment, or use WOPANet's XML.",
                LocationOf(comment.Index + contradiction.Index, text, path)
            );
        }
    }

    private static Location LocationOf(int offset, string text, string path) =>
        new(path, 1 + text.AsSpan(0, offset).Count('\n'));

    /// <summary>
    /// Matches a block comment or a line comment. A name may contain '#', so a '#' begins a comment only at the start
    /// of a word.
    /// </summary>
    [GeneratedRegex(@"/\*(?s:.*?)(?:\*/|(?<unclosed>\z))|//.*|(?<!\S)#.*")]
    private static partial Regex Comment();

    /// <summary>
    /// Matches a sentence in the challenge's wording that states another unit or link rate than is read.
    /// </summary>
    [GeneratedRegex(
        @"(?:Frame sizes are in (?!\s*(?:bytes|octets))"
            + @"|Periods are in (?!\s*(?:nanosec|ns\b))"
            + @"|Links bandwidth =(?!\s*(?:1(?:\.0)? ?g|1000 ?m)b))[^*\n]*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StatementOfOtherUnits();
}
