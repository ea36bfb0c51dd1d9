using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// Turns any name into an ASCII identifier for C# and NED, or into a file name. The result depends on that name alone,
/// so it never changes when a model gains another, and each rule has a shape that no other rule produces, so no two
/// names share one. Users' programs contain these identifiers: the rules can never change.
/// </summary>
internal static class Identifier
{
    private const int LongestReadable = 64;
    private const string Number = "(0|[1-9][0-9]{0,4})";

    // Members of object, and the generated types that would contain a member of their own name.
    private static readonly string[] Reserved =
    [
        "Equals",
        "Finalize",
        "GetHashCode",
        "GetType",
        "MemberwiseClone",
        "ReferenceEquals",
        "ToString",
        "Hosts",
        "Switches",
        "Processes",
        "Endpoints",
        "Channels",
        "Modes",
        "ProcessEntities",
        "ChannelEntities",
    ];

    private static readonly Regex LowerCase = new(@"\A[a-z][a-z0-9]*(_[a-z][a-z0-9]*|-[a-z0-9]+)*\z");
    private static readonly Regex Verbatim = new(@"\A[A-Za-z0-9][A-Za-z0-9_]*\z");
    private static readonly Regex Address = new($@"\A{Number}(\.{Number}){{3}}[:/]{Number}\z");
    private static readonly Regex WordBreak = new("[^A-Za-z0-9]+");
    private static readonly Regex Joint = new("To(?=[A-Z_])");
    private static readonly Regex PlainFileName = new(
        @"\A(?!(con|prn|aux|nul|com[0-9]|lpt[0-9])\z)[a-z0-9][a-z0-9_-]*\z"
    );

    public static string Of(string name) => Readable(name) ?? $"{Stem(name)}_x{Digest(name)[..8]}";

    public static string OfChannel(string source, string target) =>
        Readable(source) is { } from && Readable(target) is { } to && Joint.Split($"{from}To{to}").Length == 2
            ? $"{from}To{to}"
            : $"{Stem(source)}To{Stem(target)}_x{Digest($"{source.Length}:{source}{target}")[..8]}";

    /// <summary>
    /// A name without an extension that is safe in shells and Makefiles, and unique even where case is ignored.
    /// </summary>
    public static string OfFile(string name) =>
        name.Length <= LongestReadable && PlainFileName.IsMatch(name)
            ? name
            : $"{Stem(name).ToLowerInvariant()}+{Digest(name)[..8]}";

    /// <summary>The name's ASCII words, capitalised and joined. Unlike the rest, this is not unique.</summary>
    public static string Stem(string name)
    {
        var stem = string.Concat(WordBreak.Split(name).Where(word => word != "").Select(Capitalised));
        stem = stem is [>= 'A' and <= 'Z', ..] ? stem : "N" + stem;
        return stem.Length > LongestReadable / 2 ? stem[..(LongestReadable / 2)] : stem;
    }

    public static string Digest(string text)
    {
        // Of the UTF-16 code units themselves, since an encoder would give all lone surrogates the same bytes.
        var bytes = text.SelectMany(c => new[] { (byte)c, (byte)(c >> 8) }).ToArray();
        using var sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        sha.AppendData(bytes);
        return string.Concat(sha.GetHashAndReset().Take(8).Select(b => b.ToString("x2", CultureInfo.InvariantCulture)));
    }

    private static string? Readable(string name) =>
        name switch
        {
            { Length: > LongestReadable } => null,
            _ when Pascal(name) is { } pascal && !Reserved.Contains(pascal) => pascal,
            _ when Verbatim.IsMatch(name) => "_" + name,
            _ when name.Split('@') is [var process, var host]
                    && Pascal(process) is { } left
                    && Pascal(host) is { } right => $"{left}_on_{right}",
            _ when Address.IsMatch(name) => (name.Any(c => c == ':') ? "Ip" : "Net")
                + name.Replace('.', '_').Replace(":", "_port").Replace("/", "_mask"),
            _ => null,
        };

    private static string? Pascal(string name) =>
        LowerCase.IsMatch(name)
            ? string.Join("_", name.Split('-').Select(part => string.Concat(part.Split('_').Select(Capitalised))))
            : null;

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];
}
