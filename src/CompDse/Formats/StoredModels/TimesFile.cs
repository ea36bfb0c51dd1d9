using System.Globalization;

namespace CompDse;

/// <summary>
/// The file that says when each message of a mode left in the trace. Only validation reads it. Each channel has a
/// heading, and then a line for each message with the nanoseconds since the previous message. A shift early in a trace
/// therefore changes few lines.
/// </summary>
internal static class TimesFile
{
    private const string Magic = "compdse-times";
    private const int Version = 1;
    private const int PicosecondsPerNanosecond = 1000;

    public static string FileName(string mode) => $"{Identifier.OfFile(mode)}.times";

    public static void Write(Workload workload, long[][] timesByChannel, TextWriter text)
    {
        text.WriteLine($"{Magic} {Version}");
        foreach (var (channel, times) in workload.Channels.Zip(timesByChannel))
        {
            text.WriteLine(Heading(channel));
            var previous = 0L;
            foreach (var time in times)
            {
                text.WriteNumber((time - previous) / PicosecondsPerNanosecond);
                text.WriteLine();
                previous = time;
            }
        }

        text.WriteLine("end");
    }

    /// <summary>Returns the times of each channel's messages, in picoseconds from the start of the mode.</summary>
    public static long[][] Read(Workload workload, TextReader text, string path)
    {
        FormatHeader.Check(text.ReadLine(), Magic, Version, path);

        var timesByChannel = new List<List<long>>();
        var lineNumber = 2;
        while (text.ReadLine() is { } line)
        {
            var hasAllChannels = timesByChannel.Count == workload.Channels.Count;
            if (hasAllChannels && line == "end")
                return [.. timesByChannel.Select(times => times.ToArray())];

            if (timesByChannel.Count > 0 && long.TryParse(line, CultureInfo.InvariantCulture, out var nanoseconds))
                AppendTime(timesByChannel[^1], nanoseconds, new Location(path, lineNumber));
            else if (!hasAllChannels && line == Heading(workload.Channels[timesByChannel.Count]))
                timesByChannel.Add([]);
            else
                break;

            lineNumber++;
        }

        throw new CompDseException(
            ErrorCode.ModelSyntax,
            "the file is cut off, or does not fit the outline's channels. Restore the model, or derive it again.",
            new Location(path, lineNumber)
        );
    }

    private static void AppendTime(List<long> times, long nanosecondsSincePrevious, Location location)
    {
        // The sum is a decimal, so that Scale can report a time that is too large.
        var picoseconds = ((decimal)nanosecondsSincePrevious * PicosecondsPerNanosecond) + times.LastOrDefault();
        times.Add(UnitScale.Time.Scale(picoseconds, factor: 1, location));
    }

    private static string Heading(Channel channel) =>
        $"channel {Token.Quote(channel.Source.Name)} {Token.Quote(channel.Target.Name)}";
}
