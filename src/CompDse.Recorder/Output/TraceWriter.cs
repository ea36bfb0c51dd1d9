using System.Globalization;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>Writes a transcript as the two tables of a host's folder.</summary>
/// <param name="transcript">Its calls are selected, and its waits explained.</param>
/// <param name="host">Makes the ids differ from those of other hosts.</param>
/// <param name="origin">
/// The nanoseconds from 1970 until the monotonic clock's zero, so that hosts line up as well as their clocks do.
/// </param>
internal sealed class TraceWriter(Transcript transcript, string host, long origin)
{
    private const string Others = "other programs";

    private readonly Dictionary<Link, (string Id, string Addresses, string Endpoint)> _fields = [];
    private readonly Dictionary<Outsider, string> _outsiders = [];
    private readonly UniqueNames _names = new();
    private readonly string _prefix = Plain(host);
    private long _links;

    private List<string> Names =>
        field ??= transcript.Threads.ConvertAll(thread => Quoted(_names.Take(Plain(thread.Name.Text))));

    /// <summary>Each thread's rows stand together, in order of time. Two of no class mark its life.</summary>
    public void WriteExecution(TextWriter text)
    {
        text.WriteLine("ts,process,function,location,class,id,size,duration,src,dst,capacity,endpoint");
        foreach (var (thread, name) in transcript.Threads.Zip(Names).Where(pair => pair.First.Turns.Count > 0))
        {
            text.WriteLine($"{Time(thread.Turns[0].Start)},{name},thread,start,,,,,,,,");
            var rows = thread
                .Calls.OrderBy(call => call.Start)
                .SelectMany(call =>
                    new[]
                    {
                        (Time: call.Start, Location: "start", Call: call),
                        (Time: call.End, Location: "end", Call: call),
                    }
                );
            foreach (var (time, location, call) in rows.OrderBy(row => row.Time))
                text.WriteLine($"{Time(time)},{name},{call.Function},{location},{Fields(call)}");
            text.WriteLine($"{Time(thread.Turns[^1].End)},{name},thread,end,,,,,,,,");
        }
    }

    /// <param name="text">Where it goes.</param>
    /// <param name="cores">The host's cores. What other programs did on further cores is left out.</param>
    /// <param name="hertz">The frequencies that are known, by core.</param>
    /// <param name="tracerTime">The nanoseconds of a turn that the tracer took.</param>
    public void WriteStatus(
        TextWriter text,
        IReadOnlySet<int> cores,
        Dictionary<int, long> hertz,
        Func<Turn, long> tracerTime
    )
    {
        text.WriteLine("start,end,process,state,core,frequency,kernel_priority,tracer_time");
        foreach (var (thread, name) in transcript.Threads.Zip(Names))
        {
            foreach (var turn in thread.Turns)
            {
                text.WriteLine(
                    turn.Core == StatusInterval.InRunQueue
                        ? $"{Time(turn.Start)},{Time(turn.End)},{name},ready,,,,"
                        : $"{Time(turn.Start)},{Time(turn.End)},{name},running,{turn.Core},{Frequency(turn.Core)},{thread.Priority},{Seconds(tracerTime(turn))}"
                );
            }
        }

        // A row of no length gives the frequency of a core on which nothing ran.
        var others = _names.Take(Others);
        var start = transcript.Threads[0].Turns[0].Start;
        var everyCore = cores.Order().Select(core => new Turn(start, start, core));
        foreach (var turn in everyCore.Concat(transcript.Others.Turns.Where(turn => cores.Contains(turn.Core))))
        {
            text.WriteLine(
                $"{Time(turn.Start)},{Time(turn.End)},{others},running,{turn.Core},{Frequency(turn.Core)},,"
            );
        }

        string Frequency(int core) =>
            hertz.TryGetValue(core, out var known) ? known.ToString(CultureInfo.InvariantCulture) : "";
    }

    // A program chooses its own name. In a spreadsheet, some first characters would make that a formula.
    private static string Plain(string name) =>
        string.Concat(name.Select(c => char.IsControl(c) ? '_' : c)).Trim() switch
        {
            "" => "thread",
            ['=' or '+' or '-' or '@', ..] formula => "_" + formula,
            var plain => plain,
        };

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",;|\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private static string Seconds(long nanoseconds) =>
        $"{nanoseconds / 1_000_000_000}.{nanoseconds % 1_000_000_000:D9}";

    private string Time(long time) => Seconds(origin + time);

    private string Fields(RecordedCall call)
    {
        if (call.Link?.Root is not { } link)
        {
            return call.Class == CallClass.Trigger
                ? $"trigger,timer,,{Seconds(call.Amount)},,,,"
                : "handler,timer,,,,,,";
        }

        if (!_fields.TryGetValue(link, out var known))
        {
            var id =
                !link.IsInternal && link is { CommonId: { } common, Ends: not null }
                    ? common
                    : $"{link.Kind} {++_links} {_prefix}";
            var peer =
                link.IsInternal || link.Ends is not null ? null
                : link.Sent is null ? link.Writer
                : link.Reader;
            var endpoint =
                peer is null ? ""
                : _outsiders.TryGetValue(peer, out var named) ? named
                : _outsiders[peer] = _names.Take(peer.Name);
            _fields[link] = known = (Quoted(id), $"{link.Ends?.From},{link.Ends?.To}", endpoint);
        }

        var kind = call.Class == CallClass.Send ? "send" : "receive";
        var capacity = call.Capacity > 0 ? call.Capacity : link.Capacity;
        return $"{kind},{known.Id},{call.Amount},,{known.Addresses},{(capacity > 0 ? capacity : "")},{known.Endpoint}";
    }

    private sealed class UniqueNames
    {
        private readonly Dictionary<string, int> _counts = [];

        public string Take(string wanted)
        {
            var name = wanted;
            while (!_counts.TryAdd(name, 1))
                name = $"{wanted}-{++_counts[wanted]}";
            return name;
        }
    }
}
