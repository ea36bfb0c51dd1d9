using System.Globalization;

namespace CompDse;

/// <summary>Reads a mode's events, and checks them against the totals in the outline.</summary>
internal sealed class EventFileReader(Workload workload, string path, Dictionary<string, MappingEntry> expected)
{
    private const string Remedy = "Restore the model, or derive it again.";

    private readonly WorkloadEvent[]?[] _sequences = new WorkloadEvent[]?[workload.Processes.Count];
    private readonly ILookup<int, int> _channelsFrom = Enumerable
        .Range(0, workload.Channels.Count)
        .ToLookup(channel => workload.Wiring[channel].Source);
    private readonly ILookup<int, int> _channelsTo = Enumerable
        .Range(0, workload.Channels.Count)
        .ToLookup(channel => workload.Wiring[channel].Target);
    private readonly List<WorkloadEvent> _events = [];
    private readonly HashSet<int> _timersSet = [];
    private Dictionary<string, int> _outgoing = [],
        _incoming = [];
    private int _process = -1;
    private long _promised;
    private int _lineNumber = 1;
    private string _line = "";
    private int _at;

    private Location Here => new(path, _lineNumber);

    public ModeEvents Read(TextReader text)
    {
        FormatHeader.Check(text.ReadLine(), EventFileWriter.Magic, EventFileWriter.Version, path);
        while (text.ReadLine() is { } line)
        {
            _line = line;
            _at = 0;
            _lineNumber = _lineNumber + 1;
            var keyword = Word();
            if (keyword is [] or ['#', ..])
                continue;
            if (keyword is "process")
                BeginProcess();
            else
            {
                _events.Add(
                    _process >= 0 ? ReadEvent(keyword) : throw Error("an event comes before the first 'process' line.")
                );
            }
            if (_events.Count > _promised)
                throw Error($"this process has more than the {_promised} events that the outline promises.");
            if (Word() is not [])
                throw Error("the line has more fields than its keyword takes.");
        }

        EndProcess();
        return
            expected.Keys.FirstOrDefault(name => _sequences[workload.IndexOf(Process.Named(name))] is null)
                is { } missing
            ? throw Error($"the file ends without the events of '{missing}'.")
            : new(_sequences);
    }

    private WorkloadEvent ReadEvent(ReadOnlySpan<char> keyword)
    {
        switch (keyword)
        {
            case "compute":
                return new(EventKind.Compute, Cycles: Number());
            case "write":
                return new(EventKind.Write, Channel(_outgoing, "channel to"), Bytes: Number(), Cycles: Number());
            case "read":
                var read = new WorkloadEvent(
                    EventKind.Read,
                    Channel(_incoming, "channel from"),
                    Bytes: Number(),
                    Cycles: Number()
                );
                return workload.Wiring[read.Subject].Source >= 0 ? read : read with { Time = Time() };
            case "timer":
                var timer = new WorkloadEvent(EventKind.SetTimer, Timer(), Time: Time());
                _timersSet.Add(timer.Subject);
                return timer;
            case "handler":
                var handler = new WorkloadEvent(EventKind.HandleTimer, Timer());
                return _timersSet.Contains(handler.Subject)
                    ? handler
                    : throw Error($"timer {handler.Subject} is handled before it is set.");
            default:
                throw Spelling.Unknown(
                    "event",
                    keyword.ToString(),
                    ["process", "compute", "write", "read", "timer", "handler"],
                    Remedy,
                    Here
                );
        }
    }

    private void BeginProcess()
    {
        EndProcess();
        var name = Name().ToString();
        _process = expected.ContainsKey(name)
            ? workload.IndexOf(Process.Named(name))
            : throw Spelling.Unknown("process in this mode named", name, expected.Keys, Remedy, Here);
        if (_sequences[_process] is not null)
            throw Error($"the events of '{name}' are given twice.");

        _promised = expected[name].Events;
        _outgoing = _channelsFrom[_process].ToDictionary(channel => workload.Channels[channel].Target.Name);
        _incoming = _channelsTo[_process].ToDictionary(channel => workload.Channels[channel].Source.Name);
    }

    private void EndProcess()
    {
        if (_process < 0)
            return;

        var entry = expected[workload.Processes[_process].Name];
        var cycles = Int128.Zero;
        foreach (var e in _events)
            cycles += e.Cycles;
        if (_events.Count != entry.Events || cycles != entry.Cycles)
        {
            throw Error(
                $"'{entry.Process}' has {_events.Count} events and {cycles} cycles up to here, but the outline promises {entry.Events} and {entry.Cycles}."
            );
        }

        _sequences[_process] = [.. _events];
        _events.Clear();
        _timersSet.Clear();
    }

    private void SkipBlanks()
    {
        while (_at < _line.Length && _line[_at] is ' ' or '\t')
            _at++;
    }

    private ReadOnlySpan<char> Word()
    {
        SkipBlanks();
        var rest = _line.AsSpan(_at);
        var word = rest.IndexOfAny(' ', '\t') is >= 0 and var end ? rest[..end] : rest;
        _at += word.Length;
        return word;
    }

    private ReadOnlySpan<char> Name()
    {
        SkipBlanks();
        return _at < _line.Length && _line[_at] == '"' ? Token.Read(_line, ref _at, Here) : Word();
    }

    private int Channel(Dictionary<string, int> byPeer, string kind)
    {
        var name = Name();
        return byPeer.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var channel)
            ? channel
            : throw Spelling.Unknown(kind, name.ToString(), byPeer.Keys, Remedy, Here);
    }

    private long Number() =>
        long.TryParse(Word(), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Error("a whole number of zero or more is missing.");

    private int Timer() =>
        Number() is < Limits.TimersOfAProcess and var number
            ? (int)number
            : throw Error($"a timer's number must be below {Limits.TimersOfAProcess}.");

    private long Time() =>
        UnitScale.Time.Parse(Word().ToString(), Here) is >= 0 and var time ? time : throw Error("a time is negative.");

    private CompDseException Error(string cause) => new(ErrorCode.ModelSyntax, $"{cause} {Remedy}", Here);
}
