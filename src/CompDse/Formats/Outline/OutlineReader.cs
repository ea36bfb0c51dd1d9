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
    private readonly HashSet<string> _switches = [];
    private readonly HashSet<string> _hosts = [];
    private readonly HashSet<string> _processes = [];
    private readonly HashSet<string> _modes = [];

    /// <summary>The names of processes and endpoints together, since the two kinds may not share a name.</summary>
    private readonly HashSet<string> _peers = [];

    /// <summary>The statements with two names that were read so far: links, trunks, channels and mappings.</summary>
    private readonly HashSet<(string Keyword, string First, string Second)> _pairs = [];

    public static ModelOutline Read(TextReader text, string path)
    {
        FormatHeader.Check(text.ReadLine(), ModelOutline.Magic, ModelOutline.Version, path);

        var reader = new OutlineReader();
        var location = new Location(path, 1);
        var hasEnded = false;
        while (text.ReadLine()?.Trim() is { } line)
        {
            location = location with { Line = location.Line + 1 };
            var isBlankOrComment = line == "" || line[0] == '#';
            if (isBlankOrComment)
                continue;
            if (hasEnded)
            {
                throw new CompDseException(
                    ErrorCode.ModelSyntax,
                    "there is text after 'end'. Move it up, or remove it.",
                    location
                );
            }

            if (line == "end")
                hasEnded = true;
            else
                reader.ReadStatement(new Statement(line, location));
        }

        if (!hasEnded)
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                "the model is cut off: its last line is not 'end'. Restore it, or derive it again.",
                location
            );
        }
        if (reader._modes.Count == 0)
            throw new CompDseException(ErrorCode.ModelSyntax, "the model has no mode. Derive it again.", location);

        return reader._outline.Sorted();
    }

    /// <summary>Adds the statement's name to the declared names, and returns it.</summary>
    private static string Declare(HashSet<string> declared, Statement statement)
    {
        var name = statement.Name();
        if (!declared.Add(name))
            throw new CompDseException(ErrorCode.DuplicateName, $"'{name}' is declared twice. Remove or rename one.");

        return name;
    }

    private static string RequireDeclared(HashSet<string> declared, string kind, string name)
    {
        if (!declared.Contains(name))
            throw Spelling.Unknown(kind, name, declared, "Correct the name, or declare it on an earlier line.");

        return name;
    }

    private static long RequirePositive(long value, string what)
    {
        if (value <= 0)
            throw new CompDseException(ErrorCode.InvalidValue, $"{what} is zero or less. Give a positive one.");

        return value;
    }

    /// <summary>Reads a setting such as <c>cores=4x3GHz,2x1.5GHz</c> into the hertz of each core.</summary>
    private static long[] ReadCores(Statement statement, string host)
    {
        var coreHertz = new List<long>();
        foreach (var group in statement.Required("cores").Split(','))
        {
            var parts = group.Split('x');
            if (parts.Length != 2 || !Numeral.TryCount(parts[0], out var count) || count is < 0 or > int.MaxValue)
                throw statement.Error($"'{group}' does not describe cores. Write it as in cores=4x3GHz,2x1.5GHz.");

            // Neither an empty group nor too large a total is allowed.
            var countToCheck = count == 0 ? 0 : coreHertz.Count + count;
            Limits.CheckedCores(countToCheck, host);

            var hertz = RequirePositive(UnitScale.Frequency.Parse(parts[1]), "the frequency");
            coreHertz.AddRange(Enumerable.Repeat(hertz, (int)count));
        }

        return [.. coreHertz];
    }

    private void ReadStatement(Statement statement)
    {
        try
        {
            AddEntry(statement);
            statement.CheckNoUnknownSettings();
        }
        catch (CompDseException error)
        {
            throw error.At(statement.Location);
        }
    }

    private void AddEntry(Statement statement)
    {
        switch (statement.Keyword)
        {
            case "switch":
                _outline.Switches.Add(ReadSwitch(statement));
                break;
            case "host":
                _outline.Hosts.Add(ReadHost(statement));
                break;
            case "link":
                _outline.Links.Add(ReadLink(statement));
                break;
            case "trunk":
                _outline.Trunks.Add(ReadTrunk(statement));
                break;
            case "process":
                _outline.Processes.Add(ReadProcess(statement));
                break;
            case "endpoint":
                _outline.Endpoints.Add(Declare(_peers, statement));
                break;
            case "channel":
                _outline.Channels.Add(ReadChannel(statement));
                break;
            case "mode":
                _outline.Modes.Add(new ModeEntry(Declare(_modes, statement), statement.TimeOrZero("duration")));
                break;
            case "map":
                _outline.Mappings.Add(ReadMapping(statement));
                break;
            default:
                throw Spelling.Unknown("keyword", statement.Keyword, Keywords);
        }
    }

    /// <summary>Returns the statement's two names, which no earlier statement with its keyword may have had.</summary>
    private List<string> DeclarePair(Statement statement)
    {
        var names = statement.Names(2);
        if (!_pairs.Add((statement.Keyword, names[0], names[1])))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"this '{statement.Keyword}' is declared twice. Remove one."
            );
        }

        return names;
    }

    private SwitchEntry ReadSwitch(Statement statement)
    {
        long? bitsPerSecond = null;
        if (statement.Optional("bandwidth") is { } bandwidth)
            bitsPerSecond = RequirePositive(UnitScale.Rate.Parse(bandwidth), "the bandwidth");

        var name = Declare(_switches, statement);
        return new SwitchEntry(name, statement.OptionalTime("delay"), bitsPerSecond);
    }

    private HostEntry ReadHost(Statement statement)
    {
        var name = Declare(_hosts, statement);
        var coreHertz = ReadCores(statement, name);
        var scheduler = SchedulerSpec.Parse(statement.Optional("scheduler") ?? "fifo");
        var localDelay = statement.OptionalTime("local-delay");
        var addresses = statement.Optional("addresses")?.Split(',') ?? [];
        return new HostEntry(name, coreHertz, scheduler, localDelay, addresses)
        {
            IsFrequencyAssumed = statement.HasValue("frequency", "assumed", defaultValue: "known"),
        };
    }

    private LinkEntry ReadLink(Statement statement)
    {
        var names = DeclarePair(statement);
        var host = RequireDeclared(_hosts, "host", names[0]);
        var linkedSwitch = RequireDeclared(_switches, "switch", names[1]);
        return new LinkEntry(host, linkedSwitch);
    }

    private TrunkEntry ReadTrunk(Statement statement)
    {
        // A trunk has no direction, so it declares the reversed pair too.
        var ends = DeclarePair(statement);
        if (!_pairs.Add((statement.Keyword, ends[1], ends[0])))
            throw statement.Error("a trunk joins two different switches, once. Correct or remove this one.");

        var first = RequireDeclared(_switches, "switch", ends[0]);
        var second = RequireDeclared(_switches, "switch", ends[1]);
        return new TrunkEntry(first, second, statement.TimeOrZero("delay"));
    }

    private ProcessEntry ReadProcess(Statement statement)
    {
        var name = Declare(_peers, statement);
        _processes.Add(name);
        return new ProcessEntry(name)
        {
            Priority = Limits.CheckedPriority(statement.OptionalInteger("priority") ?? Limits.DefaultPriority, name),
            Nice = Limits.CheckedNice(statement.OptionalInteger("nice") ?? 0, name),
            TakesAsTheyCome = statement.HasValue("takes", "as-they-come", defaultValue: "in-order"),
            IsRelaxed = statement.HasValue("order", "relaxed", defaultValue: "traced"),
        };
    }

    private ChannelEntry ReadChannel(Statement statement)
    {
        var ends = DeclarePair(statement);
        var source = RequireDeclared(_peers, "process or endpoint", ends[0]);
        var target = RequireDeclared(_peers, "process or endpoint", ends[1]);
        if (!_processes.Contains(source) && !_processes.Contains(target))
            throw statement.Error("a channel needs a process at one end at least. Remove this one.");

        var via = statement.Optional("via");
        if (via is not null)
            RequireDeclared(_switches, "switch", via);

        return new ChannelEntry(source, target, via);
    }

    private MappingEntry ReadMapping(Statement statement)
    {
        var names = DeclarePair(statement);
        var mode = RequireDeclared(_modes, "mode", names[0]);
        var process = RequireDeclared(_processes, "process", names[1]);
        var host = RequireDeclared(_hosts, "host", statement.Required("host"));
        var events = statement.RequiredCount("events");
        var cycles = statement.RequiredCount("cycles");
        return new MappingEntry(mode, process, host, events, cycles)
        {
            Running = statement.TimeOrZero("running"),
            Ready = statement.TimeOrZero("ready"),
            Unexplained = statement.TimeOrZero("unexplained"),
        };
    }
}
