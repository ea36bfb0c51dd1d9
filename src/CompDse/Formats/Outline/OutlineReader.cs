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
        .. TaskOutlineReader.Keywords,
        ObservedOutlineReader.Keyword,
    ];

    private readonly ModelOutline _outline;
    private readonly OutlineNames _names = new();
    private readonly PlatformOutlineReader _platform;
    private readonly ProcessOutlineReader _processes;
    private readonly TaskOutlineReader _tasks;
    private readonly ObservedOutlineReader _observed;

    /// <summary>The statements with two names that were read so far: links, trunks, channels and mappings.</summary>
    private readonly HashSet<(string Keyword, string First, string Second)> _pairs = [];

    private OutlineReader(int version, ITaskDetails? details)
    {
        _outline = new() { StoredVersion = version };
        _platform = new(_names);
        _processes = new(_outline, _names);
        _tasks = new(_outline, _names, _processes, details);
        _observed = new(_outline, _names);
    }

    /// <param name="text">The outline.</param>
    /// <param name="path">The path that errors name.</param>
    /// <param name="details">Reads the rest of each topic, task and chain. The source generator needs none.</param>
    public static ModelOutline Read(TextReader text, string path, ITaskDetails? details = null)
    {
        var version = FormatHeader.Check(text.ReadLine(), ModelOutline.Magic, ModelOutline.NewestVersion, path);
        var reader = new OutlineReader(version, details);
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

            var statement = new Statement(line, location, version);
            hasEnded = statement is { Keyword: "end", IsKeywordAlone: true };
            if (!hasEnded)
                reader.ReadStatement(statement);
        }

        if (!hasEnded)
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                "the model is cut off: its last line is not 'end'. Restore it, derive it again, "
                    + "or add that line if it is whole.",
                location
            );
        }

        return reader.Finish(location);
    }

    private ModelOutline Finish(Location end)
    {
        if (_outline.Modes.Count == 0 && _outline.StoredVersion == 1)
            throw new CompDseException(ErrorCode.ModelSyntax, "the model has no mode. Derive it again.", end);
        if (_outline.Modes.Count == 0 && _outline.Tasks.Count == 0)
            throw new CompDseException(ErrorCode.ModelSyntax, "the model has no task and no mode. Add a task.", end);
        if (_outline.Modes.Count == 0)
            _outline.Modes.Add(new(_names.Modes.Declare(ModelOutline.DefaultMode), Duration: 0));

        _tasks.Finish();
        _processes.Finish();
        return _outline.Sorted();
    }

    private void ReadStatement(Statement statement)
    {
        try
        {
            if (TaskOutlineReader.Keywords.Contains(statement.Keyword))
            {
                _tasks.Read(statement);
                return;
            }

            _tasks.EndBody();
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
                _outline.Switches.Add(_platform.ReadSwitch(statement));
                break;
            case "host":
                _outline.Hosts.Add(_platform.ReadHost(statement));
                break;
            case "link":
                _outline.Links.Add(ReadLink(statement));
                break;
            case "trunk":
                _outline.Trunks.Add(ReadTrunk(statement));
                break;
            case "process":
                _processes.ReadProcess(statement);
                break;
            case "endpoint":
                _outline.Endpoints.Add(_names.Peers.Declare(statement.Name()));
                break;
            case "channel":
                _outline.Channels.Add(ReadChannel(statement));
                break;
            case "mode":
                _outline.Modes.Add(ModeReader.Read(statement, _names.Modes.Declare(statement.Name())));
                break;
            case ObservedOutlineReader.Keyword:
                _observed.Read(statement);
                break;
            case "map":
                var pair = DeclarePair(statement);
                _processes.ReadMapping(statement, modeName: pair[0], processName: pair[1]);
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

    private LinkEntry ReadLink(Statement statement)
    {
        var names = DeclarePair(statement);
        return new LinkEntry(_names.Hosts.Require(names[0]), _names.Switches.Require(names[1]));
    }

    private TrunkEntry ReadTrunk(Statement statement)
    {
        // A trunk has no direction, so it declares the reversed pair too.
        var ends = DeclarePair(statement);
        if (!_pairs.Add((statement.Keyword, ends[1], ends[0])))
            throw statement.Error("a trunk joins two different switches, once. Correct or remove this one.");

        var first = _names.Switches.Require(ends[0]);
        var second = _names.Switches.Require(ends[1]);
        return new TrunkEntry(first, second, statement.TimeOrZero("delay"));
    }

    private ChannelEntry ReadChannel(Statement statement)
    {
        statement.RequireVersion2For("capacity");
        var ends = DeclarePair(statement);
        var source = _names.Peers.Require(ends[0]);
        var target = _names.Peers.Require(ends[1]);
        var processCount = ends.Count(_names.Processes.Contains);
        if (processCount == 0)
            throw statement.Error("a channel needs a process at one end at least. Remove this one.");

        var capacity = statement.OptionalPositive("capacity", int.MaxValue);
        if (capacity is not null && processCount == 1)
            throw statement.Error("a channel to or from an endpoint has no queue. Leave the capacity out.");

        var via = statement.Optional("via") is { } carrier ? _names.Switches.Require(carrier) : null;
        return new ChannelEntry(source, target, via) { Capacity = capacity };
    }
}
