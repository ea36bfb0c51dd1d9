using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The syntax of a list of TSN streams: <c>TSN_Stream NAME</c>, then lines of <c>NAME.KEY = VALUE</c>, with comments
/// anywhere.
/// </summary>
internal static partial class TsnStreamList
{
    private const string Keyword = "TSN_Stream";

    /// <summary><c>utility</c> ranks streams for dropping after a fault, and has no bearing on latency.</summary>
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
        var streams = new List<Element>();
        foreach (
            var (index, line) in WithoutComments(text.ReplaceLineEndings("\n"), path)
                .Split('\n', StringSplitOptions.TrimEntries)
                .Index()
        )
        {
            var at = new Location(path, index + 1);
            if (line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [Keyword, var name])
                streams.Add(new("stream", [new("name", name)], [], at));
            else if (line != "")
                AddValue(streams.LastOrDefault(), line, at);
        }

        return streams.Count > 0
            ? streams
            : throw new CompDseException(
                ErrorCode.NetworkFile,
                $"this file has no stream outside its comments. Begin each with '{Keyword} NAME'.",
                new(path)
            );
    }

    private static void AddValue(Element? stream, string line, Location at)
    {
        var prefix = $"{stream?.Text("name") ?? "NAME"}.";
        if (
            stream is null
            || !line.StartsWith(prefix, StringComparison.Ordinal)
            || line[prefix.Length..].Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value]
        )
        {
            throw new CompDseException(
                ErrorCode.NetworkFile,
                $"this line is neither '{Keyword} NAME' nor '{prefix}KEY = VALUE'. Mend it, or name a WOPANet file or a list of TSN streams.",
                at
            );
        }

        if (!Keys.Contains(key))
        {
            throw new CompDseException(
                ErrorCode.NotModelled,
                $"'{key}' of a stream is not modelled. Remove it, and keep only {string.Join(", ", Keys)}.",
                at
            );
        }
        if (stream.Optional(key) is not null)
            throw new CompDseException(ErrorCode.NetworkFile, $"the stream has '{key}' twice. Keep one.", at);
        stream.Values.Add(new(key, value, Line: at.Line));
    }

    /// <summary>
    /// Replaces each comment with a blank and its own line breaks, so that the lines keep their numbers.
    /// </summary>
    private static string WithoutComments(string text, string path)
    {
        return Comment()
            .Replace(text, comment =>
            {
                if (comment.Groups["unclosed"].Success)
                {
                    throw new CompDseException(
                        ErrorCode.NetworkFile,
                        "this comment is never closed. End it with */.",
                        At(comment.Index)
                    );
                }

                // The challenge's own file states its units in a comment, which must not contradict how the file is
                // read.
                if (OtherUnits().Match(comment.Value) is { Success: true } statement)
                {
                    throw new CompDseException(
                        ErrorCode.NotModelled,
                        $"the comment says '{statement.Value.Trim()}', but streams are read in nanoseconds and bytes, on links of 1 Gbit/s. "
                            + "Convert the values and the comment, or use WOPANet's XML.",
                        At(comment.Index + statement.Index)
                    );
                }

                return " " + new string('\n', comment.ValueSpan.Count('\n'));
            });

        Location At(int offset) => new(path, 1 + text.AsSpan(0, offset).Count('\n'));
    }

    // A name may contain '#', so that begins a comment only at the start of a word.
    [GeneratedRegex(@"/\*(?s:.*?)(?:\*/|(?<unclosed>\z))|//.*|(?<!\S)#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(
        @"(?:Frame sizes are in (?!\s*(?:bytes|octets))|Periods are in (?!\s*(?:nanosec|ns\b))|Links bandwidth =(?!\s*(?:1(?:\.0)? ?g|1000 ?m)b))[^*\n]*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherUnits();
}
