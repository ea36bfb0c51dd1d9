using System.CommandLine;

namespace CompDse.Cli;

/// <summary>The argument and the options that every generator of traffic has.</summary>
internal sealed class TrafficOptions
{
    private readonly Argument<string> _topology = Tool.PathArgument("TOPOLOGY", "The topology whose hosts send.");
    private readonly Option<string> _duration;
    private readonly Option<string> _interval;
    private readonly Option<string> _size;
    private readonly Option<string> _seed;

    public TrafficOptions(Command command)
    {
        command.Add(_topology);
        _duration = command.AddRequired("--duration", "TIME", "How long they send, as in 10s.");
        _interval = command.AddRequired(
            "--interval",
            "TIME",
            "The time, or mean time, between two messages or trains."
        );
        _size = command.AddSingle("--size", "SIZE", "One size, or a range (default: 512B..1500B).");
        _seed = command.AddSeed();
    }

    public Settings Read(ParseResult parsed) =>
        new(
            Network: parsed.LoadNetwork(parsed.GetRequiredValue(_topology)),
            Duration: parsed.Read(_duration, TextOptions.Time),
            Interval: parsed.Read(_interval, TextOptions.Time),
            Sizes: parsed.Read(_size, ParseSizeRange),
            Seed: parsed.Seed(_seed)
        );

    /// <summary>Reads a range such as <c>512B..1500B</c>. A single size is both ends of its range.</summary>
    private static (DataSize Least, DataSize Most)? ParseSizeRange(string text)
    {
        var ends = text.Split("..", 2);
        return (TextOptions.Size(ends[0]), TextOptions.Size(ends[^1]));
    }

    /// <summary>The values that the command line gave. Without sizes, the generator uses its default range.</summary>
    internal sealed record Settings(
        Network Network,
        Duration Duration,
        Duration Interval,
        (DataSize Least, DataSize Most)? Sizes,
        int Seed
    );
}
