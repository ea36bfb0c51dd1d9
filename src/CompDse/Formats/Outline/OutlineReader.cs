namespace CompDse;

/// <summary>Reads and checks a model's outline. A name must be declared before it is used.</summary>
internal sealed class OutlineReader
{
    private static readonly string[] Keywords =
    [
        "switch",
        "host",
        "link",
        "trunk",
        "process",
        "endpoint",
        "channel",
        "mode",
        "map",
        "end",
    ];

    private readonly ModelOutline _outline = new();
    private readonly HashSet<string> _switches = [],
        _hosts = [],
        _peers = [],
        _processes = [],
        _modes = [];
    private readonly HashSet<(string Keyword, string First, string Second)> _pairs = [];

    public static ModelOutline Read(TextReader text, string path)
    {
        FormatHeader.Check(text.ReadLine(), ModelOutline.Magic, ModelOutline.Version, path);
        var reader = new OutlineReader();
        var location = new Location(path, 1);
        var ended = false;
        while (text.ReadLine()?.Trim() is { } line)
        {
            location = location with { Line = location.Line + 1 };
            if (line is "" or ['#', ..])
                continue;
            if (ended)
            {
                throw new CompDseException(
                    ErrorCode.ModelSyntax,
                    "there is text after 'end'. Move it up, or remove it.",
                    location
                );
            }

            ended = line == "end";
            if (!ended)
                reader.Add(new Statement(line, location));
        }

        if (!ended)
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                "the model is cut off: its last line is not 'end'. Restore it, or derive it again.",
                location
            );
        }
        return reader._modes.Count > 0
            ? reader._outline.Sorted()
            : throw new CompDseException(ErrorCode.ModelSyntax, "the model has no mode. Derive it again.", location);
    }

    private static string Declare(HashSet<string> names, Statement line) =>
        names.Add(line.Name())
            ? line.Name()
            : throw new CompDseException(
                ErrorCode.DuplicateName,
                $"'{line.Name()}' is declared twice. Remove or rename one."
            );

    private static string Known(HashSet<string> names, string kind, string name) =>
        names.Contains(name)
            ? name
            : throw Spelling.Unknown(kind, name, names, "Correct the name, or declare it on an earlier line.");

    private static long Positive(long value, string what) =>
        value > 0
            ? value
            : throw new CompDseException(ErrorCode.InvalidValue, $"{what} is zero or less. Give a positive one.");

    private void Add(Statement line)
    {
        try
        {
            Interpret(line);
            line.RequireAllRead();
        }
        catch (CompDseException e)
        {
            throw e.At(line.Location);
        }
    }

    private void Interpret(Statement line)
    {
        switch (line.Keyword)
        {
            case "switch":
                var bandwidth = line.Optional("bandwidth") is { } rate
                    ? Positive(UnitScale.Rate.Parse(rate), "the bandwidth")
                    : default(long?);
                _outline.Switches.Add(new(Declare(_switches, line), line.TimeIfKnown("delay"), bandwidth));
                break;
            case "host":
                _outline.Hosts.Add(ReadHost(line));
                break;
            case "link":
                var link = Pair(line);
                _outline.Links.Add(new(Known(_hosts, "host", link[0]), Known(_switches, "switch", link[1])));
                break;
            case "trunk":
                _outline.Trunks.Add(ReadTrunk(line));
                break;
            case "process":
                _outline.Processes.Add(ReadProcess(line));
                break;
            case "endpoint":
                _outline.Endpoints.Add(Declare(_peers, line));
                break;
            case "channel":
                _outline.Channels.Add(ReadChannel(line));
                break;
            case "mode":
                _outline.Modes.Add(new(Declare(_modes, line), line.Time("duration")));
                break;
            case "map":
                _outline.Mappings.Add(ReadMapping(line));
                break;
            default:
                throw Spelling.Unknown("keyword", line.Keyword, Keywords);
        }
    }

    private List<string> Pair(Statement line) =>
        line.Names(2) is var names && _pairs.Add((line.Keyword, names[0], names[1]))
            ? names
            : throw new CompDseException(
                ErrorCode.DuplicateName,
                $"this '{line.Keyword}' is declared twice. Remove one."
            );

    private HostEntry ReadHost(Statement line)
    {
        var name = Declare(_hosts, line);
        var cores = new List<long>();
        foreach (var group in line.Required("cores").Split(','))
        {
            if (
                group.Split('x') is not [var times, var frequency]
                || !Numeral.TryCount(times, out var count)
                || count is < 0 or > int.MaxValue
            )
            {
                throw line.Error($"'{group}' does not describe cores. Write it as in cores=4x3GHz,2x1.5GHz.");
            }
            Limits.CheckedCores(count == 0 ? 0 : cores.Count + count, name);
            cores.AddRange(
                Enumerable.Repeat(Positive(UnitScale.Frequency.Parse(frequency), "the frequency"), (int)count)
            );
        }

        var scheduler = SchedulerSpec.Parse(line.Optional("scheduler") ?? "fifo");
        return new(
            name,
            [.. cores],
            scheduler,
            line.TimeIfKnown("local-delay"),
            line.Optional("addresses")?.Split(',') ?? []
        )
        {
            IsFrequencyAssumed = line.Is("frequency", "assumed", otherwise: "known"),
        };
    }

    private ProcessEntry ReadProcess(Statement line)
    {
        var name = Declare(_peers, line);
        _processes.Add(name);
        return new(name)
        {
            Priority = Limits.CheckedPriority(line.Integer("priority") ?? Limits.UsualPriority, name),
            Nice = Limits.CheckedNice(line.Integer("nice") ?? 0, name),
            TakesAsTheyCome = line.Is("takes", "as-they-come", otherwise: "in-order"),
            IsRelaxed = line.Is("order", "relaxed", otherwise: "traced"),
        };
    }

    private MappingEntry ReadMapping(Statement line)
    {
        var names = Pair(line);
        var mode = Known(_modes, "mode", names[0]);
        var process = Known(_processes, "process", names[1]);
        return new(
            mode,
            process,
            Known(_hosts, "host", line.Required("host")),
            line.Count("events"),
            line.Count("cycles")
        )
        {
            Running = line.Time("running"),
            Ready = line.Time("ready"),
            Unexplained = line.Time("unexplained"),
        };
    }

    private TrunkEntry ReadTrunk(Statement line)
    {
        var ends = Pair(line);
        return _pairs.Add((line.Keyword, ends[1], ends[0]))
            ? new(Known(_switches, "switch", ends[0]), Known(_switches, "switch", ends[1]), line.Time("delay"))
            : throw line.Error("a trunk joins two different switches, once. Correct or remove this one.");
    }

    private ChannelEntry ReadChannel(Statement line)
    {
        var ends = Pair(line);
        var source = Known(_peers, "process or endpoint", ends[0]);
        var target = Known(_peers, "process or endpoint", ends[1]);
        return _processes.Contains(source) || _processes.Contains(target)
            ? new(source, target, line.Optional("via") is { } via ? Known(_switches, "switch", via) : null)
            : throw line.Error("a channel needs a process at one end at least. Remove this one.");
    }
}
