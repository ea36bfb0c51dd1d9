using System.CommandLine;

namespace CompDse.Cli;

/// <summary>
/// Lets commands read and write topologies and traffic in GeNSim's formats. Reading prints its warnings.
/// </summary>
internal static class GensimFiles
{
    public static Network LoadNetwork(this ParseResult parsed, string path) =>
        Gensim.NetworkOf(ElementFile.Read(path), warning => parsed.Warn([warning]));

    public static Traffic LoadTraffic(this ParseResult parsed, string path) =>
        Gensim.TrafficOf(ElementFile.Read(path), warning => parsed.Warn([warning]));

    /// <summary>Makes a command write a topology or traffic to a file, or else to standard output.</summary>
    /// <param name="command">The command, which gets the options <c>--output</c> and <c>--json</c>.</param>
    /// <param name="makeContent">Returns a <see cref="Network"/> or <see cref="Traffic"/>.</param>
    public static void SetWriteAction(this Command command, Func<ParseResult, object> makeContent)
    {
        var output = command.AddSingle(
            "--output",
            "FILE",
            "The file to write: XML if it ends in .xml, and else JSON (default: JSON on standard output).",
            "-o"
        );
        var json = Tool.JsonOption();
        command.Add(json);
        command.SetAction(parsed =>
        {
            var content = makeContent(parsed);
            var root = content is Network network ? Gensim.ElementOf(network) : Gensim.ElementOf((Traffic)content);
            if (parsed.GetValue(output) is not { } path)
            {
                ElementFile.Write(parsed.InvocationConfiguration.Output, root, isXml: false);
                return;
            }

            ElementFile.Write(path, root);
            var description = parsed.GetValue(json)
                ? JsonText.Document(writer => NetworkDescription.Write(writer, content))
                : NetworkDescription.Text(path, content);
            parsed.Print(description);
        });
    }
}
