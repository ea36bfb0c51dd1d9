using System.Globalization;

namespace CompDse;

/// <summary>When each message of a mode left in the trace. Only validation reads this.</summary>
internal static class TimesFile
{
    private const string Magic = "compdse-times";
    private const int Version = 1;

    public static string FileName(string mode) => $"{Identifier.OfFile(mode)}.times";

    /// <summary>
    /// Each line has the nanoseconds since the line before, so that a shift early in a trace changes few lines.
    /// </summary>
    public static void Write(Workload workload, long[][] times, TextWriter text)
    {
        text.WriteLine($"{Magic} {Version}");
        foreach (var (channel, messages) in workload.Channels.Zip(times))
        {
            text.WriteLine(Heading(channel));
            for (var at = 0; at < messages.Length; at++)
            {
                text.WriteNumber((messages[at] - (at > 0 ? messages[at - 1] : 0)) / 1000);
                text.WriteLine();
            }
        }

        text.WriteLine("end");
    }

    public static long[][] Read(Workload workload, TextReader text, string path)
    {
        FormatHeader.Check(text.ReadLine(), Magic, Version, path);
        var channels = new List<List<long>>();
        var number = 2;
        for (; text.ReadLine() is { } line; number++)
        {
            if (channels.Count == workload.Channels.Count && line == "end")
                return [.. channels.Select(times => times.ToArray())];

            if (channels.Count > 0 && long.TryParse(line, CultureInfo.InvariantCulture, out var step))
            {
                channels[^1]
                    .Add(UnitScale.Time.Scale((1000m * step) + channels[^1].LastOrDefault(), 1, new(path, number)));
            }
            else if (channels.Count < workload.Channels.Count && line == Heading(workload.Channels[channels.Count]))
                channels.Add([]);
            else
                break;
        }

        throw new CompDseException(
            ErrorCode.ModelSyntax,
            "the file is cut off, or does not fit the outline's channels. Restore the model, or derive it again.",
            new(path, number)
        );
    }

    private static string Heading(Channel channel) =>
        $"channel {Token.Quote(channel.Source.Name)} {Token.Quote(channel.Target.Name)}";
}
