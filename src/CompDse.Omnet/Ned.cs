using System.Globalization;
using System.Text;

namespace CompDse.Omnet;

/// <summary>
/// Names and values as NED and omnetpp.ini spell them. A user's text reaches a project only through here.
/// </summary>
internal static class Ned
{
    private const string HarmlessPunctuation = " _-+:/@%=";

    public static string Module(Peer peer)
    {
        var prefix = peer is Process ? "process" : "endpoint";
        return prefix + Identifier.Of(peer.Name);
    }

    public static string HostModule(string name) => "host" + Identifier.Of(name);

    public static string SwitchModule(string name) => "switch" + Identifier.Of(name);

    public static string TaskModule(string name) => "task" + Identifier.Of(name);

    public static string TopicModule(string name) => "topic" + Identifier.Of(name);

    /// <summary>A kind of core or accelerator as one word. A core without a kind has the empty word.</summary>
    public static string Kind(string kind) => kind == "" ? "" : Identifier.Of(kind);

    /// <summary>
    /// A string literal. The ini reader looks for <c>${</c>, <c>!</c> and <c>..</c> even inside quotes, so every byte
    /// is escaped unless it is plainly harmless.
    /// </summary>
    public static string Text(string text)
    {
        var literal = new StringBuilder("\"");
        foreach (var octet in Encoding.UTF8.GetBytes(Problem.Printable(text)))
        {
            var character = (char)octet;
            if (IsHarmless(character, previous: literal[^1]))
                literal.Append(character);
            else
                literal.Append(CultureInfo.InvariantCulture, $"\\x{octet:x2}");
        }

        return literal.Append('"').ToString();
    }

    /// <summary>
    /// A time, like every other quantity, is written in the unit of its parameter, since OMNeT++ would convert any
    /// other unit through a double.
    /// </summary>
    public static string Time(Duration time) => $"{time.TotalPicoseconds}ps";

    public static string Frequency(Frequency frequency) => $"{frequency.Hertz}Hz";

    public static string Rate(DataRate? rate) => $"{rate?.BitsPerSecond ?? 0}bps";

    public static string Number(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    public static string Integer(long number) => number.ToString(CultureInfo.InvariantCulture);

    public static string List(IEnumerable<string> values) => $"[{string.Join(", ", values)}]";

    private static bool IsHarmless(char character, char previous)
    {
        if (character == '.')
            return previous != '.';
        return char.IsAsciiLetterOrDigit(character)
            || HarmlessPunctuation.Contains(character, StringComparison.Ordinal);
    }
}
