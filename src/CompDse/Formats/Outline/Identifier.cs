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
    private const int MaxReadableLength = 64;
    private const int MaxMemberLength = 200;
    private const int MaxStemLength = 32;
    private const int DigestBytes = 8;
    private const int ShortDigestLength = 8;
    private const string Number = "(0|[1-9][0-9]{0,4})";

    // These are the members of object, and the generated types, which cannot contain a member of their own name.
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

    /// <summary>Matches lower-case words joined by underscores or hyphens, such as <c>wafer_stage-2</c>.</summary>
    private static readonly Regex LowerCaseWords = new(@"\A[a-z][a-z0-9]*(_[a-z][a-z0-9]*|-[a-z0-9]+)*\z");

    /// <summary>Matches a name that has only the characters of an identifier.</summary>
    private static readonly Regex Verbatim = new(@"\A[A-Za-z0-9][A-Za-z0-9_]*\z");

    /// <summary>
    /// Matches an IPv4 address with a port or a mask, such as <c>10.0.0.1:80</c> or <c>10.0.0.0/24</c>.
    /// </summary>
    private static readonly Regex Address = new($@"\A{Number}(\.{Number}){{3}}[:/]{Number}\z");

    private static readonly Regex WordBreak = new("[^A-Za-z0-9]+");

    /// <summary>Matches a <c>To</c> that could be read as the separator between a channel's ends.</summary>
    private static readonly Regex ChannelSeparator = new("To(?=[A-Z_])");

    /// <summary>Matches a lower-case file name that is not one of Windows's device names.</summary>
    private static readonly Regex PlainFileName = new(
        @"\A(?!(con|prn|aux|nul|com[0-9]|lpt[0-9])\z)[a-z0-9][a-z0-9_-]*\z"
    );

    public static string Of(string name) => Readable(name) ?? $"{Stem(name)}_x{ShortDigest(name)}";

    /// <summary>
    /// The identifier of a task, a topic or a chain, in the generated class of its group. Such names are often long
    /// paths that differ only at their ends, so more of them stays readable than with <see cref="Of"/>.
    /// </summary>
    public static string OfMember(string group, string name)
    {
        var readable = Readable(name, MaxMemberLength) ?? OfPath(name);
        if (readable is null)
            return $"{PathStem(name)}_x{ShortDigest(name)}";

        // C# forbids a member to have the name of its class.
        return readable == group ? "_" + name : readable;
    }

    public static string OfChannel(string source, string target)
    {
        if (Readable(source) is { } from && Readable(target) is { } to)
        {
            // With a second separator, another pair of names could give the same identifier.
            var joined = $"{from}To{to}";
            if (ChannelSeparator.Split(joined).Length == 2)
                return joined;
        }

        var digest = ShortDigest($"{source.Length}:{source}{target}");
        return $"{Stem(source)}To{Stem(target)}_x{digest}";
    }

    /// <summary>
    /// A name without an extension that is safe in shells and Makefiles, and unique even where case is ignored.
    /// </summary>
    public static string OfFile(string name)
    {
        if (name.Length <= MaxReadableLength && PlainFileName.IsMatch(name))
            return name;

        return $"{Stem(name).ToLowerInvariant()}+{ShortDigest(name)}";
    }

    /// <summary>The name's ASCII words, capitalised and joined. Two names may have the same stem.</summary>
    public static string Stem(string name) => AsStem(JoinedWords(name), MaxStemLength);

    /// <summary>The first 16 hexadecimal digits of the text's SHA-256 hash.</summary>
    public static string Digest(string text)
    {
        // The UTF-16 code units are hashed directly, since an encoder would give all lone surrogates the same bytes.
        var bytes = text.SelectMany(c => new[] { (byte)c, (byte)(c >> 8) }).ToArray();
        using var sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        sha.AppendData(bytes);

        var digest = sha.GetHashAndReset().Take(DigestBytes);
        return string.Concat(digest.Select(value => value.ToString("x2", CultureInfo.InvariantCulture)));
    }

    private static string ShortDigest(string text) => Digest(text)[..ShortDigestLength];

    private static string JoinedWords(string name) =>
        string.Concat(WordBreak.Split(name).Where(word => word != "").Select(Capitalised));

    private static string AsStem(string text, int maxLength)
    {
        var startsWithLetter = text is [>= 'A' and <= 'Z', ..];
        var stem = startsWithLetter ? text : "N" + text;
        return stem.Length > maxLength ? stem[..maxLength] : stem;
    }

    /// <summary>Turns <c>/front/lidar_2:scan</c> into <c>Front_Lidar2_Scan</c>.</summary>
    private static string PathStem(string name)
    {
        var parts = name.Split('/', ':', '-', '.').Select(JoinedWords).Where(part => part != "");
        return AsStem(string.Join("_", parts), MaxMemberLength);
    }

    /// <summary>
    /// Turns <c>/front/point_cloud</c> into <c>Front_PointCloud_</c>. The last underscore tells it from
    /// <c>front-point_cloud</c>. Returns null unless the name is an absolute path of lower-case words.
    /// </summary>
    private static string? OfPath(string name)
    {
        if (name is not ['/', ..] || name.Contains('-') || name.Length > MaxMemberLength)
            return null;

        return PascalCase(name[1..].Replace('/', '-')) is { } pascal ? pascal + "_" : null;
    }

    /// <summary>Returns an identifier that is unique without a digest, or null if no rule fits the name.</summary>
    private static string? Readable(string name, int maxLength = MaxReadableLength)
    {
        if (name.Length > maxLength)
            return null;

        // wafer_stage becomes WaferStage.
        if (PascalCase(name) is { } pascal && !Reserved.Contains(pascal))
            return pascal;

        // waferStage becomes _waferStage.
        if (Verbatim.IsMatch(name))
            return "_" + name;

        // scan@main becomes Scan_on_Main.
        var parts = name.Split('@');
        if (parts.Length == 2 && PascalCase(parts[0]) is { } process && PascalCase(parts[1]) is { } host)
            return $"{process}_on_{host}";

        // 10.0.0.1:80 becomes Ip10_0_0_1_port80, and 10.0.0.0/24 becomes Net10_0_0_0_mask24.
        if (Address.IsMatch(name))
        {
            var prefix = name.Contains(':') ? "Ip" : "Net";
            return prefix + name.Replace('.', '_').Replace(":", "_port").Replace("/", "_mask");
        }

        return null;
    }

    /// <summary>
    /// Turns <c>wafer_stage-2</c> into <c>WaferStage_2</c>. Returns null unless the name is lower-case words.
    /// </summary>
    private static string? PascalCase(string name)
    {
        if (!LowerCaseWords.IsMatch(name))
            return null;

        var parts = name.Split('-').Select(part => string.Concat(part.Split('_').Select(Capitalised)));
        return string.Join("_", parts);
    }

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];
}
