using System.Globalization;

namespace CompDse;

/// <summary>Reads a mode's events, and checks them against the totals in the outline.</summary>
/// <param name="workload">The workload whose indices the events use.</param>
/// <param name="path">The path that errors name.</param>
/// <param name="mappings">The outline's entry for each replayed process of the mode, by the process's name.</param>
internal sealed class EventFileReader(Workload workload, string path, Dictionary<string, MappingEntry> mappings)
{
    private const string Remedy = "Restore the model, or derive it again.";
    private const int NoProcess = -1;

    private static readonly string[] Keywords =
    [
        "process",
        "compute",
        "write",
        "read",
        "timer",
        "handler",
        "write-topic",
        "read-topic",
    ];

    private readonly WorkloadEvent[]?[] _eventsByProcess = new WorkloadEvent[]?[workload.Processes.Count];
    private readonly ILookup<int, int> _channelsBySource = GroupChannels(workload, ends => ends.Source);
    private readonly ILookup<int, int> _channelsByTarget = GroupChannels(workload, ends => ends.Target);

    // These fields describe the process whose events are being read.
    private readonly List<WorkloadEvent> _events = [];
    private readonly HashSet<int> _timersSet = [];
    private Dictionary<string, int> _outgoingChannelByPeer = [];
    private Dictionary<string, int> _incomingChannelByPeer = [];
    private int _process = NoProcess;
    private long _expectedEventCount;

    // These fields hold the reader's place in the file.
    private int _version;
    private int _lineNumber = 1;
    private string _line = "";
    private int _position;

    private Location CurrentLocation => new(path, _lineNumber);

    /// <summary>Returns the events of each process. A process that replays none in the mode has null.</summary>
    public WorkloadEvent[]?[] Read(TextReader text)
    {
        _version = FormatHeader.Check(text.ReadLine(), EventFileWriter.Magic, EventFileWriter.NewestVersion, path);
        while (text.ReadLine() is { } line)
        {
            _line = line;
            _position = 0;
            _lineNumber++;

            var keyword = ReadWord();
            var isBlankOrComment = keyword.IsEmpty || keyword[0] == '#';
            if (isBlankOrComment)
                continue;

            if (keyword is "process")
                BeginProcess();
            else if (_process == NoProcess)
                throw Error("an event comes before the first 'process' line.");
            else
                _events.Add(ReadEvent(keyword));

            if (_events.Count > _expectedEventCount)
                throw Error($"this process has more than the {_expectedEventCount} events that the outline promises.");
            if (!ReadWord().IsEmpty)
                throw Error("the line has more fields than its keyword takes.");
        }

        EndProcess();
        CheckNoProcessIsMissing();
        return _eventsByProcess;
    }

    private static ILookup<int, int> GroupChannels(Workload workload, Func<ChannelWiring, int> selectEnd) =>
        Enumerable.Range(0, workload.Channels.Count).ToLookup(channel => selectEnd(workload.Wiring[channel]));

    private WorkloadEvent ReadEvent(ReadOnlySpan<char> keyword) =>
        keyword switch
        {
            "compute" => new WorkloadEvent(EventKind.Compute, Cycles: ReadNumber()),
            "write" => ParseWrite(),
            "read" => ParseRead(),
            "timer" => ParseSetTimer(),
            "handler" => ParseHandleTimer(),
            "write-topic" => new WorkloadEvent(
                EventKind.WriteTopic,
                ReadTopic(),
                Bytes: ReadNumber(),
                Cycles: ReadNumber()
            ),
            "read-topic" => new WorkloadEvent(EventKind.ReadTopic, ReadTopic(), Cycles: ReadNumber()),
            _ => throw Spelling.Unknown("event", keyword.ToString(), Keywords, Remedy, CurrentLocation),
        };

    private WorkloadEvent ParseWrite()
    {
        var channel = ReadChannel(_outgoingChannelByPeer, "channel to");
        var bytes = ReadNumber();
        var cycles = ReadNumber();
        return new WorkloadEvent(EventKind.Write, channel, cycles, bytes);
    }

    private WorkloadEvent ParseRead()
    {
        var channel = ReadChannel(_incomingChannelByPeer, "channel from");
        var bytes = ReadNumber();
        var cycles = ReadNumber();
        var isFromEndpoint = workload.Wiring[channel].Source < 0;
        var delay = isFromEndpoint ? ReadTime() : 0;
        return new WorkloadEvent(EventKind.Read, channel, cycles, bytes, delay);
    }

