using System.Globalization;
using System.Text;

namespace CompDse.Omnet;

/// <summary>
/// Names and values as NED and omnetpp.ini spell them. A user's text reaches a project only through here.
/// </summary>
internal static class Ned
{
    public static string Module(Peer peer) => (peer is Process ? "process" : "endpoint") + Identifier.Of(peer.Name);

    public static string HostModule(string name) => "host" + Identifier.Of(name);

    public static string SwitchModule(string name) => "switch" + Identifier.Of(name);

    /// <summary>
    /// A string literal. The ini reader looks for <c>${</c>, <c>!</c> and <c>..</c> even inside quotes, so all ASCII
    /// but the plainly harmless is escaped.
    /// </summary>
    public static string Text(string text)
    {
        var literal = new StringBuilder("\"");
        foreach (var octet in Encoding.UTF8.GetBytes(Problem.Printable(text)))
        {
            var c = (char)octet;
            if (
                char.IsAsciiLetterOrDigit(c)
                || " _-+:/@%=".Contains(c, StringComparison.Ordinal)
                || (c == '.' && literal[^1] != '.')
            )
            {
                literal.Append(c);
            }
            else
                literal.Append(CultureInfo.InvariantCulture, $"\\x{octet:x2}");
        }

        return literal.Append('"').ToString();
    }

    /// <summary>
    /// In the parameter's own unit, like the other quantities, since OMNeT++ converts units through doubles.
    /// </summary>
    public static string Time(Duration time) => $"{time.TotalPicoseconds}ps";

    public static string Frequency(Frequency frequency) => $"{frequency.Hertz}Hz";

    public static string Rate(DataRate? rate) => $"{rate?.BitsPerSecond ?? 0}bps";

    public static string Number(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<string> values) => $"[{string.Join(", ", values)}]";
}
