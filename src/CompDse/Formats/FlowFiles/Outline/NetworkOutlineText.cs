namespace CompDse;

/// <summary>
/// Writes and reads a <see cref="NetworkOutline"/>, with one statement a line. The text lies in a project's
/// intermediate folder and is written again whenever CompDse is updated, so its format may change freely.
/// </summary>
internal static class NetworkOutlineText
{
    private const string Magic = "compdse-network";
    private const int Version = 1;

    public static void Write(NetworkOutline outline, TextWriter text)
    {
        text.WriteLine($"{Magic} {Version}");
        text.WriteLine($"file {Token.Quote(outline.NetworkFileName)}");

        foreach (var node in outline.Nodes)
        {
            var keyword = node.IsSwitch ? "switch" : "host";
            text.WriteLine($"{keyword} {Token.Quote(node.Name)}");
        }

        foreach (var flow in outline.Flows)
        {
            var deadline = flow.Deadline is null ? "" : $" deadline={flow.Deadline}ps";
            text.WriteLine(
                $"flow {Token.Quote(flow.Name)} source={Token.Quote(flow.Source)} receivers={flow.ReceiverCount} "
                    + $"bytes={flow.Bytes} period={flow.Period}ps class={flow.TrafficClass}{deadline}"
            );
        }

        text.WriteLine("end");
    }

    public static NetworkOutline Read(TextReader text, string path)
    {
        FormatHeader.Check(text.ReadLine(), Magic, Version, path);

        var outline = new NetworkOutline(NetworkFileName: "", Nodes: [], Flows: []);
        var location = new Location(path, 1);
        while (text.ReadLine() is { } line)
        {
            location = location with { Line = location.Line + 1 };
            var statement = new Statement(line, location);
            switch (statement.Keyword)
            {
                case "file":
                    outline = outline with { NetworkFileName = statement.Name() };
                    break;
                case "host":
                    outline.Nodes.Add(new(statement.Name(), IsSwitch: false));
                    break;
                case "switch":
                    outline.Nodes.Add(new(statement.Name(), IsSwitch: true));
                    break;
                case "flow":
                    outline.Flows.Add(ReadFlow(statement));
                    break;
                case "end":
                    return outline;
                default:
                    throw Damaged(location);
            }
        }

        throw Damaged(location);
    }

    private static OutlinedFlow ReadFlow(Statement statement) =>
        new(
            statement.Name(),
            Source: statement.Required("source"),
            ReceiverCount: statement.RequiredCount("receivers"),
            Bytes: statement.RequiredCount("bytes"),
            Period: statement.TimeOrZero("period"),
            TrafficClass: statement.RequiredCount("class"),
            Deadline: statement.OptionalTime("deadline")
        );

    private static CompDseException Damaged(Location location) =>
        new(ErrorCode.ModelSyntax, "the network's outline is damaged. Run 'dotnet clean', and build again.", location);
}
