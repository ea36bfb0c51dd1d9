using System.Globalization;
using System.Text;
using CompDse.Storage;

namespace CompDse.Omnet;

/// <summary>Names and values as NED and omnetpp.ini spell them. A user's text reaches a project only through here.</summary>
internal static class Ned
{
    public static string Module(Peer peer) => (peer is Process ? "process" : "endpoint") + Identifier.Of(peer.Name);

    public static string HostModule(string name) => "host" + Identifier.Of(name);

    public static string SwitchModule(string name) => "switch" + Identifier.Of(name);

    /// <summary>
    /// A string literal. The ini reader looks for <c>${</c>, <c>!</c> and <c>..</c> even inside quotes, so all ASCII but
    /// the plainly harmless is escaped.
    /// </summary>
    public static string Text(string text)
    {
        var literal = new StringBuilder("\"");
        foreach (var octet in Encoding.UTF8.GetBytes(Problem.Printable(text)))
        {
            var c = (char)octet;
            if (char.IsAsciiLetterOrDigit(c) || " _-+:/@%=".Contains(c, StringComparison.Ordinal) || (c == '.' && literal[^1] != '.'))
                literal.Append(c);
            else
                literal.Append(CultureInfo.InvariantCulture, $"\\x{octet:x2}");
        }

        return literal.Append('"').ToString();
    }

    /// <summary>A whole number of the largest unit that holds it exactly. A fraction would pass through a double.</summary>
    public static string Time(Duration time) => Whole(time.TotalPicoseconds, "ps", "ns", "us", "ms", "s");

    public static string Frequency(Frequency frequency) => Whole(frequency.Hertz, "Hz", "kHz", "MHz", "GHz");

    public static string Rate(DataRate? rate) => Whole(rate?.BitsPerSecond ?? 0, "bps", "kbps", "Mbps", "Gbps");

    public static string Number(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<string> values) => $"[{string.Join(", ", values)}]";

    private static string Whole(long value, params ReadOnlySpan<string> units)
    {
        var unit = 0;
        for (; unit + 1 < units.Length && value % 1000 == 0; unit++)
            value /= 1000;
        return value.ToString(CultureInfo.InvariantCulture) + units[unit];
    }
}