    private WorkloadEvent ParseSetTimer()
    {
        var timer = ReadTimerNumber();
        var duration = ReadTime();
        _timersSet.Add(timer);
        return new WorkloadEvent(EventKind.SetTimer, timer, Time: duration);
    }

    private WorkloadEvent ParseHandleTimer()
    {
        var timer = ReadTimerNumber();
        if (!_timersSet.Contains(timer))
            throw Error($"timer {timer} is handled before it is set.");

        return new WorkloadEvent(EventKind.HandleTimer, timer);
    }

    private void BeginProcess()
    {
        EndProcess();

        var name = ReadName().ToString();
        if (!mappings.TryGetValue(name, out var mapping))
            throw Spelling.Unknown("process in this mode named", name, mappings.Keys, Remedy, CurrentLocation);

        _process = workload.IndexOf(Process.Named(name));
        if (_eventsByProcess[_process] is not null)
            throw Error($"the events of '{name}' are given twice.");

        _expectedEventCount = mapping.Events;
        _outgoingChannelByPeer = _channelsBySource[_process]
            .ToDictionary(channel => workload.Channels[channel].Target.Name);
        _incomingChannelByPeer = _channelsByTarget[_process]
            .ToDictionary(channel => workload.Channels[channel].Source.Name);
    }

    private void EndProcess()
    {
        if (_process == NoProcess)
            return;

        // The cycles of a damaged file could overflow a long.
        var cycles = Int128.Zero;
        foreach (var workloadEvent in _events)
            cycles += workloadEvent.Cycles;

        var mapping = mappings[workload.Processes[_process].Name];
        if (_events.Count != mapping.Events || cycles != mapping.Cycles)
        {
            throw Error(
                $"'{mapping.Process}' has {_events.Count} events and {cycles} cycles up to here, "
                    + $"but the outline promises {mapping.Events} and {mapping.Cycles}."
            );
        }

        _eventsByProcess[_process] = [.. _events];
        _events.Clear();
        _timersSet.Clear();
    }

    private void CheckNoProcessIsMissing()
    {
        foreach (var name in mappings.Keys)
        {
            var process = workload.IndexOf(Process.Named(name));
            if (_eventsByProcess[process] is null)
                throw Error($"the file ends without the events of '{name}'.");
        }
    }

    private void SkipBlanks()
    {
        while (_position < _line.Length && _line[_position] is ' ' or '\t')
            _position++;
    }

    /// <summary>Reads up to the next blank. The word is empty at the end of the line.</summary>
    private ReadOnlySpan<char> ReadWord()
    {
        SkipBlanks();
        var rest = _line.AsSpan(_position);
        var end = rest.IndexOfAny(' ', '\t');
        var word = end >= 0 ? rest[..end] : rest;
        _position += word.Length;
        return word;
    }

    private ReadOnlySpan<char> ReadName()
    {
        SkipBlanks();
        var isQuoted = _position < _line.Length && _line[_position] == '"';
        return isQuoted ? Token.Read(_line, ref _position, CurrentLocation) : ReadWord();
    }

    private int ReadChannel(Dictionary<string, int> channelByPeer, string kind)
    {
        // Looking up a span saves a string for each of millions of lines.
        var peer = ReadName();
        if (!channelByPeer.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(peer, out var channel))
            throw Spelling.Unknown(kind, peer.ToString(), channelByPeer.Keys, Remedy, CurrentLocation);

        return channel;
    }

    private int ReadTopic()
    {
        if (_version < 2)
        {
            throw new CompDseException(
                ErrorCode.ModelSyntax,
                $"an event of a topic needs version 2 of the format. Change the first line to '{EventFileWriter.Magic} 2'.",
                CurrentLocation
            );
        }

        try
        {
            return workload.TaskSet.IndexOfTopic(ReadName().ToString());
        }
        catch (CompDseException error)
        {
            throw error.At(CurrentLocation);
        }
    }

    private long ReadNumber()
    {
        if (!long.TryParse(ReadWord(), NumberStyles.None, CultureInfo.InvariantCulture, out var number))
            throw Error("a whole number of zero or more is missing.");

        return number;
    }

    private int ReadTimerNumber()
    {
        var number = ReadNumber();
        if (number >= Limits.TimersOfAProcess)
            throw Error($"a timer's number must be below {Limits.TimersOfAProcess}.");

        return (int)number;
    }

    private long ReadTime()
    {
        var time = UnitScale.Time.Parse(ReadWord().ToString(), CurrentLocation);
        if (time < 0)
            throw Error("a time is negative.");

        return time;
    }

    private CompDseException Error(string cause) => new(ErrorCode.ModelSyntax, $"{cause} {Remedy}", CurrentLocation);
}
